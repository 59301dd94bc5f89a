// BuDDy as the peer, with all its nodes allocated at the start.

#include <bdd.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

#include "libformats/circuit/read.hpp"
#include "sequence.hpp"

namespace {

using namespace bddstream;

/// A small cache is quicker where the work has little to share, as in queens and multipliers. A
/// small table gets a larger share, without which circuits of XOR gates thrash.
int nodes_per_cache_entry(int nodes, bool has_large_cache) {
  constexpr int kSmallCache = 1 << 15;
  return has_large_cache ? 4 : std::clamp(nodes / kSmallCache, 4, 64);
}

struct Table {
  int nodes = 0;
  bool is_capped = false;
  bool has_large_cache = false;
};

class Buddy {
 public:
  using Bdd = bdd;

  Buddy(int variables, const Table& table) {
    const int ratio = nodes_per_cache_entry(table.nodes, table.has_large_cache);
    bdd_init(table.nodes, table.nodes / ratio + 2);
    bdd_error_hook(give_up);
    bdd_gbc_hook(nullptr);
    bdd_setcacheratio(ratio);
    bdd_setmaxincrease(table.nodes);
    if (table.is_capped) bdd_setmaxnodenum(bdd_getallocnum() + 1);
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

int run(std::vector<std::string> arguments) {
  const bool is_capped = std::erase(arguments, "capped") > 0;
  const bool has_large_cache = std::erase(arguments, "large-cache") > 0;
  if (arguments.size() != 3 || (arguments[0] != "rows" && arguments[0] != "circuit")) {
    std::cerr << "usage: buddy {rows N | circuit FILE} NODES [capped] [large-cache]\n";
    return 2;
  }
  const Table table{std::stoi(arguments[2]), is_capped, has_large_cache};
  if (arguments[0] == "rows") {
    const int n = std::stoi(arguments[1]);
    Buddy buddy(n * n, table);
    bench::print_counts(buddy, {bench::queens_by_rows(buddy, n)});
  } else {
    const network::Netlist netlist = circuit::read_circuit(arguments[1]).netlist;
    Buddy buddy(static_cast<int>(netlist.input_count()), table);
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
