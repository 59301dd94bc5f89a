#include "libsweep/streams/serialise_numbers.hpp"

#include <memory>
#include <vector>

#include "bddstream/detail/weight_tokens.hpp"
#include "libsweep/streams/ordered_nodes.hpp"

namespace bddstream::sweep {
namespace {

using WeightQueries = RangeQueries<Read<std::uint32_t>, Int128>;

template <class Word>
void copy_shape(LevelFile& from, LevelFile& to) {
  Scanner<EdgeValued::Node> next(from.tape(), 0, from.size());
  for (LevelIndex level = 1; level < from.levels(); ++level) {
    throw_if_stop_requested();
    for (std::uint64_t left = from.width(level); left > 0; --left) {
      const EdgeValued::Node node = next.next();
      const Node<Word> edges{static_cast<Word>(node.children[0]),
                             static_cast<Word>(node.children[1] | (node.weight != 0 ? 1 : 0))};
      to.tape().append_bytes(&edges, sizeof edges);
    }
    to.end_level(from.width(level));
  }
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
  queries.carry_out([&](Range<Read<std::uint32_t>, Int128> range) {
    throw_if_stop_requested();
    const std::span<Int128> weights = area_of<Int128>(store.shared_area(), range.count);
    Scanner<EdgeValued::Node> nodes(graph.file->tape(), range.first, range.first + range.count);
    for (Int128& weight : weights) weight = nodes.next().weight;
    range.answer_each([&](Read<std::uint32_t> read) { return weights[read.index - range.first]; });
  });
  Tape<Int128> weights(store, Use::cold);
  for (std::uint64_t left = count; left > 0; --left) weights.push(queries.next_answer());
  return weights;
}

}  // namespace

Diagram shape_of(const NumberDiagram& f) {
  if (f.is_constant()) return Diagram::constant(f.store(), false);
  LevelFile& from = *f.graph.file;
  const bool is_wide = from.needs_wide_edges();
  const auto file =
      std::make_shared<LevelFile>(f.store(), is_wide ? sizeof(Node<Wide>) : sizeof(Node<Narrow>));
  (is_wide ? copy_shape<Wide> : copy_shape<Narrow>)(from, *file);
  file->tape().park();
  return {file, f.graph.levels, f.graph.root};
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
