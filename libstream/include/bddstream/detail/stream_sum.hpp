#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "bddstream/handle.hpp"
#include "bddstream/int128.hpp"

namespace bddstream {
class Reader;
class Writer;
}  // namespace bddstream

namespace bddstream::detail {

/// The MaxID of a number stream in the memory that gives a Boolean one `table`. A weight doubles
/// the size of an ID in a reader.
constexpr std::uint64_t table_for_numbers(std::uint64_t table) {
  return table / 2;
}

/// The most operands that add_in_one_pass takes.
inline constexpr std::size_t kMostAddends = 4;

/// Drives `writer` through the sum of some streams, each times its factor, as their bytes arrive.
/// A Boolean stream counts as 0 and 1. The sum of two edge-valued nodes does not depend on the
/// weights above them, so this is the walk of Apply with other leaves (Lai and Sastry, DAC 1992).
///
/// In each operand, a bracket depth must stand for the same level as in the result. The walk throws
/// kOutgrown where a sweep had better finish it, and Stopped where a partial operand ends.
Handle add_in_one_pass(std::span<Reader> operands, std::span<const Int128> factors, Writer& writer);

}  // namespace bddstream::detail
