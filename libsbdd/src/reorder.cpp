// A new order is worked out on a copy, and takes effect only once a whole new engine has been built
// from it. So a failure at any point loses nothing, and every kind of edge can be reordered.

#include <algorithm>
#include <ctime>
#include <functional>
#include <string>

#include "bddstream/context.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/error.hpp"
#include "bddstream/stop.hpp"
#include "core.hpp"
#include "edge_map.hpp"
#include "fold.hpp"
#include "sift.hpp"

namespace bddstream::sbdd {
namespace {

std::unique_ptr<Engine> plain_engine(std::size_t ceiling) {
  auto engine = make_engine(Edges::negate, false, 0);
  engine->begin(ceiling);
  return engine;
}

std::string reordering_status(const LevelGraph& graph) {
  return std::to_string(graph.size()) + " nodes after " + std::to_string(graph.exchanges()) +
         " swaps";
}

/// The level of each variable. Throws unless `order` has each of them once.
std::vector<Level> levels_in(std::span<const Var> order, std::size_t variables) {
  std::vector<Level> levels(variables);
  Level level = 0;
  for (const Var var : order) {
    if (var >= variables || levels[var] != 0) break;
    levels[var] = ++level;
  }
  if (level != variables || order.size() != variables) {
    throw Error("an order must list each of the " + std::to_string(variables) + " variables once");
  }
  return levels;
}

}  // namespace

/// Replaces each root by its copy in an engine of another kind.
void Core::transfer(const Engine& from, Engine& to, std::span<Edge> roots) const {
  const Copying::Join make = std::bind_front(&Engine::make, &to);
  EdgeMap<Edge> copies;
  recurse([&] {
    for (Edge& root : roots) {
      throw_if_stop_requested();
      root = fold(from, /*sign_bit=*/0, root, Copying{make}, copies);
    }
  });
}

LevelGraph Core::export_graph() {
  engine_->release_tables();
  std::vector<Edge> roots;
  walk_roots([&](Edge& root) { roots.push_back(root); });
  const auto plain = is_plain() ? nullptr : plain_engine(kNoNodeLimit);
  if (plain) transfer(*engine_, *plain, roots);
  return {
      plain ? *plain : *engine_, {roots.begin(), roots.end()}, static_cast<Level>(order_.size())};
}

std::vector<Bdd> Core::bare_variables() {
  std::vector<Bdd> variables;
  variables.reserve(levels_.size());
  engine_->begin(kNoNodeLimit);
  for (const Level level : levels_)
    variables.push_back(handle(engine_->make(level, kFalse, kTrue)));
  return variables;
}

/// The graph must have a column for every variable.
void Core::tie_groups(LevelGraph& graph, const std::vector<std::vector<Var>>& groups) const {
  std::vector<const std::vector<Var>*> group_at(order_.size());
  for (const std::vector<Var>& group : groups) {
    for (const Var var : group) group_at[level_of(var) - 1] = &group;
  }
  for (LevelGraph::Column column = 1; column < group_at.size(); ++column) {
    if (group_at[column] != nullptr && group_at[column] == group_at[column - 1])
      graph.tie_upwards(column);
  }
}

/// The graph's columns must stand as their variables do in `order`.
void Core::import_graph(LevelGraph graph, std::vector<Var> order) {
  std::vector<Level> levels = levels_in(order, order_.size());
  std::vector<Level> by_position(graph.columns());
  for (std::size_t position = 0; position < graph.columns(); ++position) {
    by_position[position] = levels[var_at(graph.levels()[graph.at(position)])];
  }
  auto engine = plain_engine(is_plain() ? options_.node_limit : kNoNodeLimit);
  std::vector<Edge> roots = std::move(graph).unload(*engine, by_position);
  if (!is_plain()) {
    const auto plain = std::exchange(
        engine, make_engine(options_.edges, options_.truth_table_leaves, order.size()));
    engine->begin(options_.node_limit);
    transfer(*plain, *engine, roots);
  }
  statistics_ = statistics();
  walk_roots([next = roots.begin()](Edge& root) mutable { root = *next++; });
  forget_lists();
  engine_ = std::move(engine);
  order_ = std::move(order);
  levels_ = std::move(levels);
  collected_size_ = engine_->size();
  plan_garbage();
}

void Core::set_order(std::span<const Var> order) {
  const std::vector<Level> wanted = levels_in(order, order_.size());
  if (wanted == levels_) return;
  collect();
  LevelGraph graph = export_graph();
  const Phase phase("reordering", [&] { return reordering_status(graph); });
  graph.find_interactions();
  auto columns = detail::consecutive<LevelGraph::Column>(graph.columns());
  const auto goal = [&](auto column) { return wanted[var_at(graph.levels()[column])]; };
  std::sort(columns.begin(), columns.end(), [&](auto a, auto b) { return goal(a) < goal(b); });
  for (std::size_t place = 0; place < columns.size(); ++place) {
    for (std::size_t at = graph.position(columns[place]); at > place; --at) {
      throw_if_stop_requested();
      graph.exchange(at - 1);
    }
  }
  reordering_steps_ += graph.steps();
  import_graph(std::move(graph), {order.begin(), order.end()});
}

void Core::sift(const SiftOptions& options) {
  collect();
  sift_collected(options);
}

void Core::sift_collected(const SiftOptions& options) {
  const std::clock_t start = std::clock();
  const std::size_t before = engine_->size();
  try {
    // A variable without a node would keep its level, perhaps in the middle of a group.
    const std::vector<Bdd> held = options.groups.empty() ? std::vector<Bdd>() : bare_variables();
    LevelGraph graph = export_graph();
    tie_groups(graph, options.groups);
    const Phase phase("sifting", [&] { return reordering_status(graph); });
    sift_graph(graph, options, steps_left(), statistics_);
    reordering_steps_ += graph.steps();
    // Variables without nodes keep their levels.
    std::vector<Var> order = order_;
    for (std::size_t position = 0; position < graph.columns(); ++position) {
      order[graph.levels()[position] - 1] = var_at(graph.levels()[graph.at(position)]);
    }
    if (order != order_) import_graph(std::move(graph), std::move(order));
  } catch (const std::bad_alloc&) {
    // The old order is as correct as any.
  }
  sifted_size_ = engine_->size();
  // Sifting that gains little is mostly wasted, so it then waits for longer.
  sift_growth_ = sifted_size_ > before - before / 8 ? 4 : 2;
  ++statistics_.sifts;
  statistics_.sift_seconds += static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

}  // namespace bddstream::sbdd
