#include "libsweep/streams/serialise_numbers.hpp"

#include <memory>
#include <vector>

#include "bddstream/detail/weight_tokens.hpp"
#include "libsweep/streams/ordered_nodes.hpp"

namespace bddstream::sweep {
namespace {

using WeightQueries = RangeQueries<Read<std::uint32_t>, Int128>;

template <class Word>
Node<Word> shape_of_node(Level /*level*/, const EdgeValued::Node& node) {
  return {static_cast<Word>(node.children[0]),
          static_cast<Word>(node.children[1] | (node.weight != 0 ? 1 : 0))};
}

/// The places of the nodes that have a weight, in the order in which a stream gives those weights:
/// each between its node's two children.
template <class Word>
Tape<std::uint32_t> weighted_places(const Diagram& shape, std::span<const Subtree> subtrees) {
  const auto nodes = std::make_unique<OrderedNodes<Word>>(*shape.file, subtrees);
  Tape<std::uint32_t> places(shape.store(), Use::cold);
  std::vector<std::pair<Word, Word>> open;  // Nodes that wait for their 1-edge, with that edge.
  for (const Subtree& subtree : subtrees) {
    for (Word edge = subtree.edge;; open.pop_back()) {
      for (Node<Word> node; edge > 1 && nodes->take(edge, 0, node); edge = node[0]) {
        open.emplace_back(edge, node[1]);
      }
      if (open.empty()) break;
      edge = open.back().second;
      if ((edge & 1) == 0) continue;
      places.push(nodes->place_of(open.back().first));
      if (places.size() % tuning::kRecentNodes == 0) throw_if_stop_requested();
    }
  }
  return places;
}

Tape<Int128> weights_at(const Diagram& graph, Tape<std::uint32_t> places) {
  Store& store = graph.store();
  WeightQueries queries(store, store.claim_all_areas() / sizeof(Int128), graph.size());
  const std::uint64_t count = places.size();
  drain(std::move(places), [&](std::uint32_t place) { queries.add({place}); });
  queries.look_up(store.shared_area(), [&](std::uint64_t first, std::span<Int128> weights) {
    Scanner<EdgeValued::Node> nodes(graph.file->tape(), first, first + weights.size());
    for (Int128& weight : weights) weight = nodes.next().weight;
  });
  Tape<Int128> weights(store, Use::cold);
  for (std::uint64_t left = count; left > 0; --left) weights.push(queries.next_answer());
  return weights;
}

}  // namespace

Diagram shape_of(const NumberDiagram& f) {
  if (f.is_constant()) return Diagram::constant(f.store(), false);
  return f.graph.file->needs_wide_edges()
             ? f.graph.with_nodes<EdgeValued::Node>(shape_of_node<Wide>)
             : f.graph.with_nodes<EdgeValued::Node>(shape_of_node<Narrow>);
}

void serialise(const NumberDiagram& f, const Diagram& shape, std::span<const std::uint32_t> depths,
               std::span<const Subtree> subtrees, const std::function<void(const Tokens&)>& take) {
  namespace token = detail::token;
  f.store().plan(shape.levels.size());
  Tape<Int128> in_order = weights_at(f.graph, shape.file->needs_wide_edges()
                                                  ? weighted_places<Wide>(shape, subtrees)
                                                  : weighted_places<Narrow>(shape, subtrees));
  Scanner<Int128> weights(in_order);
  std::vector<detail::Token> tokens;
  serialise(shape, depths, subtrees, [&](Tokens next) {
    tokens.clear();
    for (const detail::Token plain : next.tokens) {
      if (token::has_not(plain)) {
        detail::put_weight_tokens(weights.next(),
                                  [&](detail::Token digit) { tokens.push_back(digit); });
        tokens.push_back(token::is_open(plain) ? token::kOpen : plain ^ 1);
      } else {
        tokens.push_back(plain);
      }
    }
    next.tokens = tokens;
    take(next);
  });
  assert(weights.done());
}

}  // namespace bddstream::sweep
