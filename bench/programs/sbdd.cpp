// libsbdd on BuDDy's sequences of operations, with its tables left to grow by themselves.

#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "bddstream/sbdd/manager.hpp"
#include "libformats/circuit/read.hpp"
#include "sequence.hpp"

namespace {

using namespace bddstream;

struct Sbdd : sbdd::Manager {
  using Bdd = sbdd::Bdd;
  using Manager::Manager;
  static mpz_class count(const Bdd& f) { return sbdd::count(f); }
};

int run(const std::vector<std::string>& arguments) {
  const std::map<std::string, sbdd::Options> kinds{{"none", {.edges = sbdd::Edges::none}},
                                                   {"negate", {.edges = sbdd::Edges::negate}},
                                                   {"invert", {.edges = sbdd::Edges::invert}},
                                                   {"shift", {.edges = sbdd::Edges::shift}},
                                                   {"leaves", {.truth_table_leaves = true}}};
  if (arguments.size() != 3 || (arguments[0] != "rows" && arguments[0] != "circuit") ||
      !kinds.contains(arguments[2])) {
    std::cerr << "usage: sbdd {rows N | circuit FILE} {none | negate | invert | shift | leaves}\n";
    return 2;
  }
  const sbdd::Options& options = kinds.at(arguments[2]);
  if (arguments[0] == "rows") {
    const int n = std::stoi(arguments[1]);
    Sbdd package(n * n, options);
    bench::print_counts(package, {bench::queens_by_rows(package, n)});
  } else {
    const network::Netlist netlist = circuit::read_circuit(arguments[1]).netlist;
    Sbdd package(netlist.input_count(), options);
    bench::print_counts(package, bench::circuit_outputs(package, netlist));
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "sbdd: " << error.what() << '\n';
    return 2;
  }
}
