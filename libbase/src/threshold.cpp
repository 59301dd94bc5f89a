#include "bddstream/detail/threshold.hpp"

#include <array>
#include <cstdlib>
#include <limits>

#include "bddstream/detail/hash.hpp"

namespace bddstream::detail {

namespace {

std::uint64_t threshold_seed_of_environment() noexcept {
  const char* text = std::getenv("BDDSTREAM_TEST_THRESHOLDS");
  return text == nullptr ? 0 : std::strtoull(text, nullptr, 10);
}

}  // namespace

std::uint64_t threshold_seed = threshold_seed_of_environment();

unsigned threshold_doublings(std::uint64_t key) {
  // Most draws are small, so that several hand-overs happen in one run. A quarter leave the
  // threshold as it is, since one early hand-over can hide the next.
  constexpr unsigned kToUsual = std::numeric_limits<unsigned>::max();
  constexpr std::array<unsigned, 8> kDoublings{0, 0, 1, 2, 3, 5, kToUsual, kToUsual};
  if (threshold_seed == 1) return 0;
  return kDoublings[(hash_words(threshold_seed, key) >> 32) % kDoublings.size()];
}

}  // namespace bddstream::detail
