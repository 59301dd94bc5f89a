#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "libsweep/engine/keys.hpp"
#include "libsweep/engine/vectors.hpp"
#include "libsweep/storage/tape.hpp"

namespace bddstream::sweep {

/// Numbers distinct keys from 0, nearly in the order in which they first come. It lives in a work
/// area: first the keys, and then a hash table of their numbers.
template <Width W>
class KeyTable {
 public:
  static std::size_t bytes_for_a_key(W width) {
    return width + tuning::kSlotsForAKey * sizeof(std::uint32_t);
  }

  KeyTable(Pages& area, W width, std::size_t expected_keys) : area_(area), width_(width) {
    resize(expected_keys);
  }

  /// Writes the numbers of up to a batch of keys, which are `stride` bytes apart.
  template <Width Stride>
  void number(const char* keys, std::size_t count, Stride stride, std::uint32_t* numbers) {
    assert(count <= tuning::kBatch);
    for (std::size_t done = 0; done < count;) {
      if (size_ == capacity_) resize(2 * capacity_);
      const std::size_t fitting = std::min<std::size_t>(count - done, capacity_ - size_);
      find_or_add(keys + done * stride, fitting, stride, numbers + done);
      done += fitting;
    }
  }

  [[nodiscard]] const char* keys() const { return keys_ + width_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }

 private:
  [[gnu::always_inline]] static std::uint32_t home_of(const char* key, W width,
                                                      std::uint32_t slots) {
    return std::uint64_t{short_hash_key(key, width, 0)} * slots >> 32;
  }

  /// Neither whether a key is new nor whether its slot is taken can be predicted, so nothing
  /// branches on them. Each key is first put in the next free place, to which an empty slot is
  /// taken to point. Those that meet another key try their next slot in a further round. Slots
  /// count from 1.
  template <Width Stride>
  void find_or_add(const char* keys, std::size_t count, Stride stride, std::uint32_t* numbers) {
    constexpr std::size_t kAhead = tuning::kPrefetchDistance;
    const W width = width_;
    const auto known = [start = keys_, width](std::size_t number) {
      return start + number * width;
    };
    std::uint32_t* const slots = slots_;
    const std::uint32_t slot_count = slot_count_;
    std::array<std::uint32_t, tuning::kBatch + kAhead> homes;
    with_vectors([&] {
      for (std::size_t at = 0; at < count; ++at) {
        homes[at] = home_of(keys + at * stride, width, slot_count);
      }
    });
    std::fill_n(&homes[count], kAhead, 0);
    for (std::size_t at = 0; at < kAhead; ++at) __builtin_prefetch(&slots[homes[at]]);

    std::uint32_t next = size_ + 1;
    std::array<std::uint32_t, tuning::kBatch> waiting;
    std::size_t waiting_count = 0;
    const auto probe = [&](std::uint32_t at, std::uint32_t slot) {
      const char* const key = keys + at * stride;
      copy_key(key, known(next), width);
      const std::uint32_t is_new = slots[slot] == 0 ? 1 : 0;
      const std::uint32_t number = slots[slot] |= next & -is_new;
      next += is_new;
      numbers[at] = number - 1;
      waiting[waiting_count] = at;
      waiting_count += same_key(known(number), key, width) ? 0 : 1;
    };
    for (std::uint32_t at = 0; at < count; ++at) {
      __builtin_prefetch(&slots[homes[at + kAhead]]);
      __builtin_prefetch(known(slots[homes[at + kAhead / 2]]));
      probe(at, homes[at]);
    }
    while (waiting_count > 0) {
      for (const std::uint32_t at : std::span(waiting).first(std::exchange(waiting_count, 0))) {
        probe(at, homes[at] = homes[at] + 1 == slot_count ? 0 : homes[at] + 1);
      }
    }
    size_ = next - 1;
  }

  /// Growing is for a part of a level that got far more than its share, which is very rare.
  void resize(std::size_t capacity) {
    capacity_ = std::max<std::size_t>(capacity, 1);
    slot_count_ = capacity_ * tuning::kSlotsForAKey;
    keys_ = area_of<char>(area_, (capacity_ + 1) * bytes_for_a_key(width_)).data();
    slots_ = reinterpret_cast<std::uint32_t*>(keys_ + (capacity_ + 1) * width_);
    std::fill_n(slots_, slot_count_, 0);
    for (std::uint32_t number = 1; number <= size_; ++number) {
      std::size_t slot = home_of(keys_ + number * width_, width_, slot_count_);
      while (slots_[slot] != 0) slot = (slot + 1) % slot_count_;
      slots_[slot] = number;
    }
  }

  Pages& area_;
  W width_;
  char* keys_ = nullptr;
  std::uint32_t* slots_ = nullptr;
  std::size_t capacity_ = 0;
  std::size_t slot_count_ = 0;
  std::uint32_t size_ = 0;
};

/// How arrivals are cut down to what one table holds, as in a partitioned hash join.
struct Split {
  /// All but sure to bound the distinct keys. It falls with each split even where the arrivals do
  /// not, as when most have the same key.
  std::uint64_t most_keys = UINT64_MAX;
  unsigned depth = 0;

  /// 1 if the arrivals need no splitting.
  std::size_t count_parts(const Store& store, std::uint64_t arrivals, std::size_t bytes_for_a_key) {
    most_keys = std::min(most_keys, arrivals);
    const std::size_t capacity = std::clamp<std::size_t>(store.partition_bytes() / bytes_for_a_key,
                                                         2, tuning::kLargestTable());
    if (most_keys < capacity) return 1;
    most_keys += most_keys / 8;
    return std::min(most_keys / capacity + 1, store.most_parts());
  }

  [[nodiscard]] Split one_of(std::size_t parts) const { return {most_keys / parts, depth + 1}; }

  /// Uses up `sources`, whose items start with their keys. Tells `note` where each batch of items
  /// went.
  template <Width W, Width Stride, class Note>
  std::vector<RawTape> deal(std::span<RawTape> sources, W width, Stride stride, std::size_t count,
                            Note note) const {
    std::vector<RawTape> parts;
    while (parts.size() < count) parts.emplace_back(sources[0].store(), stride);
    const auto seed = static_cast<std::uint32_t>(detail::hash_words(depth + 1) >> 32);
    const auto deal_batch = [&, tapes = parts.data()](const char* items, std::size_t size) {
      std::array<Route, tuning::kBatch> routes;
      with_vectors([&, seed, parts = static_cast<std::uint32_t>(count)] {
        for (std::size_t at = 0; at < size; ++at) {
          const std::uint32_t hash = short_hash_key(items + at * stride, width, seed);
          routes[at] = static_cast<Route>((hash >> 16) * parts >> 16);
        }
      });
      push_along(std::span(routes).first(size), items, stride, tapes);
      note(std::span<const Route>(routes).first(size));
    };
    for (RawTape& source : sources) drain_items(std::move(source), tuning::kBatch, deal_batch);
    for (RawTape& part : parts) part.park();
    return parts;
  }

  /// The arguments are copies, which the bytes written cannot alias, so they stay in registers.
  template <Width Stride>
  static void push_along(std::span<const Route> routes, const char* item, Stride stride,
                         RawTape* tapes) {
    for (const Route route : routes) {
      copy_key(item, tapes[static_cast<std::size_t>(route)].push_item(stride), stride);
      item += stride;
    }
  }
};

}  // namespace bddstream::sweep
