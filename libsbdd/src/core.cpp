#include "core.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "bddstream/context.hpp"
#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/error.hpp"
#include "bddstream/stop.hpp"
#include "tuning.hpp"

namespace bddstream::sbdd {
namespace {

void check_variable_count(std::size_t variables) {
  if (variables > kMaxLevel) throw Error("more than " + std::to_string(kMaxLevel) + " variables");
}

}  // namespace

Core::Core(std::size_t variables, const Options& options)
    : options_(options),
      engine_(make_engine(options.edges, options.truth_table_leaves, variables)),
      order_(detail::consecutive<Var>(variables)),
      levels_(detail::consecutive<Level>(variables, 1)) {
  plan_garbage();
}

Bdd Core::create(std::size_t variables, const Options& options) {
  check_variable_count(variables);
  return {new Core(variables, options), 0};
}

Core& Core::of(const Bdd& f) {
  if (f.empty()) throw Error("an empty Bdd is used as a function");
  return *f.core_;
}

void Core::retain(Roots::Id root) noexcept {
  roots_.retain(root);
  ++handles_;
}

bool Core::release(Roots::Id root) noexcept {
  maybe_garbage_ |= roots_.release(root);
  return --handles_ == 0;
}

Edge Core::edge(const Bdd& f) const {
  if (&of(f) != this) throw Error("functions of two different managers are combined");
  return roots_.edge(f.root_);
}

Bdd Core::handle(Edge edge) {
  return {this, roots_.find_or_add(edge)};
}

void Core::unpin() {
  pinned_ = std::vector<Edge>();
  maybe_garbage_ = true;
}

void Core::recurse(const std::function<void()>& work) const {
  if (order_.size() <= tuning::kLevelsOnAnyStack) return work();
  run_on_deep_stack(work);
}

/// An attempt that outgrows its allowance is taken as a sign of a bad order: the graph is sifted
/// with the part of the result that exists, and the allowance doubles. An attempt that meets a
/// limit gets one more chance if collecting or sifting can give it more room.
Edge Core::attempt_until_done(const Attempt& attempt) {
  throw_if_stop_requested();
  tidy();
  std::size_t allowance = sift_threshold();
  for (bool retried = false;;) {
    const std::size_t size_before = engine_->size();
    const Index first_new = engine_->end();
    const std::size_t sift_ceiling = may_sift() ? size_before + allowance : kNoNodeLimit;
    try {
      return attempt_within(attempt, std::min(options_.node_limit, sift_ceiling));
    } catch (const std::bad_alloc&) {
      const bool outgrown = engine_->size() >= sift_ceiling;
      if (outgrown) {
        collect(first_new);
        sift_collected(options_.sift);
        allowance *= 2;
      }
      collect();
      if (outgrown) continue;
      if (std::exchange(retried, true)) throw;
      const bool has_grown = engine_->size() > std::max(options_.first_sift, sifted_size_ * 5 / 4);
      if (may_sift() && has_grown) sift_collected(options_.sift);
      if (engine_->size() >= size_before) throw;
    }
  }
}

/// Changing stacks costs more than most operations do, so only those that turn out deep pay for it.
Edge Core::attempt_within(const Attempt& attempt, std::size_t ceiling) {
  const auto attempt_on = [&](Stack stack) {
    std::optional<Phase> phase;
    engine_->begin(ceiling, stack, steps_left(), &phase);
    return attempt(*engine_);
  };
  maybe_garbage_ = true;
  Edge result = kFalse;
  try {
    result = attempt_on(Stack::ordinary);
  } catch (const NeedsDeepStack&) {
    run_on_deep_stack([&] { result = attempt_on(Stack::deep); });
  }
  return result;
}

/// Collection is lazy: it waits until the garbage may be as large as is allowed, or until the
/// live graph may have reached the size for sifting.
void Core::tidy() {
  const std::size_t size = engine_->size();
  const bool sift_may_be_due =
      may_sift() && size >= std::max(sift_threshold(), collected_size_ + collected_size_ / 4);
  if (!sift_may_be_due && size < collected_size_ + allowed_garbage_) return;
  collect();
  if (may_sift() && engine_->size() >= sift_threshold()) sift_collected(options_.sift);
}

std::uint64_t Core::steps() const {
  return statistics_.cache_misses + engine_->cache_misses() + reordering_steps_;
}

std::uint64_t Core::steps_left() const {
  return step_limit_ - std::min(step_limit_, steps());
}

bool Core::may_sift() const {
  return options_.auto_sift && collected_size_ < options_.last_sift;
}

std::size_t Core::sift_threshold() const {
  return std::max({options_.first_sift, sifted_size_ * sift_growth_, std::size_t{1}});
}

void Core::walk_roots(const std::function<void(Edge&)>& visit) {
  roots_.for_each(visit);
  for (Edge& edge : pinned_) visit(edge);
  if (outer_roots_) outer_roots_(visit);
}

void Core::forget_lists() {
  sets_.clear();
  renamings_.clear();
  compositions_.clear();
}

void Core::collect(Index keep_from) {
  statistics_.peak_nodes = std::max(statistics_.peak_nodes, engine_->size());
  ++statistics_.collections;
  forget_lists();
  maybe_garbage_ = keep_from < engine_->end();
  engine_->collect([this](const auto& visit) { walk_roots(visit); }, keep_from);
  collected_size_ = engine_->size();
  plan_garbage();
}

/// A large graph may double before the next collection. A small one may grow far more, and then
/// needs a cache that remembers the garbage too.
void Core::plan_garbage() {
  const std::size_t useful =
      std::min({tuning::kGarbageForANode * collected_size_, tuning::kUsefulGarbage(),
                share::kGarbage.count(tuning::kBytesForGarbage)});
  allowed_garbage_ = std::max({tuning::kLeastGarbage(), collected_size_, useful});
  const bool is_mostly_garbage = allowed_garbage_ > tuning::kNodesPerCacheEntry * collected_size_;
  engine_->allow_cache(is_mostly_garbage ? allowed_garbage_ / tuning::kGarbagePerCacheEntry : 0);
}

void Core::collect() {
  if (maybe_garbage_) collect(engine_->end());
}

void Core::release_memory() {
  collect();
  engine_->release_tables();
}

Statistics Core::statistics() const {
  Statistics result = statistics_;
  result.peak_nodes = std::max(result.peak_nodes, engine_->size());
  result.cache_misses += engine_->cache_misses();
  return result;
}

Edge Core::cube(std::span<const Literal> literals) {
  std::vector<std::pair<Level, bool>> sorted;
  sorted.reserve(literals.size());
  for (const Literal& literal : literals) sorted.emplace_back(level_of(literal.var), literal.value);
  std::sort(sorted.rbegin(), sorted.rend());
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  Edge result = kTrue;
  Level below = kConstantLevel;
  for (const auto& [level, value] : sorted) {
    if (std::exchange(below, level) == level) return kFalse;
    result = value ? engine_->make(level, kFalse, result) : engine_->make(level, result, kFalse);
  }
  return result;
}

Edge Core::cube_of_set(std::span<const Var> vars) {
  return sets_.find_or_make(vars, [&] {
    std::vector<Literal> literals;
    literals.reserve(vars.size());
    for (const Var var : vars) literals.push_back({var, true});
    return cube(literals);
  });
}

Edge Core::rename(Edge f, std::span<const Var> vars) {
  const Replacements& replacements = renamings_.find_or_make(vars, [&] {
    std::vector<Edge> by_level;
    for (Var var = 0; var < vars.size(); ++var) {
      if (vars[var] == var) continue;
      const Level level = level_of(var);
      if (level >= by_level.size()) by_level.resize(level + 1, kNoEdge);
      by_level[level] = engine_->make(level_of(vars[var]), kFalse, kTrue);
    }
    return Replacements{std::move(by_level), ++last_replacements_id_};
  });
  return engine_->compose(f, replacements.by_level, replacements.id);
}

Edge Core::compose(Edge f, std::span<const Edge> by_level) {
  const auto new_id = [this] { return ++last_replacements_id_; };
  return engine_->compose(f, by_level, compositions_.find_or_make(by_level, new_id));
}

Edge Core::node(Var var, Edge low, Edge high) {
  const Level level = level_of(var);
  if (level < engine_->branch(low).level && level < engine_->branch(high).level) {
    return engine_->make(level, low, high);
  }
  return engine_->ite(engine_->make(level, kFalse, kTrue), high, low);
}

Level Core::level_of(Var var) const {
  if (var >= levels_.size()) throw Error("the manager has no variable " + std::to_string(var));
  return levels_[var];
}

Var Core::var_at(Level level) const {
  if (level - 1 >= order_.size()) throw Error("no variable is at level " + std::to_string(level));
  return order_[level - 1];
}

Var Core::add_variable() {
  if (options_.truth_table_leaves) throw Error("truth-table leaves fix the number of variables");
  const auto var = static_cast<Var>(order_.size());
  check_variable_count(var + 1);
  levels_.push_back(var + 1);
  try {
    order_.push_back(var);
  } catch (...) {
    levels_.pop_back();
    throw;
  }
  return var;
}

}  // namespace bddstream::sbdd
