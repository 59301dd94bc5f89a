#include "bddstream/detail/node_table.hpp"

#include <numeric>
#include <string>

#include "bddstream/detail/token.hpp"
#include "bddstream/error.hpp"

namespace bddstream::detail {

NodeTable::NodeTable(std::uint64_t max_id, std::uint32_t last_stamp,
                     std::function<void(std::uint32_t)> before_wrap)
    : nodes_(1), max_id_(max_id), last_stamp_(last_stamp), before_wrap_(std::move(before_wrap)) {
  static_assert(sizeof(Node) + sizeof(Tenure) + OverflowIndex::kBytesPerEntry == kBytesPerId);
  least_signatures_.fill(UINT32_MAX);
}

Handle NodeTable::find_among_many(Key key) const {
  index_.prefetch(hash(key));
  std::uint32_t id = nodes_[host_of(key)].first_parent;
  if (!nodes_[id].has(key)) {
    id = index_.find(hash(key), [&](std::uint32_t found) { return nodes_[found].has(key); });
  }
  return {id, stamp_of(id)};
}

void NodeTable::enter_hashed(std::uint32_t id, Key key) {
  if (index_.full()) [[unlikely]]
    grow_index();
  index_.insert(hash(key), id);
  nodes_[host_of(key)].depth_and_flags |= kHasHashedParents;
  nodes_[id].depth_and_flags |= kHashed;
}

Handle NodeTable::save_without_room(Key key) {
  if (used_ == max_id_) {
    start_reusing();
    return save_by_reuse(key);
  }
  if (used_ == kLargestId) {
    throw Error("more than " + std::to_string(kLargestId) + " IDs are in use; lower --table");
  }
  const std::size_t last_id = std::min<std::uint64_t>(max_id_, kLargestId);
  nodes_.reach(used_ + 1, last_id + 1);
  room_ = std::min(nodes_.capacity() - 1, last_id);
  return save(key);
}

/// Until now nothing was erased, so children precede parents, and the queue is in order of ID.
void NodeTable::start_reusing() {
  tenures_.grow(used_ + 1);
  filled_ = true;
  for (std::uint32_t id = 1; id <= used_; ++id) {
    const Key key = nodes_[id].key();
    tenures_[id].signature = sign(key);
    tenures_[id].previous = Tenure::kNotQueued;
    ++tenures_[key.low].parents;
    ++tenures_[key.high >> 1].parents;
  }
  tenures_[0].next = 0;
  for (std::uint32_t id = 1; id <= used_; ++id) {
    if (tenures_[id].parents == 0) enqueue(id);
  }
}

Handle NodeTable::save_by_reuse(Key key) {
  add_parent(key.low);
  add_parent(key.high >> 1);
  const std::uint32_t id = tenures_[0].next;
  if (id == 0) {
    remove_parent(key.low);
    remove_parent(key.high >> 1);
    return Handle::temporary();
  }
  dequeue(id);
  erase(id);
  enter(id, key);
  Tenure& tenure = tenures_[id];
  tenure.stamp = next_stamp(id);
  tenure.signature = sign(key);
  enqueue(id);
  prefetch_next_victims();
  return {id, tenure.stamp};
}

/// The front of the queue is old, and so out of the cache. The previous call asked for the front
/// itself; this one asks for all that erasing it will touch, and for the node behind it.
[[gnu::always_inline]] inline void NodeTable::prefetch_next_victims() const {
  const std::uint32_t front = tenures_[0].next;
  const std::uint32_t second = tenures_[front].next;
  const Key key = nodes_[front].key();
  __builtin_prefetch(&nodes_[second]);
  __builtin_prefetch(&tenures_[second]);
  __builtin_prefetch(&nodes_[host_of(key)]);
  __builtin_prefetch(&tenures_[key.low]);
  __builtin_prefetch(&tenures_[key.high >> 1]);
  if (nodes_[front].is(kHashed)) index_.prefetch(hash(key));
}

inline void NodeTable::erase(std::uint32_t id) {
  const Key key = nodes_[id].key();
  if (nodes_[id].is(kHashed)) {
    index_.erase(hash(key), id);
  } else {
    nodes_[host_of(key)].first_parent = 0;
  }
  remove_parent(key.low);
  remove_parent(key.high >> 1);
}

inline std::uint32_t NodeTable::next_stamp(std::uint32_t id) {
  if (tenures_[id].stamp != last_stamp_) [[likely]]
    return tenures_[id].stamp + 1;
  before_wrap_(id);
  return 0;
}

inline void NodeTable::add_parent(std::uint32_t id) {
  if (id == 0) return;
  if (tenures_[id].previous != Tenure::kNotQueued) dequeue(id);
  ++tenures_[id].parents;
}

inline void NodeTable::remove_parent(std::uint32_t id) {
  if (id != 0 && --tenures_[id].parents == 0) enqueue(id);
}

inline void NodeTable::enqueue(std::uint32_t id) {
  const std::uint32_t back = tenures_[0].previous;
  tenures_[id].previous = back;
  tenures_[id].next = 0;
  tenures_[back].next = id;
  tenures_[0].previous = id;
}

inline void NodeTable::dequeue(std::uint32_t id) {
  Tenure& tenure = tenures_[id];
  tenures_[tenure.previous].next = tenure.next;
  tenures_[tenure.next].previous = tenure.previous;
  tenure.previous = Tenure::kNotQueued;
  tenure.parents = 0;
}

/// The old index is freed first and the new one filled from the nodes, so both are never held.
void NodeTable::grow_index() {
  constexpr std::size_t kSmallest = 512;
  constexpr std::uint32_t kLookAhead = 16;
  index_.reset(std::min<std::uint64_t>(std::max(4 * index_.size(), kSmallest), max_id_));
  for (std::uint32_t id = 1; id <= used_; ++id) {
    if (id + kLookAhead <= used_ && nodes_[id + kLookAhead].is(kHashed)) {
      index_.prefetch(hash(nodes_[id + kLookAhead].key()));
    }
    if (nodes_[id].is(kHashed)) index_.insert(hash(nodes_[id].key()), id);
  }
}

inline std::uint32_t NodeTable::sign(Key key) {
  const Key by_function{tenures_[key.low].signature, tenures_[key.high >> 1].signature,
                        key.depth << 1 | (key.high & 1)};
  const std::uint32_t signature = hash(by_function) >> 32;
  std::uint32_t& least = least_signatures_[signature % least_signatures_.size()];
  least = std::min(least, signature);
  return signature;
}

/// The least of n random shares is about 1 / (n + 1).
double NodeTable::distinct_nodes() const {
  if (!filled_) return used_;
  const double classes = least_signatures_.size();
  const double sum = std::accumulate(least_signatures_.begin(), least_signatures_.end(), 1.0);
  return std::max<double>(used_, classes * (classes * 0x1p32 / sum - 1));
}

}  // namespace bddstream::detail
