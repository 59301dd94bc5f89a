#pragma once

#include <cstdint>
#include <optional>

#include "bddstream/detail/hash.hpp"
#include "bddstream/detail/lossy_cache.hpp"
#include "bddstream/handle.hpp"
#include "libproblem/constraints/search/path.hpp"

namespace bddstream::solve {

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
  explicit SegmentCache(std::size_t most_bytes) : entries_(most_bytes) {}

  [[nodiscard]] std::optional<Handle> find(const Segment& segment) const {
    const Entry& entry = entries_.at(hash_of(segment));
    return entry.segment == segment ? std::optional(entry.function) : std::nullopt;
  }

  void insert(const Segment& segment, Handle function) {
    entries_.insert(hash_of(segment), {segment, function});
  }

  void clear() { entries_.clear(); }

 private:
  struct Entry {
    Segment segment;
    Handle function;
  };

  static std::uint64_t hash_of(const Segment& segment) {
    return detail::hash_words(segment.steps, segment.below.bits()) >> 32;
  }

  detail::LossyCache<Entry> entries_;
};

}  // namespace bddstream::solve
