// Function on the workloads of model_checking.hpp.

#include <iostream>
#include <string>
#include <vector>

#include "bddstream/memory.hpp"
#include "bddstream/state_sets.hpp"
#include "model_checking.hpp"

namespace {

using namespace bddstream;

class Functions {
 public:
  using Bdd = Function;

  explicit Functions(sbdd::Var variables) : manager_(variables), state_(interleaved(variables)) {}

  [[nodiscard]] Function constant(bool value) const { return manager_.constant(value); }
  [[nodiscard]] Function variable(int var) const { return manager_.variable(var); }
  [[nodiscard]] Function flip(const Function& f, int var) const {
    return compose(f, var, ~variable(var));
  }
  [[nodiscard]] Function image(const Function& states, const Function& relation) const {
    return bddstream::image(states, relation, state_);
  }
  [[nodiscard]] Function preimage(const Function& states, const Function& relation) const {
    return bddstream::preimage(states, relation, state_);
  }
  [[nodiscard]] Function first_state(const Function& states) const {
    return pick_cube(states, state_.current());
  }

 private:
  static StateVariables interleaved(sbdd::Var variables) {
    std::vector<std::pair<sbdd::Var, sbdd::Var>> pairs;
    for (sbdd::Var var = 0; var + 1 < variables; var += 2) pairs.emplace_back(var, var + 1);
    return StateVariables(pairs);
  }

  FunctionManager manager_;
  StateVariables state_;
};

int run(const std::vector<std::string>& arguments) {
  budget::set_default();
  if (arguments.size() == 2 && arguments[0] == "components") {
    const int bits = std::stoi(arguments[1]);
    Functions functions(2 * bits);
    std::cout << bench::count_components(functions, bits) << '\n';
  } else if (arguments.size() == 3 && arguments[0] == "network") {
    const bench::BooleanNetwork network(arguments[1]);
    Functions functions(network.numbers.size());
    std::cout << count(bench::reached_states(functions, network, std::stoi(arguments[2]))) << '\n';
  } else {
    std::cerr << "usage: function_checking {components BITS | network FILE STEPS}\n";
    return 2;
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "function_checking: " << error.what() << '\n';
    return 2;
  }
}
