#include <algorithm>
#include <bit>
#include <cassert>

#include "bddstream/detail/hash.hpp"
#include "level_graph.hpp"

namespace bddstream::sbdd {
namespace {

/// Unlike reserve(), it leaves room for the next request.
template <class T>
void reserve_ahead(std::vector<T>& items, std::size_t count) {
  if (count > items.capacity()) items.reserve(count + count / 4);
}

void grow_scratch(std::vector<Index>& scratch, std::size_t count) {
  if (count > scratch.size()) scratch.resize(count);
}

}  // namespace

/// Rudell's exchange of a variable x with the variable y below it. An x node with a y child is
/// rewritten in place as a y node over x nodes, so nothing above it changes. Which way a node goes
/// is as good as random, so the loops select values in place of branching.
class LevelGraph::Exchange {
 public:
  Exchange(LevelGraph& graph, Column x, Column y) : graph_(graph), x_(x), y_(y) {}

  void run() {
    partition();
    if (moving_count_ == 0) return;
    reserve();
    for (const Index index : std::span(staying_, staying_count_)) enter(index);
    for (const Index index : std::span(moving_, moving_count_)) rewrite(nodes_[index]);
    graph_.state_.free.resize(free_top_ - graph_.state_.free.data());
    graph_.state_.members[x_].assign(staying_, staying_ + staying_count_);
    drop_unreferenced();
  }

 private:
  void partition() {
    const auto& members = graph_.state_.members[x_];
    grow_scratch(graph_.staying_, 2 * members.size() + 1);
    grow_scratch(graph_.moving_, members.size() + 1);
    nodes_ = graph_.state_.nodes.data();
    staying_ = graph_.staying_.data();
    moving_ = graph_.moving_.data();
    for (const Index index : members) {
      const Node& node = nodes_[index];
      const std::size_t moves = static_cast<std::size_t>(nodes_[node.low >> 1].column == y_) |
                                static_cast<std::size_t>(nodes_[node.high >> 1].column == y_);
      staying_[staying_count_] = moving_[moving_count_] = index;
      moving_count_ += moves;
      staying_count_ += 1 - moves;
    }
  }

  /// Everything that can fail happens here, before the first node changes.
  void reserve() {
    State& state = graph_.state_;
    const std::size_t most_new = 2 * moving_count_;
    const std::size_t bucket_count = std::bit_ceil(4 * (staying_count_ + most_new));
    grow_scratch(graph_.buckets_, bucket_count);
    reserve_ahead(state.members[x_], staying_count_ + most_new);
    reserve_ahead(state.members[y_], state.members[y_].size() + moving_count_);
    reserve_ahead(state.free, std::max(state.free.size(), most_new) + state.members[y_].size());
    if (state.free.size() < most_new) {
      const std::size_t total = state.nodes.size() + most_new - state.free.size();
      if (total > UINT32_MAX / 2) throw NodeLimit{};
      reserve_ahead(state.nodes, total);
      for (std::size_t index = total; index-- > state.nodes.size();) state.free.push_back(index);
      state.nodes.resize(total);
    }
    nodes_ = state.nodes.data();
    free_top_ = state.free.data() + state.free.size();
    buckets_ = graph_.buckets_.data();
    bucket_mask_ = bucket_count - 1;
    std::fill_n(buckets_, bucket_count, 0);
  }

  [[nodiscard]] std::size_t home(Link low, Link high) const {
    return detail::hash_halves(low, high) >> 32 & bucket_mask_;
  }

  void enter(Index index) {
    std::size_t at = home(nodes_[index].low, nodes_[index].high);
    while (buckets_[at] != 0) at = (at + 1) & bucket_mask_;
    buckets_[at] = index;
  }

  void rewrite(Node& node) {
    const auto [f00, f01] = detach(node.low);
    const auto [f10, f11] = detach(node.high);
    node.low = attach(f00, f10);
    node.high = attach(f01, f11);
    node.column = y_;
  }

  /// Gives up a reference, and returns the cofactors by y.
  std::pair<Link, Link> detach(Link link) {
    Node& child = nodes_[link >> 1];
    assert(link <= kTrue || child.references > 0);
    --child.references;
    const Link split = child.column == y_ ? ~Link{0} : 0;
    const Link regular = link & ~Link{1};
    return {link ^ ((child.low ^ regular) & split), link ^ ((child.high ^ regular) & split)};
  }

  /// Takes a reference to "if x then high else low".
  [[gnu::always_inline]] Link attach(Link low, Link high) {
    const Link sign = low & 1;
    const Link link = low == high ? low : find_or_add(low ^ sign, high ^ sign) << 1 | sign;
    ++nodes_[link >> 1].references;
    return link;
  }

  [[gnu::always_inline]] Index find_or_add(Link low, Link high) {
    std::size_t at = home(low, high);
    for (; buckets_[at] != 0; at = (at + 1) & bucket_mask_) {
      const Node& node = nodes_[buckets_[at]];
      if (((node.low ^ low) | (node.high ^ high)) == 0) return buckets_[at];
    }
    assert((low & 1) == 0 && free_top_ != graph_.state_.free.data());
    const Index index = *--free_top_;
    nodes_[index] = {low, high, x_, 0};
    ++nodes_[low >> 1].references;
    ++nodes_[high >> 1].references;
    return buckets_[at] = staying_[staying_count_++] = index;
  }

  /// The children of a dead y node live on under the new x nodes, so nothing else dies.
  void drop_unreferenced() {
    auto& members = graph_.state_.members[y_];
    auto& free = graph_.state_.free;
    const std::size_t free_before = free.size();
    free.resize(free_before + members.size());
    Index* kept = members.data();
    Index* dead = free.data() + free_before;
    for (const Index index : members) {
      const std::size_t alive = nodes_[index].references != 0 ? 1 : 0;
      *kept = *dead = index;
      kept += alive;
      dead += 1 - alive;
    }
    free.resize(dead - free.data());
    for (const Index index : std::span(free).subspan(free_before)) {
      --nodes_[nodes_[index].low >> 1].references;
      --nodes_[nodes_[index].high >> 1].references;
    }
    members.resize(kept - members.data());
    members.insert(members.end(), moving_, moving_ + moving_count_);
  }

  LevelGraph& graph_;
  Column x_;
  Column y_;
  Node* nodes_ = nullptr;
  Index* staying_ = nullptr;  // The x nodes that remain so, and then the new ones.
  Index* moving_ = nullptr;
  Index* free_top_ = nullptr;
  Index* buckets_ = nullptr;
  std::size_t staying_count_ = 0;
  std::size_t moving_count_ = 0;
  std::size_t bucket_mask_ = 0;
};

[[gnu::flatten]] void LevelGraph::exchange(std::size_t position) {
  const Column x = at(position);
  const Column y = at(position + 1);
  if (interact(x, y)) {
    work_ += width(x) + width(y);
    Exchange(*this, x, y).run();
    ++exchanges_;
  }
  std::swap(state_.order[position], state_.order[position + 1]);
  std::swap(state_.positions[x], state_.positions[y]);
}

}  // namespace bddstream::sbdd
