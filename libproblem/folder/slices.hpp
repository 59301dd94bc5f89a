#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "libproblem/network/network.hpp"

namespace bddstream::folder {

inline constexpr std::uint64_t kMostSlices = 16'384;

/// Region `index`, from 0, of `count` that cover the assignments in order. Each is a cube of the
/// top levels: if `count` is no power of two, the last ones fix one level less.
network::Cube slice_region(std::uint64_t index, std::uint64_t count);

/// A region as one function sees it.
struct FunctionSlice {
  network::Cube region;  ///< Of the function's own levels.
  std::uint64_t index = 1;
  std::uint64_t count = 0;
};

/// A function is the same in regions that differ only in levels outside its support, so only the
/// first of those has a slice of it.
std::optional<FunctionSlice> function_slice(std::span<const Level> support, std::uint64_t index,
                                            std::uint64_t count);

/// Where a build in memory had to stop.
struct Overflow {
  std::span<const network::Signal> waiting;  ///< The gates that were built and still needed.
  std::size_t nodes = 0;                     ///< Their shared size.
};

/// How many slices to build `roots` in, with `bytes` for the BDDs of each; 0 if streaming gate by
/// gate is the better way. It tries sample regions: slices win if one fits, and if together they do
/// not repeat much of the work that the whole shares.
std::uint64_t choose_slice_count(const network::Network& network,
                                 std::span<const network::Signal> roots, const Overflow& overflow,
                                 std::size_t bytes);

}  // namespace bddstream::folder
