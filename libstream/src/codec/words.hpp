#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace bddstream::detail {

static_assert(std::endian::native == std::endian::little,
              "the codecs handle bytes eight at a time");

inline std::uint64_t load_word(const char* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// At least 57 bits, from any bit on.
inline std::uint64_t load_bits(const char* bytes, std::size_t position) {
  return load_word(bytes + position / 8) >> position % 8;
}

inline void store_word(char* bytes, std::uint64_t word) {
  std::memcpy(bytes, &word, sizeof word);
}

constexpr std::uint64_t in_every_byte(std::uint8_t byte) {
  return 0x0101010101010101 * std::uint64_t{byte};
}

}  // namespace bddstream::detail
