#include "libproblem/folder/slices.hpp"

#include <algorithm>
#include <bit>

#include "libproblem/network/evaluation.hpp"

namespace bddstream::folder {

using network::Cube;

namespace {

/// The shared size of `roots` within `region`, if building them takes no more than `bytes`.
std::optional<std::size_t> size_within(const network::Network& network,
                                       std::span<const network::Signal> roots, const Cube& region,
                                       std::size_t bytes) {
  const network::Network part = cofactor(network, roots, region);
  network::Evaluation evaluation(part, sbdd::Manager(part.variables));
  if (!evaluation.run({.headroom = network::headroom_beside(bytes), .yield_to_tables = false}))
    return {};
  return evaluation.manager().live_nodes();
}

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

std::uint64_t choose_slice_count(const network::Network& network,
                                 std::span<const network::Signal> roots, const Overflow& overflow,
                                 std::size_t bytes) {
  constexpr Level kMostLevels = 10;
  constexpr std::size_t kMostRepetition = 16;
  // Mixed zeros and ones: all of either would switch much of a typical circuit off.
  constexpr std::array<std::uint64_t, 2> kSamples = {0b1101101101, 0b1011010111};

  for (Level levels = 2; levels <= std::min(kMostLevels, network.variables); levels += 2) {
    const std::uint64_t count = std::uint64_t{1} << levels;
    bool fits = true;
    for (const std::uint64_t sample : kSamples) {
      const Cube region = slice_region(sample >> (kMostLevels - levels), count);
      const auto share = size_within(network, overflow.waiting, region, bytes);
      if (share && *share * count > kMostRepetition * overflow.nodes) return 0;
      fits = share && size_within(network, roots, region, bytes);
      if (!fits) break;
    }
    if (fits) return count;
  }
  return 0;
}

}  // namespace bddstream::folder
