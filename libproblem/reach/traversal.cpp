#include "libproblem/reach/traversal.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "bddstream/sbdd/bdd.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {
namespace {

/// The successors of old states are known, so a frontier may include any old states that make its
/// diagram smaller (Coudert, Berthet and Madre, "Verification of synchronous sequential machines
/// based on symbolic execution", 1989).
Function simplest_frontier(const Function& fresh, const Function& old, const Function& image,
                           const Function& all) {
  if (!fresh.is_in_memory()) {
    return std::min({fresh, image, all}, [](const Function& a, const Function& b) {
      return a.size_hint() < b.size_hint();
    });
  }
  const std::uint64_t nodes = node_count(fresh);
  if (nodes <= tuning::kSmallFrontier || !old.is_in_memory()) return fresh;
  const FunctionManager manager = fresh.manager();
  auto simple = effort::attempt([&] {
    const effort::ManagerLimits limits(manager.in_memory(), nodes * tuning::kStepsToSimplifyNode);
    return manager.adopt(simplify(fresh.to_bdd().value(), ~old.to_bdd().value()));
  });
  return simple && node_count(*simple) < nodes ? *simple : fresh;
}

}  // namespace

Traversal::Traversal(const Machine& machine, Direction direction, const SetOptions& options,
                     Checkpoint* checkpoint, std::string name)
    : space_(machine, options),
      direction_(direction),
      checkpoint_(checkpoint),
      name_(std::move(name)) {}

Relation& Traversal::relation() {
  return relation_ ? *relation_ : relation_.emplace(space_);
}

bool Traversal::advance() {
  if (explored_.frontier.empty()) {
    start();
    return true;
  }
  if (space_.manager().steps() - steps_at_record_ >= tuning::kStepsPerRecord + recorded_.nodes)
    record();
  return step();
}

void Traversal::start() {
  const auto saved = checkpoint_ != nullptr ? checkpoint_->load(name_, space_) : std::nullopt;
  const bool is_constrained = space_.machine().allowed() != Signal::constant(true);
  allowed_states_ = is_constrained ? relation().allowed_states() : space_.manager().constant(true);
  explored_ = saved ? *saved : first_set();
  measure();
  is_recorded_ = saved.has_value();
}

Explored Traversal::first_set() {
  const auto& [sequence, alike] = space_.machine().start;
  assert(alike.empty() && (sequence.empty() || direction_ == Direction::forward));
  Function states =
      direction_ == Direction::forward ? space_.reset_states() : relation().bad_states();
  if (!sequence.empty()) states = relation().after(states, sequence);
  if (direction_ == Direction::forward) states = states & allowed_states_;
  return {states, states};
}

bool Traversal::step() {
  const Function image = relation().image(explored_.frontier, direction_) & allowed_states_;
  const Function fresh = image - explored_.states;
  if (fresh.is_false()) return false;
  const Function all = explored_.states | image;
  explored_ = {all, simplest_frontier(fresh, explored_.states, image, all), explored_.depth + 1};
  is_recorded_ = false;
  return true;
}

void Traversal::measure() {
  recorded_ = {space_.count(explored_.states), explored_.depth, node_count(explored_.states)};
}

void Traversal::record() {
  if (std::exchange(is_recorded_, true)) return;
  measure();
  if (checkpoint_ != nullptr) checkpoint_->save(name_, space_, explored_);
  steps_at_record_ = space_.manager().steps();
}

std::string Traversal::status() const {
  return "step " + std::to_string(explored_.depth + 1) + ", " + recorded_.states.get_str() +
         " states in " + std::to_string(recorded_.nodes) + " nodes";
}

// A state that is first met in some step has a neighbour in the previous frontier, and in no
// earlier one. So walking back through the frontiers gives a shortest run.
std::vector<network::Cube> Traversal::run_to(const Function& goal) {
  explored_ = first_set();
  std::vector<Function> frontiers;
  for (; (explored_.frontier & goal).is_false(); step()) frontiers.push_back(explored_.frontier);

  const bool is_forward = direction_ == Direction::forward;
  const Direction back = is_forward ? Direction::backward : Direction::forward;
  std::vector<network::Cube> states{space_.pick(explored_.frontier & goal)};
  for (; !frontiers.empty(); frontiers.pop_back()) {
    const Function last = space_.states_in(states.back());
    states.push_back(space_.pick(relation().image(last, back, frontiers.back())));
  }
  if (is_forward) std::ranges::reverse(states);
  return states;
}

}  // namespace bddstream::reach
