#include "level_graph.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "bddstream/detail/shares.hpp"
#include "bddstream/stop.hpp"
#include "tuning.hpp"

namespace bddstream::sbdd {
namespace {

constexpr LevelGraph::Column kNoColumn = UINT32_MAX;

bool is_variable(const LevelGraph::Node& node) {
  return node.low == kFalse && node.high == kTrue;
}

}  // namespace

LevelGraph::LevelGraph(const Engine& engine, std::vector<Link> roots, Level levels)
    : roots_(std::move(roots)) {
  auto& nodes = state_.nodes;
  nodes.reserve(engine.end());
  nodes.push_back({kFalse, kFalse, kNoColumn, 0});
  std::vector<Index> widths(levels + 1);
  for (Index index = 1; index < engine.end(); ++index) {
    const auto [level, low, high] = engine.branch(Edge{index} << 1);
    nodes.push_back({static_cast<Link>(low), static_cast<Link>(high), level, 0});
    ++nodes[low >> 1].references;
    ++nodes[high >> 1].references;
    ++widths[level];
  }
  std::vector<Column> columns(levels + 1);
  for (Level level = 1; level <= levels; ++level) {
    if (widths[level] == 0) continue;
    columns[level] = levels_.size();
    levels_.push_back(level);
    state_.members.emplace_back().reserve(widths[level]);
  }
  for (const Link root : roots_) ++nodes[root >> 1].references;
  for (Index index = 1; index < nodes.size(); ++index) {
    nodes[index].column = columns[nodes[index].column];
    state_.members[nodes[index].column].push_back(index);
    if (nodes[index].references != 0) continue;
    nodes[index].references = 1;
    roots_.push_back(index << 1);
  }
  state_.order.resize(levels_.size());
  std::iota(state_.order.begin(), state_.order.end(), 0);
  state_.positions = state_.order;
  tied_.resize(levels_.size());
  bare_references_.resize(levels_.size());
  for (const Link root : roots_) {
    if (is_variable(nodes[root >> 1])) ++bare_references_[nodes[root >> 1].column];
  }
}

std::vector<Edge> LevelGraph::unload(Engine& engine, std::span<const Level> levels) && {
  // A node's reference count gives way to its edge in the engine.
  auto& nodes = state_.nodes;
  const auto made = [&](Link link) { return Edge{nodes[link >> 1].references ^ (link & 1)}; };
  nodes[0].references = kFalse;
  for (std::size_t position = columns(); position-- > 0;) {
    throw_if_stop_requested();
    for (const Index index : std::exchange(state_.members[at(position)], {})) {
      Node& node = nodes[index];
      node.references = engine.make(levels[position], made(node.low), made(node.high));
    }
  }
  std::vector<Edge> roots(roots_.size());
  std::transform(roots_.begin(), roots_.end(), roots.begin(), made);
  return roots;
}

void LevelGraph::compact() {
  std::vector<Node> fresh;
  fresh.reserve(size() + 1);
  auto& nodes = state_.nodes;
  fresh.push_back(nodes[0]);
  nodes[0].low = kFalse;  // From here on, an old node's low link says where it went.
  const auto moved = [&](Link link) { return nodes[link >> 1].low ^ (link & 1); };
  for (std::size_t position = columns(); position-- > 0;) {
    for (Index& index : state_.members[at(position)]) {
      Node& old = nodes[index];
      index = fresh.size();
      fresh.push_back({moved(old.low), moved(old.high), old.column, old.references});
      old.low = index << 1;
    }
  }
  std::transform(roots_.begin(), roots_.end(), roots_.begin(), moved);
  nodes = std::move(fresh);
  state_.free.clear();
}

/// Finds the support of every root, 64 columns in a sweep, and joins the columns of each.
void LevelGraph::find_interactions() {
  words_ = (columns() + 63) / 64;
  const std::size_t bytes = words_ * (columns() + roots_.size()) * sizeof(std::uint64_t);
  const std::size_t sweep_bytes = state_.nodes.size() * sizeof(std::uint64_t);
  if (bytes > tuning::kMostInteractionBytes || bytes + sweep_bytes > share::kLargeStep.bytes())
    return;

  std::vector<std::uint64_t> supports(roots_.size() * words_);
  std::vector<std::uint64_t> below(state_.nodes.size());
  for (std::size_t word = 0; word < words_; ++word) {
    for (std::size_t position = columns(); position-- > 0;) {
      throw_if_stop_requested();
      const Column column = at(position);
      const std::uint64_t own = column / 64 == word ? std::uint64_t{1} << (column % 64) : 0;
      for (const Index index : state_.members[column]) {
        const Node& node = state_.nodes[index];
        below[index] = own | below[node.low >> 1] | below[node.high >> 1];
      }
    }
    for (std::size_t root = 0; root < roots_.size(); ++root) {
      supports[root * words_ + word] = below[roots_[root] >> 1];
    }
  }
  interactions_.resize(columns() * words_);
  for (std::size_t root = 0; root < roots_.size(); ++root) {
    throw_if_stop_requested();
    const std::uint64_t* support = supports.data() + root * words_;
    for (std::size_t word = 0; word < words_; ++word) {
      for (std::uint64_t bits = support[word]; bits != 0; bits &= bits - 1) {
        std::uint64_t* row = &interactions_[(word * 64 + std::countr_zero(bits)) * words_];
        std::transform(row, row + words_, support, row, std::bit_or());
      }
    }
  }
}

/// Panda, Somenzi and Plessier's test: the lower column is reached only through the upper one, and
/// in every upper node the same two of the four cofactors agree.
bool LevelGraph::symmetric(std::size_t position) const {
  const Column upper = at(position);
  const Column lower = at(position + 1);
  if (!interact(upper, lower)) return false;
  const auto& nodes = state_.nodes;
  std::size_t arcs = bare_references_[lower];
  const auto cofactors = [&](Link link) {
    const Node& node = nodes[link >> 1];
    if (node.column != lower) return std::pair(link, link);
    ++arcs;
    return std::pair(node.low ^ (link & 1), node.high ^ (link & 1));
  };
  bool plain = true;
  bool complemented = true;
  for (const Index index : state_.members[upper]) {
    const Node& node = nodes[index];
    if (is_variable(node) && node.references == bare_references_[upper]) continue;
    const auto [f00, f01] = cofactors(node.low);
    const auto [f10, f11] = cofactors(node.high);
    plain &= f01 == f10;
    complemented &= f00 == f11;
    if (!plain && !complemented) return false;
  }
  std::size_t references = 0;
  for (const Index index : state_.members[lower]) references += nodes[index].references;
  return arcs == references && arcs > bare_references_[lower];
}

}  // namespace bddstream::sbdd
