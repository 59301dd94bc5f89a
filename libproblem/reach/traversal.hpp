#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "libproblem/reach/checkpoint.hpp"
#include "libproblem/reach/relation.hpp"

namespace bddstream::reach {

/// The size of what a search has explored.
struct Extent {
  mpz_class states;
  std::uint64_t depth = 0;
  std::uint64_t nodes = 0;
};

/// Breadth-first search on sets of states: forward from the reset states, or backward from the bad
/// ones. A call that throws loses only the step that it was in.
class Traversal {
 public:
  /// It keeps its sets in `checkpoint` under `name`, if there is one, and goes on from there.
  Traversal(const Machine& machine, Direction direction, const SetOptions& options,
            Checkpoint* checkpoint, std::string name);

  [[nodiscard]] StateSpace& space() { return space_; }
  Relation& relation();

  /// Finds the first set, then each time one step's more. False if that adds no state.
  bool advance();

  /// Empty until there is a first set.
  [[nodiscard]] const Explored& explored() const { return explored_; }

  /// Measures what is explored, and saves it. advance() does so whenever enough has happened.
  /// It tries only once for each step.
  void record();
  [[nodiscard]] const Extent& recorded() const { return recorded_; }

  /// For a line of progress.
  [[nodiscard]] std::string status() const;

  /// The states of a shortest run between the first set and `goal`, which the search must have met,
  /// in the order of time. It searches anew, since only this needs the frontier of every step.
  std::vector<network::Cube> run_to(const Function& goal);

 private:
  void start();
  Explored first_set();
  bool step();
  void measure();

  StateSpace space_;
  Direction direction_;
  Checkpoint* checkpoint_;
  std::string name_;
  std::optional<Relation> relation_;
  Function allowed_states_;
  Explored explored_;
  Extent recorded_;
  std::uint64_t steps_at_record_ = 0;
  bool is_recorded_ = true;
};

}  // namespace bddstream::reach
