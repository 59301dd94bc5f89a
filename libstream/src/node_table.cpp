#include "bddstream/detail/node_table.hpp"

#include <cassert>
#include <numeric>
#include <string>
#include <utility>

#include "bddstream/detail/prefetch.hpp"
#include "bddstream/detail/token.hpp"
#include "bddstream/error.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

using tuning::kVictimsAhead;

NodeTable::NodeTable(std::uint64_t max_id, std::uint32_t last_stamp,
                     std::function<void(std::uint32_t)> before_wrap)
    : nodes_(1),
      max_id_(max_id),
      last_stamp_(std::min(last_stamp, tuning::kLastStamp())),
      before_wrap_(std::move(before_wrap)) {
  static_assert(sizeof(Node) + sizeof(ReuseState) + 5 + OverflowIndex::kBytesPerEntry ==
                kBytesPerId);
  least_signatures_.fill(UINT32_MAX);
}

Handle NodeTable::find_among_many(Key key) const {
  index_.prefetch(hash(key));
  std::uint32_t id = nodes_[host_of(key)].first_parent;
  if (!nodes_[id].has(key)) {
    id = index_.find(hash(key), [&](std::uint32_t found) {
      // Its parents are likely to be asked for next, and were saved just after it.
      prefetch(&nodes_[found], 4);
      prefetch(&nodes_[found], 8);
      return nodes_[found].has(key);
    });
  }
  return {id, stamp_of(id)};
}

Handle NodeTable::find(const WeightedKey& key) const {
  const auto matches = [&](std::uint32_t id) {
    return nodes_[id].has(key) && weights_[id] == key.weight;
  };
  const Node& host = nodes_[host_of(key)];
  std::uint32_t id = host.first_parent;
  if (!matches(id)) id = host.is(kHasHashedParents) ? index_.find(hash(key), matches) : 0;
  return {id, stamp_of(id)};
}

template <class AnyKey>
void NodeTable::enter_hashed(std::uint32_t id, AnyKey key) {
  if (index_.full()) [[unlikely]]
    grow_index<AnyKey>();
  index_.insert(hash(key), id);
  nodes_[host_of(key)].depth_and_flags |= kHasHashedParents;
  nodes_[id].depth_and_flags |= kHashed;
}

template <class AnyKey>
Handle NodeTable::save_without_room(AnyKey key) {
  if (used_ == max_id_) {
    start_reusing<AnyKey>();
    return save_by_reuse(key);
  }
  if (used_ == kLargestId) {
    throw Error("more than " + std::to_string(kLargestId) + " IDs are in use; lower --table");
  }
  const std::size_t last_id = std::min<std::uint64_t>(max_id_, kLargestId);
  nodes_.reach(used_ + 1, last_id + 1);
  const std::size_t room = std::min(nodes_.capacity() - 1, last_id);
  if constexpr (kIsWeighted<AnyKey>) weights_.grow(room + 1);
  room_ = room;
  return save(key);
}

/// Until now nothing was erased, so children precede parents, and the queue is in order of ID.
template <class AnyKey>
void NodeTable::start_reusing() {
  reuse_.grow(used_ + 1);
  queue_end_ = std::size_t{used_} + used_ / 4 + 1;  // The spare room pays for packing.
  queue_.grow(queue_end_ + kVictimsAhead + 1);
  filled_ = true;
  for (std::uint32_t id = 1; id <= used_; ++id) {
    const auto key = key_at<AnyKey>(id);
    reuse_[id].signature = note_signature(key);
    ++reuse_[key.low_id()].parents;
    ++reuse_[key.high_id()].parents;
  }
  for (std::uint32_t id = 1; id <= used_; ++id) {
    if (reuse_[id].parents == 0) enqueue(id);
  }
}

template <class AnyKey>
Handle NodeTable::save_by_reuse(AnyKey key) {
  add_parent(key.low_id());
  add_parent(key.high_id());
  const std::uint32_t id = oldest_orphan();
  if (id == 0) {
    remove_parent(key.low_id());
    remove_parent(key.high_id());
    return Handle::temporary();
  }
  ++front_;
  --orphans_;
  erase<AnyKey>(id);
  enter(id, key);
  ReuseState& state = reuse_[id];
  state.stamp = next_stamp(id);
  state.signature = note_signature(key);
  enqueue(id);
  prefetch_next_victims<AnyKey>();
  return {id, state.stamp};
}

/// The front of the queue is old, and so out of the cache. A victim is asked for well ahead, and
/// halfway to the front so is all that erasing it will touch.
template <class AnyKey>
[[gnu::always_inline]] inline void NodeTable::prefetch_next_victims() const {
  const std::uint32_t far = queue_[front_ + kVictimsAhead];
  __builtin_prefetch(&nodes_[far]);
  __builtin_prefetch(&reuse_[far]);
  if constexpr (kIsWeighted<AnyKey>) __builtin_prefetch(&weights_[far]);
  const std::uint32_t near = queue_[front_ + kVictimsAhead / 2];
  const auto key = key_at<AnyKey>(near);
  __builtin_prefetch(&nodes_[host_of(key)]);
  __builtin_prefetch(&reuse_[key.low_id()].parents);
  __builtin_prefetch(&reuse_[key.high_id()].parents);
  if (nodes_[near].is(kHashed)) index_.prefetch(hash(key));
}

template <class AnyKey>
inline void NodeTable::erase(std::uint32_t id) {
  const auto key = key_at<AnyKey>(id);
  if (nodes_[id].is(kHashed)) {
    index_.erase(hash(key), id);
  } else {
    assert(nodes_[host_of(key)].first_parent == id);
    nodes_[host_of(key)].first_parent = 0;
  }
  remove_parent(key.low_id());
  remove_parent(key.high_id());
}

inline std::uint32_t NodeTable::next_stamp(std::uint32_t id) {
  if (reuse_[id].stamp != last_stamp_) [[likely]]
    return reuse_[id].stamp + 1;
  before_wrap_(id);
  return 0;
}

inline void NodeTable::add_parent(std::uint32_t id) {
  if (id == 0) return;
  if (reuse_[id].parents >= ReuseState::kQueued) dequeue(id);
  ++reuse_[id].parents;
}

inline void NodeTable::remove_parent(std::uint32_t id) {
  assert(id == 0 || (reuse_[id].parents > 0 && reuse_[id].parents < ReuseState::kQueued));
  if (id != 0 && --reuse_[id].parents == 0) enqueue(id);
}

inline void NodeTable::enqueue(std::uint32_t id) {
  if (back_ == queue_end_) [[unlikely]]
    pack_queue();
  reuse_[id].parents = ReuseState::kQueued + back_;
  queue_[back_++] = id;
  ++orphans_;
}

inline void NodeTable::dequeue(std::uint32_t id) {
  const std::size_t place = std::exchange(reuse_[id].parents, 0) - ReuseState::kQueued;
  assert(place >= front_ && place < back_ && queue_[place] == id);
  queue_[place] = 0;
  --orphans_;
  back_ -= place + 1 == back_ ? 1 : 0;
}

/// 0 if there is none.
inline std::uint32_t NodeTable::oldest_orphan() {
  for (; front_ < back_; ++front_) {
    if (queue_[front_] != 0) return queue_[front_];
  }
  return 0;
}

void NodeTable::pack_queue() {
  const std::size_t end = std::exchange(back_, 0);
  orphans_ = 0;
  for (std::size_t at = std::exchange(front_, 0); at < end; ++at) {
    if (queue_[at] != 0) enqueue(queue_[at]);
  }
}

/// The old index is freed first and the new one filled from the nodes, so both are never held.
template <class AnyKey>
void NodeTable::grow_index() {
  constexpr std::size_t kSmallest = 512;
  constexpr std::uint32_t kLookAhead = 16;
  index_.reset(std::min<std::uint64_t>(std::max(4 * index_.size(), kSmallest), max_id_));
  for (std::uint32_t id = 1; id <= used_; ++id) {
    if (id + kLookAhead <= used_ && nodes_[id + kLookAhead].is(kHashed)) {
      index_.prefetch(hash(key_at<AnyKey>(id + kLookAhead)));
    }
    if (nodes_[id].is(kHashed)) index_.insert(hash(key_at<AnyKey>(id)), id);
  }
}

template <class AnyKey>
inline std::uint32_t NodeTable::note_signature(AnyKey key) {
  AnyKey by_function = key;
  by_function.children =
      std::uint64_t{reuse_[key.high_id()].signature} << 32 | reuse_[key.low_id()].signature;
  by_function.depth = key.depth << 1 | key.high_sign();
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

template void NodeTable::enter_hashed(std::uint32_t, Key);
template Handle NodeTable::save_without_room(Key);
template Handle NodeTable::save_by_reuse(Key);
template void NodeTable::enter_hashed(std::uint32_t, WeightedKey);
template Handle NodeTable::save_without_room(WeightedKey);
template Handle NodeTable::save_by_reuse(WeightedKey);

}  // namespace bddstream::detail
