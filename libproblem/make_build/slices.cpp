#include "libproblem/make_build/slices.hpp"

#include <algorithm>
#include <bit>

namespace bddstream::make_build {

using network::Cube;

namespace {

/// The values of a region's levels, as a binary number whose highest bit is level 1.
struct Prefix {
  std::uint64_t bits;
  Level levels;
};

Prefix prefix_of(std::uint64_t index, std::uint64_t count) {
  const Level levels = std::bit_width(count - 1);
  const std::uint64_t narrow_regions = 2 * count - (std::uint64_t{1} << levels);
  if (index < narrow_regions) return {index, levels};
  return {index - narrow_regions / 2, levels - 1};
}

}  // namespace

Cube slice_region(std::uint64_t index, std::uint64_t count) {
  const auto [bits, levels] = prefix_of(index, count);
  Cube region;
  for (Level level = 1; level <= levels; ++level) {
    region.push_back({level, (bits >> (levels - level) & 1) != 0});
  }
  return region;
}

std::optional<FunctionSlice> function_slice(std::span<const Level> support, std::uint64_t index,
                                            std::uint64_t count) {
  const auto is_outside = [&](Level level) { return !std::ranges::binary_search(support, level); };
  Prefix outside = prefix_of(0, count);
  for (Level level = 1; level <= outside.levels; ++level) {
    outside.bits = outside.bits << 1 | (is_outside(level) ? 1 : 0);
  }
  const auto has_slice = [&](std::uint64_t region) {
    const Prefix prefix = prefix_of(region, count);
    return (prefix.bits << (outside.levels - prefix.levels) & outside.bits) == 0;
  };
  if (!has_slice(index)) return std::nullopt;

  FunctionSlice slice = {slice_region(index, count)};
  std::erase_if(slice.region,
                [&](network::Assignment literal) { return is_outside(literal.variable); });
  for (std::uint64_t other = 0; other < count; ++other) {
    if (!has_slice(other)) continue;
    ++slice.count;
    if (other < index) ++slice.index;
  }
  return slice;
}

}  // namespace bddstream::make_build
