#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace bddstream::graphs {

/// The values that a degree, a number of edges or a number of parts may have.
class NumberSet {
 public:
  static constexpr std::uint32_t kUnbounded = UINT32_MAX;

  /// Every number.
  NumberSet() : NumberSet(0, kUnbounded) {}
  /// From `least` to `most`, both included.
  NumberSet(std::uint32_t least, std::uint32_t most) { add(least, most); }
  static NumberSet none() { return {1, 0}; }

  void add(std::uint32_t least, std::uint32_t most);
  NumberSet operator&(const NumberSet& other) const;

  [[nodiscard]] bool has_any_of(std::uint32_t least, std::uint32_t most) const {
    return std::ranges::any_of(ranges_, [&](Range range) {
      return std::max(least, range.least) <= std::min(most, range.most);
    });
  }
  [[nodiscard]] bool has_all_of(std::uint32_t least, std::uint32_t most) const {
    return std::ranges::any_of(
        ranges_, [&](Range range) { return range.least <= least && most <= range.most; });
  }
  [[nodiscard]] bool has(std::uint32_t number) const { return has_any_of(number, number); }
  [[nodiscard]] bool is_everything() const { return has_all_of(0, kUnbounded); }

  /// The greatest member, or 0 if there is none.
  [[nodiscard]] std::uint32_t most() const { return ranges_.empty() ? 0 : ranges_.back().most; }

  /// From this number on, either all numbers are members or none is.
  [[nodiscard]] std::uint32_t horizon() const {
    return most() == kUnbounded ? ranges_.back().least : most() + 1;
  }

 private:
  struct Range {
    std::uint32_t least;
    std::uint32_t most;
  };

  std::vector<Range> ranges_;  // They ascend, with a gap between each two.
};

}  // namespace bddstream::graphs
