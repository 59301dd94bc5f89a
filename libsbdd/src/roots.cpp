#include "roots.hpp"

#include <algorithm>
#include <cassert>

#include "bddstream/detail/hash.hpp"

namespace bddstream::sbdd {

Roots::Roots() : entries_{{kFalse, 1, kEnd}, {kTrue, 1, kEnd}}, buckets_(64, kEnd) {}

Roots::Id Roots::find_or_add(Edge edge) {
  if (edge <= kTrue) return static_cast<Id>(edge);
  for (Id id = bucket(edge); id != kEnd; id = entries_[id].next) {
    if (entries_[id].edge == edge) return id;
  }
  if (free_ == kEnd) {
    if (entries_.size() >= buckets_.size()) {
      buckets_.resize(2 * buckets_.size());
      relink();
    }
    entries_.push_back({kFalse, 0, kEnd});
    free_ = static_cast<Id>(entries_.size() - 1);
  }
  const Id id = std::exchange(free_, entries_[free_].next);
  entries_[id] = {edge, 0, std::exchange(bucket(edge), id)};
  return id;
}

bool Roots::release(Id id) noexcept {
  Entry& entry = entries_[id];
  assert(entry.references > 0);
  if (--entry.references != 0) return false;
  Id* link = &bucket(entry.edge);
  while (*link != id) link = &entries_[*link].next;
  *link = std::exchange(entry.next, std::exchange(free_, id));
  return true;
}

void Roots::for_each(const std::function<void(Edge&)>& visit) {
  bool moved = false;
  for (Entry& entry : entries_) {
    if (entry.references == 0) continue;
    const Edge before = entry.edge;
    visit(entry.edge);
    moved |= entry.edge != before;
  }
  if (moved) relink();
}

Roots::Id& Roots::bucket(Edge edge) {
  return buckets_[(detail::hash_words(edge, 0) >> 32) & (buckets_.size() - 1)];
}

void Roots::relink() {
  std::fill(buckets_.begin(), buckets_.end(), kEnd);
  for (Id id = 2; id < entries_.size(); ++id) {
    Entry& entry = entries_[id];
    if (entry.references != 0) entry.next = std::exchange(bucket(entry.edge), id);
  }
}

}  // namespace bddstream::sbdd
