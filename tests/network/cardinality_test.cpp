#include "bddstream/detail/cardinality.hpp"

#include <doctest/doctest.h>

#include <bit>
#include <cstdint>

namespace bddstream::detail {

TEST_CASE("a cardinality constraint matches counting, for all bounds on up to six operands") {
  for (unsigned n = 0; n <= 6; ++n) {
    for (unsigned bounds = 0; bounds < 64; ++bounds) {
      const unsigned least = bounds / 8;
      const unsigned most = bounds % 8;
      for (unsigned point = 0; point < 1U << n; ++point) {
        const auto choose = [&](std::size_t i, int then, int otherwise) {
          return (point >> i & 1) != 0 ? then : otherwise;
        };
        const unsigned ones = std::popcount(point);
        REQUIRE(cardinality(n, least, most, 0, 1, choose) == (least <= ones && ones <= most));
      }
    }
  }
}

TEST_CASE("a bound near either end takes few decisions") {
  for (const auto& [least, most] : {std::pair(0, 1), {1, 1000}, {999, 1000}, {1, 1}}) {
    int decisions = 0;
    cardinality(1000, least, most, 0, 1, [&](std::size_t, int, int) { return ++decisions; });
    CHECK(decisions <= 2000);
  }
}

}  // namespace bddstream::detail
