#include "libcompile/order/circuit_order.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "tests/support/circuits.hpp"

namespace bddstream::order::test {

using namespace testing;
namespace {

Order order_from(std::string text) {
  network::Netlist netlist;
  for (const char* name : {"a", "b[1]", "two words", "#c"}) netlist.add_input(name);
  Input input = Input::from_string(std::move(text), "order");
  return read_order(std::move(input), netlist);
}

}  // namespace

TEST_CASE("every method lists each input once") {
  for (unsigned seed = 0; seed < 50; ++seed) {
    const auto netlist = random_netlist(1 + seed % 20, 5 + seed, seed);
    for (const char* how : {"auto", "reverse", "dfs", "weight", "force", "mincut", "random"}) {
      CHECK(std::ranges::is_permutation(choose_order(netlist, how, seed), input_order(netlist)));
    }
  }
}

TEST_CASE("weights put the controlling input on top, and then keep neighbours together") {
  const auto netlist = bench(
      "INPUT(a)\nINPUT(c)\nINPUT(b)\nINPUT(d)\nINPUT(s)\nOUTPUT(y)\n"
      "ab = AND(a, b)\ncd = AND(c, d)\nn = NOT(s)\np = AND(s, ab)\nq = AND(n, cd)\ny = OR(p, q)\n");
  CHECK(weight_order(netlist) == Order{4, 0, 2, 1, 3});
}

TEST_CASE("a later output's new input goes beside the one that it meets") {
  const auto netlist = bench(
      "INPUT(a)\nINPUT(b)\nINPUT(c)\nINPUT(d)\nOUTPUT(deep)\nOUTPUT(shallow)\n"
      "ab = AND(a, b)\ndeep = OR(ab, c)\nshallow = AND(a, d)\n");
  CHECK(depth_first_order(netlist) == Order{0, 3, 1, 2});
}

TEST_CASE("buses are interleaved, highest bit first, below the other inputs") {
  network::Netlist netlist;
  for (const char* name : {"a[2]", "a[10]", "b2", "b10", "carry"}) netlist.add_input(name);
  CHECK(bus_order(netlist) == Order{4, 1, 3, 0, 2});
}

TEST_CASE("a seed means one order") {
  const auto netlist = random_netlist(30, 5, 0);
  CHECK(random_order(netlist, 7) == random_order(netlist, 7));
  CHECK(random_order(netlist, 7) != random_order(netlist, 8));
}

TEST_CASE("order files") {
  CHECK(order_from("\xEF\xBB\xBF# top first\r\n two words\r\n\r\n#c\tb[1] a # last") ==
        Order{2, 3, 1, 0});
  CHECK_THROWS_WITH(order_from("a\nz\n"), doctest::Contains("order:2: no variable"));
  CHECK_THROWS_WITH(order_from("a\n\na\n"), doctest::Contains("order:3:"));
  CHECK_THROWS_WITH(order_from("x5\n"), doctest::Contains("order:1: no variable"));
  CHECK(order_from("\"two words\", b[1]") == Order{2, 1, 0, 3});
  CHECK(order_from("4..2 0\n") == Order{3, 2, 1, 0});
  CHECK(order_from("# vars 2\n# name 1 b[1]\n# name 2 a\n0\n0.\n") == Order{1, 0, 2, 3});
}

}  // namespace bddstream::order::test
