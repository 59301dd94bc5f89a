#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>

#include "bddstream/error.hpp"
#include "libnetwork/lower.hpp"
#include "libnetwork/truth_table.hpp"
#include "libproblem/make_build/steps.hpp"
#include "libproblem/make_build/stored_network.hpp"
#include "tests/support/circuits.hpp"

namespace bddstream::make_build::test {

using namespace testing;

using network::lower;
using network::Network;
using network::TruthTable;

namespace {

/// Visits the blocks out of order, since each visit starts from the state that the last one left.
std::vector<bool> tabulate(const Network& network, network::Signal root,
                           TruthTable::Kernel kernel) {
  std::vector<Level> levels(network.variables);
  std::iota(levels.begin(), levels.end(), 1);
  TruthTable table(cofactor(network, {&root, 1}), levels, kernel);
  std::vector<bool> rows(std::size_t{1} << network.variables);
  const std::size_t block_rows = rows.size() / table.blocks();
  for (std::uint64_t visit = 0; visit < table.blocks(); ++visit) {
    const std::uint64_t index = (visit * 5 + 3) % table.blocks();
    const auto words = table.block(index);
    for (std::size_t row = 0; row < block_rows; ++row) {
      rows[index * block_rows + row] = (words[row / 64] >> row % 64 & 1) != 0;
    }
  }
  return rows;
}

const char* const kAdderOfNors = R"(
  INPUT(a)
  INPUT(b)
  INPUT(c)
  OUTPUT(sum)
  OUTPUT(carry)
  n1 = NOR(a, b)
  n2 = NOR(a, n1)
  n3 = NOR(b, n1)
  same = NOR(n2, n3)
  n5 = NOR(same, c)
  n6 = NOR(same, n5)
  n7 = NOR(c, n5)
  sum = NOR(n6, n7)
  carry = NOR(n1, n5))";

StoredNetwork design_from(std::string text) {
  Input input = Input::from_string(std::move(text), "network.txt");
  return read_stored_network(input);
}

}  // namespace

TEST_CASE("a lowered circuit has the truth tables that plain simulation gives") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const auto netlist = random_netlist(1 + seed % 15, 10 + seed % 70, seed);
    const auto nets = output_nets(netlist);
    const Network network = lower(netlist, nets);
    for (std::size_t i = 0; i < nets.size(); ++i) {
      const auto wanted = truth_table_of(netlist, nets[i]);
      CHECK(tabulate(network, network.roots[i], TruthTable::Kernel::fastest) == wanted);
      CHECK(tabulate(network, network.roots[i], TruthTable::Kernel::portable) == wanted);
    }
  }
}

TEST_CASE("a full adder of nine gates is three gates in memory, and two steps in a Makefile") {
  const auto netlist = bench(kAdderOfNors);
  const Network network = lower(netlist, output_nets(netlist));
  CHECK(network.gates.size() == 3);
  const std::vector<std::size_t> roots = {0, 1};
  const auto steps = plan_steps(network, network.first_gate(), roots);
  REQUIRE(steps.size() == 2);
  for (const Step& step : steps) {
    CHECK(std::ranges::is_permutation(step.operands, std::vector<network::Node>{1, 2, 3}));
  }
}

TEST_CASE("fixed inputs are propagated") {
  const auto netlist = bench(kAdderOfNors);
  const Network network = lower(netlist, output_nets(netlist), {{1, true}, {2, true}});
  CHECK(network.gates.empty());
  CHECK(network.roots == std::vector{network::Signal(3), network::Signal::constant(true)});
}

TEST_CASE("a design reads back as it was written") {
  const auto netlist = random_netlist(9, 60, 1);
  StoredNetwork design = {lower(netlist, output_nets(netlist)), {}};
  design.header.vars = 9;
  design.header.names = {{1, "end"}, {2, "two words\n"}};
  const StoredNetwork copy = design_from(format_stored_network(design));
  CHECK(copy.header == design.header);
  CHECK(copy.network.gates == design.network.gates);
  CHECK(copy.network.roots == design.network.roots);
}

TEST_CASE("a damaged design is refused at its line") {
  const std::string start = "bddbuild network 1\n# vars 2\n";
  CHECK_THROWS_WITH(design_from(start + "3 and 1 3\nend\n"), doctest::Contains("network.txt:3:"));
  CHECK_THROWS_WITH(design_from(start + "4 and 1 2\nend\n"), doctest::Contains("gate 3"));
  CHECK_THROWS_WITH(design_from(start + "3 and 1 2\n"), doctest::Contains("cut short"));
  CHECK_THROWS_AS(design_from("bddbuild network 2\nend\n"), Error);
}

}  // namespace bddstream::make_build::test
