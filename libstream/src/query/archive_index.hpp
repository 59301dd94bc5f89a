#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "bddstream/archive.hpp"
#include "bddstream/detail/hash.hpp"
#include "bddstream/page_array.hpp"

namespace bddstream::detail {

/// Finds the nodes of an Archive by their children. It is exact while it can grow, and after that
/// new nodes push old ones out. Slots hold the whole hash, so that neither a miss nor growing
/// touches the archive, which may be on disk.
class ArchiveIndex {
 public:
  ArchiveIndex(Archive& archive, std::size_t memory)
      : archive_(archive), most_(std::max(memory / sizeof(Slot), kProbesWhenFull)) {
    clear();
  }

  Edge find_or_add(Level level, Edge low, Edge high) {
    if (low == high) return low;
    if (low.sign()) return ~find_or_add(level, ~low, ~high);
    const std::uint64_t hash = hash_words(level, low.bits(), high.bits());
    std::size_t place = home(hash);
    for (std::size_t probes = 1; !slots_[place].node.is_constant(); ++probes) {
      const Slot& slot = slots_[place];
      if (slot.hash == hash && slot.node.level() == level) {
        const Cofactors children = archive_.cofactors(slot.node);
        if (children.low == low && children.high == high) return slot.node;
      }
      if (probes == kProbesWhenFull && added_ > size_ / 4 * 3) {
        place = oldest_from(home(hash));
        break;
      }
      place = after(place);
    }
    const Edge node = archive_.add(level, low, high);
    slots_[place] = {hash, node};
    if (++added_ > size_ / 2 && size_ < most_) grow();
    return node;
  }

  void clear() {
    // Halves of the largest size, so that the last step of growth needs only half as much again.
    for (halvings_ = 0; most_ >> halvings_ > 2048;) ++halvings_;
    size_ = most_ >> halvings_;
    added_ = 0;
    slots_.reset(size_);
  }

 private:
  static constexpr std::size_t kProbesWhenFull = 8;

  struct Slot {
    std::uint64_t hash;
    Edge node;
  };

  [[nodiscard]] std::size_t home(std::uint64_t hash) const {
    return static_cast<unsigned __int128>(hash) * size_ >> 64;
  }
  [[nodiscard]] std::size_t after(std::size_t place) const {
    return place + 1 == size_ ? 0 : place + 1;
  }

  [[nodiscard]] std::size_t oldest_from(std::size_t place) const {
    std::size_t oldest = place;
    for (std::size_t probes = 1; probes < kProbesWhenFull; ++probes) {
      place = after(place);
      if (slots_[place].node.index() < slots_[oldest].node.index()) oldest = place;
    }
    return oldest;
  }

  void grow() {
    PageArray<Slot> old(most_ >> (halvings_ - 1));
    std::swap(old, slots_);
    const std::size_t old_size = std::exchange(size_, most_ >> --halvings_);
    for (std::size_t i = 0; i < old_size; ++i) {
      if (old[i].node.is_constant()) continue;
      std::size_t place = home(old[i].hash);
      while (!slots_[place].node.is_constant()) place = after(place);
      slots_[place] = old[i];
    }
  }

  Archive& archive_;
  PageArray<Slot> slots_;
  std::size_t most_;
  int halvings_ = 0;
  std::size_t size_ = 0;
  std::size_t added_ = 0;
};

}  // namespace bddstream::detail
