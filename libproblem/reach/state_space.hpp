#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "bddstream/function.hpp"
#include "libproblem/reach/machine.hpp"

namespace bddstream::reach {

/// How sets of states are kept.
struct SetOptions {
  /// The variables from the top down, counted from 0. Without them an order is chosen, and sifted.
  std::vector<std::uint32_t> order = {};
  FunctionOptions functions = {};
};

/// A machine's variables in a manager: one for each input that is read, and two for each latch, for
/// its present value and right below that its next. A set of states is a function of the present.
class StateSpace {
 public:
  StateSpace(const Machine& machine, const SetOptions& options);

  [[nodiscard]] const Machine& machine() const { return machine_; }
  [[nodiscard]] FunctionManager manager() const { return manager_; }
  [[nodiscard]] bool has_fixed_order() const { return has_fixed_order_; }

  [[nodiscard]] sbdd::Var present(Node variable) const { return vars_[variable]; }
  [[nodiscard]] sbdd::Var next(Node latch) const { return vars_[latch] + 1; }

  /// The `index`th variable beyond the machine's own. It is made when it is first asked for.
  sbdd::Var spare(std::size_t index);

  /// `f` with present and next values exchanged.
  [[nodiscard]] Function exchanged(const Function& f) const { return rename(f, partners_); }

  [[nodiscard]] Function reset_states() const;
  [[nodiscard]] mpz_class count(const Function& states) const;

  /// One state of a set that is not empty: a value for every latch.
  [[nodiscard]] network::Cube pick(const Function& states) const;

  /// The cube may also fix inputs.
  [[nodiscard]] Function states_in(const network::Cube& cube) const;

  /// The machine's latches by their places in its list, from the top down.
  [[nodiscard]] std::vector<std::size_t> latch_order() const;

  /// Gives the latches this order among themselves. The inputs stay where they are.
  void set_latch_order(std::span<const std::size_t> order);

 private:
  static constexpr sbdd::Var kUnread = ~sbdd::Var{0};

  [[nodiscard]] sbdd::Var var_of_latch(std::size_t latch) const {
    return present(machine_.latches()[latch].state);
  }

  const Machine& machine_;
  bool has_fixed_order_;
  std::vector<sbdd::Var> vars_;      // By node.
  std::vector<sbdd::Var> partners_;  // By Var: the other one of a latch, or itself.
  FunctionManager manager_;
};

}  // namespace bddstream::reach
