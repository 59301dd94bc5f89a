// BuDDy as the peer, with all its nodes allocated at the start.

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

/// A small cache is quicker where the work has little to share, as in queens and multipliers. A
/// small table gets a larger share, without which circuits of XOR gates thrash.
int nodes_per_cache_entry(int nodes, bool has_large_cache) {
  constexpr int kSmallCache = 1 << 15;
  return has_large_cache ? 4 : std::clamp(nodes / kSmallCache, 4, 64);
}

class Buddy {
 public:
  using Bdd = bdd;

  Buddy(int variables, int nodes, const std::string& mode) {
    const int ratio = nodes_per_cache_entry(nodes, mode == "large-cache");
    bdd_init(nodes, nodes / ratio + 2);
    bdd_error_hook(give_up);
    bdd_gbc_hook(nullptr);
    bdd_setcacheratio(ratio);
    bdd_setmaxincrease(nodes);
    if (mode == "capped") bdd_setmaxnodenum(bdd_getallocnum() + 1);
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
  const std::string mode = arguments.size() == 4 ? arguments[3] : "";
  if (arguments.size() != (mode == "capped" || mode == "large-cache" ? 4 : 3) ||
      (arguments[0] != "rows" && arguments[0] != "circuit")) {
    std::cerr << "usage: buddy {rows N | circuit FILE} NODES [capped | large-cache]\n";
    return 2;
  }
  const int nodes = std::stoi(arguments[2]);
  if (arguments[0] == "rows") {
    const int n = std::stoi(arguments[1]);
    Buddy buddy(n * n, nodes, mode);
    bench::print_counts(buddy, {bench::queens_by_rows(buddy, n)});
  } else {
    const network::Netlist netlist = circuit::read_circuit(arguments[1]).netlist;
    Buddy buddy(static_cast<int>(netlist.input_count()), nodes, mode);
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
