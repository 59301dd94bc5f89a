#include <algorithm>
#include <array>
#include <cassert>
#include <functional>
#include <queue>
#include <string>
#include <utility>

#include "bddstream/context.hpp"
#include "libproblem/reach/frames.hpp"
#include "libproblem/reach/methods.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {
namespace {

class Pdr : public Engine {
 public:
  explicit Pdr(Question& question)
      : question_(question),
        latch_at_(latches_by_node(question.machine)),
        lemmas_with_(latch_at_.size()),
        frames_(question.machine) {}

  effort::Outcome<Advance> run(effort::Steps steps) override {
    const Phase phase("learning clauses", [&] { return "step " + std::to_string(frames_.last()); });
    effort_ = Effort(steps);
    for (;;) {
      if (last_frame_is_safe_) {
        question_.clear_step(frames_.last());
        frames_.add_frame();
        last_frame_is_safe_ = false;
        if (push_lemmas()) return Advance(std::nullopt);
      }
      ShortestRun trace = tasks_.empty() ? look_for_bad_state() : work_on(tasks_.top());
      if (trace) return Advance(std::move(trace));
    }
  }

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

  std::optional<Trace> look_for_bad_state() {
    obligations_.clear();
    const std::array bad{question_.machine.bad()};
    StepSolver& step = frames_.solver(frames_.last(), effort_);
    last_solver_ = &step;
    last_frame_is_safe_ = !effort_.is_satisfiable(step.solver, step.literals(bad));
    return last_frame_is_safe_ ? std::nullopt : oblige(frames_.last(), bad, std::nullopt);
  }

  std::optional<Trace> work_on(Task task) {
    StateCube cube = obligations_[task.obligation].states;
    assert(task.frame > 0 && task.frame <= frames_.last() && !meets_reset(cube));
    std::size_t frame = task.frame;
    if (!frames_.excludes(cube, frame)) {
      if (!is_unreachable(cube, frame)) return oblige(frame - 1, next_of(cube), task.obligation);
      generalise(cube, frame);
      while (frame < frames_.last() && is_unreachable(cube, frame + 1)) ++frame;
      frames_.exclude(cube, frame);
      for (const Signal state : cube) ++lemmas_with_[state.node()];
    }
    tasks_.pop();
    if (looks_ahead_ && frame < frames_.last()) tasks_.push({frame + 1, task.obligation});
    return std::nullopt;
  }

  // Makes a proof obligation of the last solution, which is a state of `frame` that makes the goals
  // true. Retrying blocked obligations in later frames (looking ahead) can find a run with more
  // steps than there are frames. Such a run need not be the shortest, so the search goes on without
  // that.
  std::optional<Trace> oblige(std::size_t frame, std::span<const Signal> goals,
                              std::optional<std::size_t> successor) {
    obligations_.push_back(lifted_solution(*last_solver_, goals));
    obligations_.back().successor = successor;
    if (!meets_reset(obligations_.back().states)) {
      assert(frame > 0);
      tasks_.push({frame, obligations_.size() - 1});
      return std::nullopt;
    }
    Trace trace = trace_from(obligations_.size() - 1);
    if (trace.size() <= std::max<std::uint64_t>(frames_.last(), question_.first_open_step) + 1)
      return trace;
    looks_ahead_ = false;
    tasks_ = {};
    return std::nullopt;
  }

  // Lifting: with the solution's inputs and state assumed, the goals cannot fail. The latches in
  // the unsatisfiable core form a cube of states that all reach the goals under the same inputs.
  Obligation lifted_solution(const StepSolver& step, std::span<const Signal> goals) {
    const Machine& machine = question_.machine;
    if (!lifter_ || ++lifter_->uses >= tuning::kCallsPerSolver) {
      lifter_ = std::make_unique<StepSolver>(machine);
    }
    std::vector<int> failure = lifter_->literals(goals, true);
    failure.push_back(lifter_->encoder.literal(~machine.allowed()));

    Obligation found;
    for (const auto [node, value] : step.encoder.solution()) {
      if (!lifter_->encoder.is_encoded(node)) continue;
      (latch_at_[node] != nullptr ? found.states : found.inputs).emplace_back(node, !value);
    }
    std::vector<int> given = lifter_->literals(found.inputs);
    for (const int state : lifter_->literals(busiest_first(found.states))) given.push_back(state);
    [[maybe_unused]] const bool fails = effort_.is_satisfiable(lifter_->solver, given, failure);
    assert(!fails);
    std::erase_if(found.states, [&](Signal state) {
      return !lifter_->solver.failed(lifter_->encoder.literal(state));
    });
    return found;
  }

  [[nodiscard]] Trace trace_from(std::size_t obligation) const {
    Trace trace;
    for (std::optional at = obligation; at; at = obligations_[*at].successor) {
      Choices& chosen = trace.emplace_back();
      for (const auto* signals : {&obligations_[*at].states, &obligations_[*at].inputs}) {
        for (const Signal signal : *signals) {
          if (!signal.negated()) chosen.push_back(signal.node());
        }
      }
    }
    return without_states(question_.machine, std::move(trace));
  }

  // Relative induction: whether no state of the previous frame that is outside the cube has a
  // successor inside it. If so, the cube drops the latches that the proof did not need, but it
  // keeps one that excludes the reset states.
  bool is_unreachable(StateCube& cube, std::size_t frame) {
    StepSolver& step = frames_.solver(frame - 1, effort_);
    last_solver_ = &step;
    const std::vector<Signal> states = busiest_first(cube);
    const std::vector<int> entered = step.literals(next_of(states));
    if (effort_.is_satisfiable(step.solver, entered, step.literals(cube, true))) return false;

    cube.clear();
    for (std::size_t i = 0; i < states.size(); ++i) {
      if (step.solver.failed(entered[i])) cube.push_back(states[i]);
    }
    if (meets_reset(cube)) {
      cube.push_back(
          *std::ranges::find_if(states, [&](Signal s) { return differs_from_reset(s); }));
    }
    std::sort(cube.begin(), cube.end());
    return true;
  }

  void generalise(StateCube& cube, std::size_t frame) {
    std::vector<Signal> untried = busiest_first(cube);
    for (unsigned failures = 0; !untried.empty() && failures < tuning::kFailedDrops;
         untried.pop_back()) {
      StateCube larger = cube;
      if (std::erase(larger, untried.back()) == 0 || meets_reset(larger)) continue;
      if (is_unreachable(larger, frame)) {
        cube = std::move(larger);
        failures = 0;
      } else {
        ++failures;
      }
    }
  }

  // Moves each lemma to the next frame if it holds there. A frame that loses all its lemmas equals
  // the next one, and is then an inductive invariant: the machine is safe.
  bool push_lemmas() {
    for (std::size_t frame = 1; frame < frames_.last(); ++frame) {
      for (StateCube cube : std::vector(frames_.lemmas(frame))) {
        const std::size_t size = cube.size();
        if (frames_.excludes(cube, frame + 1) || !is_unreachable(cube, frame + 1)) continue;
        frames_.exclude(cube, frame + 1, cube.size() < size ? 1 : frame + 1);
      }
      if (frames_.lemmas(frame).empty()) return true;
    }
    return false;
  }

  [[nodiscard]] bool differs_from_reset(Signal state) const {
    return latch_at_[state.node()]->reset == state.negated();
  }

  [[nodiscard]] bool meets_reset(const StateCube& cube) const {
    return std::ranges::none_of(cube, [&](Signal state) { return differs_from_reset(state); });
  }

  [[nodiscard]] std::vector<Signal> next_of(std::span<const Signal> states) const {
    std::vector<Signal> next;
    next.reserve(states.size());
    for (const Signal state : states)
      next.push_back(latch_at_[state.node()]->next ^ state.negated());
    return next;
  }

  // Unsatisfiable cores tend to use the first assumptions. Putting the most used latches first
  // gives lemmas over the same latches, which help to prove each other.
  [[nodiscard]] std::vector<Signal> busiest_first(std::vector<Signal> states) const {
    std::ranges::sort(states, std::greater(), [&](Signal state) {
      return std::pair(lemmas_with_[state.node()], state.node());
    });
    return states;
  }

  Question& question_;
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

}  // namespace

std::unique_ptr<Engine> pdr(Question& question) {
  return std::make_unique<Pdr>(question);
}

}  // namespace bddstream::reach
