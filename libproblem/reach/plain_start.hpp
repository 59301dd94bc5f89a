#pragma once

#include <cstddef>
#include <vector>

#include "libproblem/reach/machine.hpp"

namespace bddstream::reach {

/// A machine whose Start is part of its logic, so that the methods need know only reset values.
///
/// The reset sequence is unrolled into gates. A latch that it makes constant gets that reset value.
/// Any other is read through a multiplexer, which in step 0 gives the unrolled function of some new
/// inputs. So the start states are exact, also where latches depend on each other.
class PlainStart {
 public:
  explicit PlainStart(const Machine& original);

  /// Its step 0 is the original's first step after the reset sequence.
  [[nodiscard]] const Machine& machine() const { return plain_; }

  /// The same run of the original machine, with the steps of the reset sequence in front.
  [[nodiscard]] Trace original_trace(const Trace& trace) const;

 private:
  /// The choice of the original machine that a new input stands for.
  struct Origin {
    std::size_t step;
    Node variable;
  };

  /// The latch that is true only in step 0. The new inputs follow it.
  [[nodiscard]] Node first_step() const { return original_.network.variables + 1; }
  Signal new_input(std::size_t step, Node variable);
  std::vector<Signal> power_up();
  Signal run_sequence(network::NetworkBuilder& builder, std::vector<Signal>& variables);

  const Machine& original_;
  std::vector<Origin> origins_;
  Machine plain_;
};

}  // namespace bddstream::reach
