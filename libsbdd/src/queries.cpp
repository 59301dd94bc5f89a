// Questions about a function that make no nodes.

#include <algorithm>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "core.hpp"
#include "edge_map.hpp"
#include "walk.hpp"

namespace bddstream::sbdd {

std::vector<Level> support_levels(const Bdd& f) {
  Core& core = Core::of(f);
  const Engine& engine = core.engine();
  // A shifter puts one node on many levels, so there the edges must be told apart.
  const bool by_edge = core.options().edges == Edges::shift;
  EdgeMap<bool> seen_edges;
  std::vector<bool> seen_nodes(engine.end());
  const auto is_new = [&](Edge edge) {
    const Index node = engine.node_of(edge);
    if (node == 0) return true;
    if (by_edge) return !std::exchange(seen_edges[edge], true);
    if (seen_nodes[node]) return false;
    seen_nodes[node] = true;
    return true;
  };
  std::vector<bool> used(core.order().size() + 1);
  std::vector<Level> levels;
  walk_down(engine, {core.edge(f)}, is_new, [&](const Branch& branch) {
    if (!used[branch.level]) levels.push_back(branch.level);
    used[branch.level] = true;
  });
  std::sort(levels.begin(), levels.end());
  return levels;
}

std::vector<Var> support(const Bdd& f) {
  std::vector<Var> vars = support_levels(f);
  for (Var& var : vars) var = Core::of(f).var_at(var);
  return vars;
}

std::optional<std::vector<Literal>> satisfy(const Bdd& f) {
  const Core& core = Core::of(f);
  if (f.is_false()) return std::nullopt;
  std::vector<Literal> path;
  for (Edge at = core.edge(f); at != kTrue;) {
    const Branch branch = core.engine().branch(at);
    path.push_back({core.var_at(branch.level), branch.low == kFalse});
    at = path.back().value ? branch.high : branch.low;
  }
  return path;
}

bool evaluate(const Bdd& f, const std::vector<bool>& values) {
  const Core& core = Core::of(f);
  Edge at = core.edge(f);
  while (at > kTrue) {
    const Branch branch = core.engine().branch(at);
    const Var var = core.var_at(branch.level);
    if (var >= values.size()) throw Error("variable " + std::to_string(var) + " has no value");
    at = values[var] ? branch.high : branch.low;
  }
  return at == kTrue;
}

std::size_t node_count(std::span<const Bdd> roots) {
  const Core* core = nullptr;
  std::vector<Edge> edges;
  for (const Bdd& root : roots) {
    if (root.empty()) continue;
    if (core == nullptr) core = &Core::of(root);
    edges.push_back(core->edge(root));
  }
  if (core == nullptr) return 0;
  std::vector<bool> seen(core->engine().end());
  const auto is_new = [&](Edge edge) {
    const Index node = core->engine().node_of(edge);
    if (node == 0 || seen[node]) return false;
    seen[node] = true;
    return true;
  };
  std::size_t nodes = 0;
  walk_down(core->engine(), std::move(edges), is_new, [&](const Branch&) { ++nodes; });
  return nodes;
}

std::size_t node_count(const Bdd& f) {
  return node_count({&f, 1});
}

}  // namespace bddstream::sbdd
