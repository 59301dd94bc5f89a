#include <doctest/doctest.h>

#include <cmath>
#include <set>

#include "libsbdd/src/operation_cache.hpp"
#include "support.hpp"

namespace bddstream::sbdd::test {

TEST_CASE("the cache spreads keys that differ only in attributes or in where a constant stands") {
  using Cache = OperationCache<std::uint32_t>;
  constexpr std::uint32_t kSlots = 1 << 16;
  std::set<std::uint32_t> slots;
  double keys = 0;
  // 20 nodes with input and output inverters, and both constants.
  std::vector<std::uint32_t> edges{0, 1};
  for (std::uint32_t edge = 4; edge < 84; ++edge) edges.push_back(edge);
  for (std::uint32_t f = 400; f < 408; ++f) {
    for (const std::uint32_t g : edges) {
      for (const std::uint32_t h : edges) {
        slots.insert(Cache::key(Operation::ite, f, g, h).hash % kSlots);
        ++keys;
      }
    }
  }
  const double by_chance = kSlots * (1 - std::exp(-keys / kSlots));
  CHECK(static_cast<double>(slots.size()) > 0.97 * by_chance);
}

TEST_CASE("the cache keeps operations apart, also after it has grown") {
  using Cache = OperationCache<std::uint32_t>;
  Cache cache;
  cache.begin();
  for (std::uint32_t f = 2; f < 500; ++f) {
    cache.store(Cache::key(Operation::ite, f, 6, 8), f);
    if (f % 100 == 0) cache.grow();
    REQUIRE(cache.find(Cache::key(Operation::ite, f, 6, 8)) != nullptr);
    CHECK(*cache.find(Cache::key(Operation::ite, f, 6, 8)) == f);
    CHECK(cache.find(Cache::key(Operation::and_exists, f, 6, 8)) == nullptr);
  }
}

}  // namespace bddstream::sbdd::test
