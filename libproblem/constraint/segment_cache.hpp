#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "bddstream/handle.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/page_array.hpp"
#include "libproblem/constraint/path.hpp"

namespace bddstream::constraint {

/// A few steps of a path, all of whose side branches are false, and what lies below them.
struct Segment {
  /// A segment starts at a multiple of this, and so lies in one word of a path.
  static constexpr Var kLength = 16;
  static constexpr Var start_before(Var end) { return (end - 1) / kLength * kLength; }

  Segment() = default;
  Segment(PathView path, Var end, Handle result) : below(result) {
    const Var start = start_before(end);
    const Word values = path.words[start / 64] >> start % 64 & ((Word{1} << (end - start)) - 1);
    steps = Word{end} << 32 | values;
  }
  bool operator==(const Segment&) const = default;

  Word steps = 0;  ///< Where they end, which is never 0, and their values.
  Handle below;
};

/// The functions of recent segments. Sparse solutions share their last steps with many others, and
/// the writer's table would find those one node, and one wait for memory, at a time.
class SegmentCache {
 public:
  explicit SegmentCache(std::size_t most_bytes) : most_bytes_(most_bytes) {}

  [[nodiscard]] std::optional<Handle> find(const Segment& segment) const {
    const Entry& entry = entries_[slot_of(segment)];
    return entry.segment == segment ? std::optional(entry.function) : std::nullopt;
  }

  void insert(const Segment& segment, Handle function) {
    if (++inserts_ == size_) grow();
    entries_[slot_of(segment)] = {segment, function};
  }

  void clear() { std::fill_n(entries_.data(), size_, Entry{}); }

 private:
  struct Entry {
    Segment segment;
    Handle function;
  };

  [[nodiscard]] std::size_t slot_of(const Segment& segment) const {
    return mix(mix(0, segment.steps), segment.below.bits()) >> 32 & (size_ - 1);
  }

  /// Each entry is copied to both of the slots that its hash may now select.
  void grow() {
    if (2 * entries_.bytes() > std::min(most_bytes_, budget::available())) return;
    entries_.grow(2 * size_);
    std::copy_n(entries_.data(), size_, entries_.data() + size_);
    size_ *= 2;
  }

  std::size_t most_bytes_;
  std::size_t size_ = 128;
  std::uint64_t inserts_ = 0;
  PageArray<Entry> entries_{size_};
};

}  // namespace bddstream::constraint
