#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "libproblem/reach/effort.hpp"
#include "libproblem/reach/machine.hpp"

namespace bddstream::reach {

/// The states in which some latches have given values: true signals, ascending.
using StateCube = std::vector<Signal>;

/// One step of a machine in a solver of its own. Only the cones that are asked about are encoded.
struct StepSolver {
  explicit StepSolver(const Machine& machine) : encoder(machine.network, solver) {}

  std::vector<int> literals(std::span<const Signal> signals, bool negated = false);

  sat::SatSolver solver{sat::SatSolver::Questions::easy};
  sat::ConeEncoder encoder;
  std::size_t uses = 0;
};

/// Frame i holds at least the states that are reached in i steps or fewer. Frame 0 is the reset
/// states. A lemma is a cube of excluded states, and is stored only in the last frame in which it
/// holds. So any other frame is all states except its own lemmas and those of the later frames.
class Frames {
 public:
  explicit Frames(const Machine& machine) : machine_(machine), frames_(1) {}

  [[nodiscard]] std::size_t last() const { return frames_.size() - 1; }
  void add_frame() { frames_.emplace_back(); }

  /// The lemmas that are known to hold up to this frame, and no further.
  [[nodiscard]] const std::vector<StateCube>& lemmas(std::size_t frame) const {
    return frames_[frame].lemmas;
  }

  /// Takes the cube out of frames 1 to `frame`. Solvers before `from` have a lemma as strong.
  void exclude(const StateCube& cube, std::size_t frame, std::size_t from = 1);

  /// Whether a single lemma takes the cube out of the frame.
  [[nodiscard]] bool excludes(const StateCube& cube, std::size_t frame) const;

  /// The allowed steps from the states of a frame. It ends the use of any solver given before.
  StepSolver& solver(std::size_t frame, Effort& effort);

 private:
  struct Frame {
    std::vector<StateCube> lemmas;
    std::unique_ptr<StepSolver> solver;
  };

  [[nodiscard]] std::unique_ptr<StepSolver> make_solver(std::size_t frame) const;

  const Machine& machine_;
  std::vector<Frame> frames_;
};

}  // namespace bddstream::reach
