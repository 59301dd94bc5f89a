#pragma once

#include <cstdint>

namespace bddstream::detail {

/// The first stage of hash_words. It is enough for operands of 32 bits, where every cycle counts.
constexpr std::uint64_t hash_halves(std::uint64_t a, std::uint64_t b, std::uint64_t c = 0) {
  return a * 0x9E3779B97F4A7C15 + b * 0xC2B2AE3D27D4EB4F + c * 0xD6E8FEB86659FD93;
}

/// The mixer of every hash table. Take a slot from the high half of the result. For a longer key,
/// pass the hash so far as `a`.
///
/// Every bit of every operand reaches that half, each operand by its own odd multiplier. So edges
/// that differ only in an attribute bit part ways, and so do triples that have the same constant in
/// different places: the two collisions that cost H-BDD a factor of 3,000.
constexpr std::uint64_t hash_words(std::uint64_t a, std::uint64_t b = 0, std::uint64_t c = 0) {
  const std::uint64_t sum = hash_halves(a, b, c);
  return (sum ^ (sum >> 32)) * 0xFF51AFD7ED558CCD;
}

}  // namespace bddstream::detail
