// BuDDy on the workloads of model_checking.hpp, with all its nodes allocated at the start.

#include <bdd.h>

#include <iomanip>
#include <iostream>
#include <string>
#include <vector>

#include "model_checking.hpp"

namespace {

using namespace bddstream;

class Buddy {
 public:
  using Bdd = bdd;

  Buddy(int variables, int nodes) {
    bdd_init(nodes, nodes / 4);
    bdd_gbc_hook(nullptr);
    bdd_setvarnum(variables);
    to_next_ = bdd_newpair();
    to_current_ = bdd_newpair();
    current_ = next_ = bddtrue;
    for (int var = 0; var + 1 < variables; var += 2) {
      bdd_setpair(to_next_, var, var + 1);
      bdd_setpair(to_current_, var + 1, var);
      current_ &= variable(var);
      next_ &= variable(var + 1);
    }
  }

  static bdd constant(bool value) { return value ? bddtrue : bddfalse; }
  static bdd variable(int var) { return bdd_ithvar(var); }
  static bdd flip(const bdd& f, int var) { return bdd_compose(f, bdd_nithvar(var), var); }
  [[nodiscard]] bdd image(const bdd& states, const bdd& relation) const {
    return bdd_replace(bdd_relprod(states, relation, current_), to_current_);
  }
  [[nodiscard]] bdd preimage(const bdd& states, const bdd& relation) const {
    return bdd_relprod(bdd_replace(states, to_next_), relation, next_);
  }
  [[nodiscard]] bdd first_state(const bdd& states) const {
    return bdd_satoneset(states, current_, bddfalse);
  }

 private:
  bddPair* to_next_;
  bddPair* to_current_;
  bdd current_;
  bdd next_;
};

int run(const std::vector<std::string>& arguments) {
  if (arguments.size() == 3 && arguments[0] == "components") {
    const int bits = std::stoi(arguments[1]);
    Buddy buddy(2 * bits, std::stoi(arguments[2]));
    std::cout << bench::count_components(buddy, bits) << '\n';
  } else if (arguments.size() == 4 && arguments[0] == "network") {
    const bench::BooleanNetwork network(arguments[1]);
    Buddy buddy(static_cast<int>(network.numbers.size()), std::stoi(arguments[3]));
    const bdd reached = bench::reached_states(buddy, network, std::stoi(arguments[2]));
    std::cout << std::fixed << std::setprecision(0) << bdd_satcount(reached) << '\n';
  } else {
    std::cerr << "usage: buddy_checking {components BITS | network FILE STEPS} NODES\n";
    return 2;
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "buddy_checking: " << error.what() << '\n';
    return 2;
  }
}
