#pragma once

#include <cstdint>

#include "bddstream/detail/scoped_value.hpp"

// Many paths are taken only by large inputs: a walk hands over to a sweep, an array goes to disk, a
// level is split. Tests shrink the thresholds that guard those paths, so that cases small enough
// for brute force take them too. The idea is that of CaDiCaL's model-based tester, which draws the
// solver's options at random.
namespace bddstream::detail {

/// Zero leaves all thresholds as they are, 1 makes each as small as it may be, and any other seed
/// draws each at random. A process starts with the value of BDDSTREAM_TEST_THRESHOLDS.
extern std::uint64_t threshold_seed;

/// How often the present seed doubles the least value of the threshold with this key.
unsigned threshold_doublings(std::uint64_t key);

/// A constant of a `tuning.hpp` that decides which path the work takes. Reading it costs one load
/// and one predictable branch, so a loop over nodes reads it beforehand.
template <class Number>
class Threshold {
 public:
  /// Tests get `usual`, or `least` times a power of two, so the code must be right for all of
  /// those. The line tells apart thresholds whose values are the same.
  constexpr Threshold(Number usual, Number least, unsigned line = __builtin_LINE())
      : usual_(usual), least_(least), line_(line) {}

  [[nodiscard]] Number operator()() const {
    if (threshold_seed == 0) [[likely]] {
      return usual_;
    }
    return drawn();
  }

  operator Number() const { return (*this)(); }

 private:
  [[nodiscard, gnu::cold, gnu::noinline]] Number drawn() const {
    Number value = least_;
    unsigned doublings = threshold_doublings(line_ + (static_cast<std::uint64_t>(least_) << 16));
    for (; doublings > 0; --doublings) {
      if (value >= usual_ / 2) return usual_;
      value = value == 0 ? 1 : value * 2;
    }
    return value;
  }

  Number usual_;
  Number least_;
  unsigned line_;
};

/// Shrinks the thresholds of the whole process while it lives. Make it before the objects under
/// test, and while no other thread works.
struct ShrunkThresholds : ScopedValue<std::uint64_t> {
  explicit ShrunkThresholds(std::uint64_t seed) : ScopedValue(threshold_seed, seed) {}
};

}  // namespace bddstream::detail
