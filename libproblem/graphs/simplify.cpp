#include "libproblem/graphs/simplify.hpp"

#include <gmpxx.h>

#include <map>

#include "bddstream/stop.hpp"
#include "bddstream/wide_float.hpp"
#include "libproblem/graphs/blocks.hpp"

namespace bddstream::graphs {
namespace {

/// The series and parallel reductions of one undirected block. A merged edge is present if its
/// edges join its ends, and its weights sum up the ways in which they can and cannot.
template <class Number>
class SeriesParallel {
 public:
  SeriesParallel(WeightedFamily<Number>& block, std::span<const Vertex> terminals)
      : edges_(block.graph.edges),
        weights_(block.weights),
        shape_(block.constraints.shape),
        is_terminal_(block.graph.vertices),
        links_(block.graph.vertices) {
    for (const Vertex terminal : terminals) is_terminal_[terminal] = true;
  }

  /// Returns the edges that are left.
  std::vector<EdgeId> run() {
    for (EdgeId id = 0; id < edges_.size(); ++id) link(id);
    for (Vertex vertex = 0; vertex < links_.size(); ++vertex) pending_.push_back(vertex);
    for (std::size_t next = 0; next < pending_.size();) bypass(pending_[next++]);  // It grows.
    std::vector<EdgeId> left;
    for (Vertex vertex = 0; vertex < links_.size(); ++vertex) {
      for (const auto& [other, id] : links_[vertex]) {
        if (vertex < other) left.push_back(id);
      }
    }
    std::ranges::sort(left);
    return left;
  }

 private:
  using Weight = EdgeWeight<Number>;

  static Number exactly_one(const Weight& a, const Weight& b) {
    return a.present * b.absent + a.absent * b.present;
  }

  /// Adds an edge, or merges it with a parallel one. Only `connected` may have both of the two.
  void link(EdgeId id) {
    const auto [from, to] = edges_[id];
    if (const auto twin = links_[from].find(to); twin != links_[from].end()) {
      const Weight a = std::move(weights_[id]);
      const Weight b = std::move(weights_[twin->second]);
      id = std::min(id, twin->second);
      weights_[id] = {a.absent * b.absent, exactly_one(a, b)};
      if (shape_ == Shape::connected) weights_[id].present += a.present * b.present;
    }
    links_[from][to] = links_[to][from] = id;
  }

  /// Replaces a vertex with two neighbours by an edge between them. A terminal can go only if both
  /// are terminals too, for then either of its edges joins it to the rest.
  void bypass(Vertex vertex) {
    if (links_[vertex].size() != 2) return;
    const auto [from, first] = *links_[vertex].begin();
    const auto [to, second] = *links_[vertex].rbegin();
    if (is_terminal_[vertex] && !(is_terminal_[from] && is_terminal_[to])) return;
    throw_if_stop_requested();
    const Weight a = std::move(weights_[first]);
    const Weight b = std::move(weights_[second]);
    const EdgeId id = std::min(first, second);
    weights_[id] = {Number(), a.present * b.present};
    if (!is_terminal_[vertex]) weights_[id].absent += a.absent * b.absent;
    if (shape_ != Shape::paths) weights_[id].absent += exactly_one(a, b);
    edges_[id] = {from, to};
    links_[vertex].clear();
    links_[from].erase(vertex);
    links_[to].erase(vertex);
    link(id);
    pending_.insert(pending_.end(), {from, to});
  }

  std::vector<Edge>& edges_;
  std::vector<Weight>& weights_;
  Shape shape_;
  std::vector<bool> is_terminal_;
  std::vector<std::map<Vertex, EdgeId>> links_;  // By vertex, the one edge to each neighbour.
  std::vector<Vertex> pending_;
};

/// Whether a set is in the family exactly if its part in each block is in that block's family.
bool factors_by_blocks(const Graph& graph, const Constraints& constraints) {
  const Shape shape = constraints.shape;
  if (constraints.is_narrowed() || constraints.is_spanning != (shape == Shape::trees)) return false;
  if (shape == Shape::paths) return constraints.from && constraints.to;
  if (shape == Shape::trees) return graph.vertices > 1;
  return shape == Shape::forests || shape == Shape::connected;
}

/// Keeps some of a family's edges, and renumbers the vertices and `terminals` to suit.
template <class Number>
WeightedFamily<Number> part_of(const WeightedFamily<Number>& family, std::span<const EdgeId> edges,
                               std::vector<Vertex>& terminals) {
  Subgraph part(family.graph, edges);
  terminals = part.own(terminals);
  Constraints constraints{.shape = family.constraints.shape,
                          .is_spanning = family.constraints.is_spanning};
  if (constraints.shape == Shape::connected) constraints.terminals = terminals;
  if (constraints.shape == Shape::paths) {
    constraints.from = terminals[0];
    constraints.to = terminals[1];
  }
  part.graph.is_directed &= constraints.shape == Shape::paths;
  return {std::move(part.graph), std::move(constraints), picked(family.weights, edges)};
}

template <class Number>
void add_block(const WeightedFamily<Number>& family, Block block, Factors<Number>& factors) {
  WeightedFamily<Number> part = part_of(family, block.edges, block.terminals);
  if (!part.graph.is_directed) {
    const std::vector<EdgeId> left = SeriesParallel<Number>(part, block.terminals).run();
    part = part_of(part, left, block.terminals);
  }
  if (part.weights.size() > 1) return factors.families.push_back(std::move(part));
  const EdgeWeight<Number>& bridge = part.weights[0];
  const bool points_back = part.graph.is_directed && part.graph.edges[0].to == block.terminals[0];
  const bool is_optional = part.constraints.shape == Shape::forests;
  factors.known.push_back(points_back ? Number() : is_optional ? bridge.either() : bridge.present);
}

}  // namespace

template <class Number>
Factors<Number> simplify(WeightedFamily<Number> family) {
  const Shape shape = family.constraints.shape;
  Factors<Number> factors;
  if (!factors_by_blocks(family.graph, family.constraints)) {
    factors.families.push_back(std::move(family));
    return factors;
  }
  const std::vector<Vertex> terminals = vertices_to_join(family.graph, family.constraints);
  std::optional<std::vector<Block>> blocks = std::vector<Block>{};
  if (shape == Shape::forests) blocks = blocks_of(family.graph);
  if (terminals.size() > 1) blocks = blocks_between(family.graph, terminals);
  if (!blocks) return {{Number()}, {}};
  std::vector<bool> is_in_block(family.weights.size());
  for (Block& block : *blocks) {
    throw_if_stop_requested();
    for (const EdgeId id : block.edges) is_in_block[id] = true;
    add_block(family, std::move(block), factors);
  }
  for (EdgeId id = 0; id < family.weights.size(); ++id) {
    if (is_in_block[id]) continue;
    const EdgeWeight<Number>& weight = family.weights[id];
    factors.known.push_back(shape == Shape::connected ? weight.either() : weight.absent);
  }
  return factors;
}

template Factors<mpz_class> simplify(WeightedFamily<mpz_class>);
template Factors<WideFloat> simplify(WeightedFamily<WideFloat>);

}  // namespace bddstream::graphs
