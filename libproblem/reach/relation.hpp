#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "libproblem/reach/product.hpp"
#include "libproblem/reach/state_space.hpp"

namespace bddstream::reach {

enum class Direction : std::uint8_t { forward, backward };

/// A machine's transition relation, as a part for each latch and one for the constraint. A gate
/// whose function is large gets a variable and a part of its own, so no function need be huge.
class Relation {
 public:
  explicit Relation(StateSpace& space);

  /// The states in which some input is allowed, and those in which an allowed input is bad.
  [[nodiscard]] Function allowed_states() const { return states_with(allowed_); }
  [[nodiscard]] Function bad_states() const { return states_with(allowed_ & bad_); }

  /// The states one step from `states`. With `within`, only those of them: which is quicker than
  /// finding all, if `states` is small.
  Function image(const Function& states, Direction direction, const Function& within = {});

  /// The states that `states` lead to in one step for each cube of inputs.
  [[nodiscard]] Function after(Function states, std::span<const network::Cube> sequence) const;

 private:
  struct Definition {
    sbdd::Var var;
    Function relation;
  };

  std::vector<Function> evaluate(const network::Network& network);
  Function named_if_large(const Function& f);
  [[nodiscard]] std::vector<Function> with_definitions(std::vector<Function> parts) const;
  [[nodiscard]] std::vector<VariableRole> roles(VariableRole present, VariableRole next) const;
  [[nodiscard]] Function states_with(const Function& condition) const;
  [[nodiscard]] Product steps_with(const Function& condition, Direction direction) const;
  const Product& product(Direction direction);

  StateSpace& space_;
  std::vector<Definition> definitions_;  // Each after those that it reads.
  Function allowed_;
  Function bad_;
  std::vector<Function> next_values_;
  std::array<std::optional<Product>, 2> products_;  // By direction.
};

}  // namespace bddstream::reach
