#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "bddstream/header.hpp"
#include "libproblem/reach/state_space.hpp"

namespace bddstream::reach {

/// A set of states, ready to be written as a stream with a level for each latch. The header gives
/// each level its latch's name, and as its number the latch's place in the machine, from 1.
class StateStream {
 public:
  /// With the latches in their present order. `names` are those of the first variables.
  StateStream(const StateSpace& space, std::span<const std::string> names, const Function& states)
      : StateStream(space, names, states, space.latch_order()) {}

  /// With the latches in any order, which may take long. Automatic sifting must be off.
  StateStream(const StateSpace& space, std::span<const std::string> names, const Function& states,
              std::span<const std::size_t> latch_order);

  Handle drive(Writer& writer) const { return bddstream::drive(states_, writer, levels_); }

  Header header;

 private:
  Function states_;
  std::vector<Level> levels_;  // By variable.
};

/// Reads such a stream, and takes over its order unless the space has a fixed one.
Function read_states(StateSpace& space, Reader& reader);

}  // namespace bddstream::reach
