// BuDDy as the peer, with all its nodes allocated at the start and a cache entry for 64 of them.

#include <bdd.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

#include "libproblem/formats/circuit/read.hpp"
#include "sequence.hpp"

namespace {

using namespace bddstream;

/// A small table gets a larger share of cache, without which circuits of XOR gates thrash.
int nodes_per_cache_entry(int nodes) {
  constexpr int kSmallCache = 1 << 15;
  return std::clamp(nodes / kSmallCache, 4, 64);
}

class Buddy {
 public:
  using Bdd = bdd;

  Buddy(int variables, int nodes, bool may_grow) {
    bdd_init(nodes, nodes / nodes_per_cache_entry(nodes) + 2);
    bdd_error_hook(give_up);
    bdd_gbc_hook(nullptr);
    bdd_setcacheratio(nodes_per_cache_entry(nodes));
    bdd_setmaxincrease(nodes);
    if (!may_grow) bdd_setmaxnodenum(bdd_getallocnum() + 1);
    bdd_setvarnum(variables);
  }

  static bdd constant(bool value) { return value ? bddtrue : bddfalse; }
  static bdd variable(int index) { return bdd_ithvar(index); }
  static double count(const bdd& f) { return bdd_satcount(f); }

 private:
  static void give_up(int error) {
    std::cerr << "buddy: " << bdd_errstring(error) << '\n';
    std::_Exit(2);
  }
};

int run(const std::vector<std::string>& arguments) {
  const bool capped = arguments.size() == 4 && arguments[3] == "capped";
  if (arguments.size() != (capped ? 4 : 3) ||
      (arguments[0] != "rows" && arguments[0] != "circuit")) {
    std::cerr << "usage: buddy {rows N | circuit FILE} NODES [capped]\n";
    return 2;
  }
  const int nodes = std::stoi(arguments[2]);
  if (arguments[0] == "rows") {
    const int n = std::stoi(arguments[1]);
    Buddy buddy(n * n, nodes, !capped);
    bench::print_counts(buddy, {bench::queens_by_rows(buddy, n)});
  } else {
    const network::Netlist netlist = circuit::read_circuit(arguments[1]).netlist;
    Buddy buddy(static_cast<int>(netlist.input_count()), nodes, !capped);
    bench::print_counts(buddy, bench::circuit_outputs(buddy, netlist));
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "buddy: " << error.what() << '\n';
    return 2;
  }
}
