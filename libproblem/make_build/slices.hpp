#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "bddstream/header.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::make_build {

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

}  // namespace bddstream::make_build
