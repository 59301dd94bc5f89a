#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <queue>
#include <span>
#include <vector>

#include "libproblem/reach/frames.hpp"
#include "libproblem/reach/question.hpp"

namespace bddstream::reach {

/// Property-directed reachability (Bradley, "SAT-based model checking without unrolling", 2011, in
/// the form of Eén, Mishchenko and Brayton, "Efficient implementation of property directed
/// reachability", 2011). It learns just enough clauses about the reachable states to keep the bad
/// ones out, so it proves machines safe whose exact set of states is out of reach.
class Pdr {
 public:
  explicit Pdr(Question question);

  /// Goes on from where the last call fell short.
  ShortestRun run(effort::Steps steps);

 private:
  /// States that must be shown unreachable, since these inputs take each of them towards a bad one.
  struct Obligation {
    StateCube states;
    std::vector<Signal> inputs;
    std::optional<std::size_t> successor;
  };

  /// An obligation is due in a frame. The earliest frame comes first, and in it the newest.
  struct Task {
    std::size_t frame;
    std::size_t obligation;

    bool operator<(const Task& other) const {
      return frame != other.frame ? frame > other.frame : obligation < other.obligation;
    }
  };

  std::optional<Trace> look_for_bad_state();
  std::optional<Trace> work_on(Task task);
  std::optional<Trace> oblige(std::size_t frame, std::span<const Signal> goals,
                              std::optional<std::size_t> successor);
  Obligation lifted_solution(const StepSolver& step, std::span<const Signal> goals);
  [[nodiscard]] Trace trace_from(std::size_t obligation) const;

  bool is_unreachable(StateCube& cube, std::size_t frame);
  void generalise(StateCube& cube, std::size_t frame);
  bool push_lemmas();

  [[nodiscard]] bool differs_from_reset(Signal state) const;
  [[nodiscard]] bool meets_reset(const StateCube& cube) const;
  [[nodiscard]] std::vector<Signal> next_of(std::span<const Signal> states) const;
  [[nodiscard]] std::vector<Signal> busiest_first(std::vector<Signal> states) const;

  Question question_;
  std::vector<const network::Latch*> latch_at_;
  std::vector<std::uint64_t> lemmas_with_;  // By node: how many lemmas have had this latch.
  Frames frames_;
  std::unique_ptr<StepSolver> lifter_;
  std::vector<Obligation> obligations_;
  std::priority_queue<Task> tasks_;
  Effort effort_{0};
  const StepSolver* last_solver_ = nullptr;  // Holds the solution of the last satisfiable question.
  bool last_frame_is_safe_ = false;
  bool looks_ahead_ = true;
};

}  // namespace bddstream::reach
