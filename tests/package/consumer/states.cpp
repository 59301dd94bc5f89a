// Built with pkg-config alone: counts the successors of a set of states, by way of a compressed
// file.

#include <bddstream/function_files.hpp>
#include <bddstream/state_sets.hpp>
#include <iostream>

int main() {
  using namespace bddstream;
  FunctionManager manager(4);
  const StateVariables vars{{0, 1}, {2, 3}};
  const Function flips_first = manager.variable(0) ^ manager.variable(1);
  save(image(manager.variable(0), flips_first, vars), "next.bdd.zst");
  std::cout << count(load(manager, "next.bdd.zst"), vars.current()) << '\n';
}
