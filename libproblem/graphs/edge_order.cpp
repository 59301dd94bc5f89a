#include "libproblem/graphs/edge_order.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "bddstream/context.hpp"
#include "bddstream/detail/sequences.hpp"
#include "libproblem/graphs/blocks.hpp"
#include "libproblem/graphs/frontier.hpp"
#include "libproblem/graphs/order_cost.hpp"
#include "libproblem/graphs/relevance.hpp"
#include "libproblem/graphs/skeleton.hpp"
#include "libproblem/graphs/vertex_orders.hpp"

namespace bddstream::graphs {
namespace {

tuning::Growth growth_of(Shape shape) {
  if (shape == Shape::paths || shape == Shape::cycles || shape == Shape::any) {
    return tuning::kPathGrowth;
  }
  return shape == Shape::matchings ? tuning::kDegreeGrowth : tuning::kComponentGrowth;
}

std::vector<Vertex> costly_terminals(const Constraints& constraints) {
  const bool are_few = constraints.shape == Shape::connected && constraints.terminals &&
                       constraints.terminals->size() <= tuning::kFewTerminals;
  return are_few ? *constraints.terminals : std::vector<Vertex>{};
}

/// Finds an order for a connected graph with no loop. Each order of the vertices gives two of the
/// edges, one forward and one backward, and the promising ones are sifted.
class OrderSearch {
 public:
  OrderSearch(const Graph& graph, const OrderCost& cost, std::uint64_t most_steps)
      : graph_(graph), cost_(cost), most_steps_(most_steps) {}

  std::vector<EdgeId> run() {
    consider(input_order(graph_));
    if (steps_left() == 0) return best_;
    for (const VertexOrder& vertices : sweeping_orders(graph_)) consider_vertices(vertices);
    search_beams();
    return best_;
  }

 private:
  /// A narrow beam starts from many vertices, and wider ones from those that did best.
  void search_beams() {
    BeamSearch beam(graph_);
    std::vector<std::pair<double, Vertex>> firsts;
    const std::size_t count = std::min<std::size_t>(tuning::kFirstVertices, graph_.vertices);
    for (std::size_t at = 0; at < count; ++at) firsts.emplace_back(0, at * graph_.vertices / count);
    const std::size_t widest =
        std::clamp<std::size_t>(tuning::kLargestBeam / graph_.vertices, 1, tuning::kWidestBeam);
    for (std::size_t width = 1; width <= widest; width *= tuning::kBeamGrowth) {
      for (auto& [cost, first] : firsts) {
        const std::optional<VertexOrder> vertices = beam.run(first, width, steps_left());
        if (!vertices) return;
        steps_ += beam.steps();
        cost = consider_vertices(*vertices);
      }
      std::ranges::sort(firsts);
      firsts.resize((firsts.size() + 1) / 2);
    }
  }

  double consider_vertices(const VertexOrder& vertices) {
    std::vector<std::uint32_t> places(vertices.size());
    for (std::uint32_t at = 0; at < vertices.size(); ++at) places[vertices[at]] = at;
    std::vector<EdgeId> order = input_order(graph_);
    std::ranges::sort(order, {}, [&](EdgeId id) {
      const auto [early, late] =
          std::minmax(places[graph_.edges[id].from], places[graph_.edges[id].to]);
      return std::tuple(late, early, id);
    });
    steps_ += 32 * order.size();
    const double forward = consider(order);
    std::ranges::reverse(order);
    return std::min(forward, consider(std::move(order)));
  }

  double consider(std::vector<EdgeId> order) {
    double cost = cost_(order);
    best_unsifted_ = std::min(best_unsifted_, cost);
    if (cost < best_unsifted_ + tuning::kWorthSifting && steps_ < most_steps_) {
      steps_ += cost_.sift(order);
      cost = cost_(order);
    }
    if (cost < best_cost_) std::tie(best_cost_, best_) = std::pair(cost, std::move(order));
    return cost;
  }

  /// The better the best order, the less a yet better one can save.
  [[nodiscard]] std::uint64_t steps_left() const {
    const double states = std::exp2(best_cost_ - tuning::kOverstatement);
    const double least = std::min<double>(tuning::kLeastOrderSteps(), std::exp2(best_cost_ + 4));
    const double early = std::min(tuning::kEarlyStepsPerState * states, tuning::kEarlyOrderSteps);
    const auto allowed = static_cast<std::uint64_t>(
        std::min<double>(least + early + tuning::kStepsPerState * states, most_steps_));
    return allowed - std::min(allowed, steps_);
  }

  const Graph& graph_;
  const OrderCost& cost_;
  std::uint64_t most_steps_;
  std::uint64_t steps_ = 0;
  std::vector<EdgeId> best_;
  double best_cost_ = HUGE_VAL;
  double best_unsifted_ = HUGE_VAL;
};

std::vector<EdgeId> order_core(const Graph& core, tuning::Growth growth,
                               std::span<const Vertex> terminals) {
  std::vector<EdgeId> order;
  for (const std::vector<EdgeId>& edges : components_of(core)) {
    const Subgraph component(core, edges);
    const OrderCost cost(component.graph, growth, component.own(terminals));
    const std::uint64_t most_steps = tuning::kMostOrderSteps * edges.size() / core.edges.size();
    for (const EdgeId id : OrderSearch(component.graph, cost, most_steps).run()) {
      order.push_back(edges[id]);
    }
  }
  return order;
}

}  // namespace

std::vector<EdgeId> input_order(const Graph& graph) {
  return detail::consecutive<EdgeId>(graph.edges.size());
}

std::vector<EdgeId> choose_order(const Graph& graph, const Constraints& constraints) {
  const Phase phase("ordering the edges");
  const Graph relevant = relevant_part(graph, constraints);
  const Skeleton skeleton(relevant);
  const tuning::Growth growth = growth_of(constraints.shape);
  std::vector<Vertex> terminals = costly_terminals(constraints);
  const OrderCost cost(relevant, growth, terminals);
  for (Vertex& terminal : terminals) terminal = skeleton.anchor(terminal);
  std::vector<EdgeId> found = skeleton.expand(order_core(skeleton.core(), growth, terminals));
  std::vector<EdgeId> given = input_order(graph);
  return cost(found) < cost(given) - tuning::kWorthReordering ? found : given;
}

Forecast forecast(const Graph& graph, const Constraints& constraints) {
  const Graph relevant = relevant_part(graph, constraints);
  const OrderCost cost(relevant, growth_of(constraints.shape), costly_terminals(constraints));
  return {graph.edges.size(), Frontier(relevant).width(),
          std::max(0.0, cost(input_order(graph)) - tuning::kOverstatement)};
}

}  // namespace bddstream::graphs
