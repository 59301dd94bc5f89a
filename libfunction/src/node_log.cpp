#include "node_log.hpp"

#include <bit>
#include <vector>

#include "bddstream/detail/poll.hpp"
#include "bddstream/detail/shares.hpp"

namespace bddstream::detail {

NodeLog::NodeLog() : records_(share::kHeadroom.bytes()) {}

Edge NodeLog::add(Level level, Edge low, Edge high) {
  assert(level < low.level() && level < high.level());
  if (low == high) return low;
  records_.set(size_ + 1, {low, high, 0, 0});
  return Edge::stored(level, ++size_);
}

Edge NodeLog::add(const sbdd::Bdd& f) {
  const auto join = [this](Level level, std::uint64_t low, std::uint64_t high) {
    return add(level, std::bit_cast<Edge>(low), std::bit_cast<Edge>(high)).bits();
  };
  return std::bit_cast<Edge>(from_memory_(f, join));
}

/// No node of a reduced diagram is redundant, so each one's place gives its index here.
Edge NodeLog::add(const sweep::Diagram& f) {
  const sweep::LevelFile& file = *f.file;
  const auto edge_of = [&, first = size_ + 1](sweep::Wide edge) {
    const Edge regular =
        edge > 1 ? Edge::stored(f.level_of(edge), first + file.place_of(edge)) : Edge();
    return regular ^ ((edge & 1) != 0);
  };
  Poll poll;
  for (sweep::LevelIndex level = 1; level < file.levels(); ++level) {
    file.for_each_node(level, [&](const sweep::Node<sweep::Wide>& node) {
      assert(node[0] != node[1]);
      poll();
      add(f.levels[level], edge_of(node[0]), edge_of(node[1]));
    });
  }
  return edge_of(f.root);
}

std::optional<std::uint64_t> NodeLog::word_of(Edge f) {
  if (f.is_constant()) return f.bits();
  const Record record = records_.get(f.index());
  if (record.last_fold != folds_) return {};
  return record.word ^ static_cast<std::uint64_t>(f.sign());
}

std::optional<std::uint64_t> NodeLog::fold(Edge f, std::uint64_t most, const Join& join) {
  ++folds_;
  Poll poll;
  std::vector<Edge> path;
  if (!f.is_constant()) path.push_back(f);
  while (!path.empty()) {
    poll();
    const Edge node = path.back();
    const Record record = records_.get(node.index());
    const std::optional<std::uint64_t> low = word_of(record.low);
    const std::optional<std::uint64_t> high = low ? word_of(record.high) : std::nullopt;
    if (!low || !high) {
      path.push_back(low ? record.high : record.low);
      continue;
    }
    if (most-- == 0) return {};
    records_.set(node.index(), {record.low, record.high, folds_, join(node.level(), *low, *high)});
    path.pop_back();
  }
  return word_of(f);
}

}  // namespace bddstream::detail
