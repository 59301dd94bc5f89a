#pragma once

#include <zlib.h>

#include <array>
#include <cstdint>
#include <string_view>

#include "bddstream/detail/token.hpp"

/// The constants of grammar/binary.md.
namespace bddstream::detail::binary {

inline constexpr std::string_view kMagic =
    "\x89"
    "BDD";
inline constexpr char kVersion = 1;

/// The codes of a group's operations come first, and then their fields.
inline constexpr std::uint32_t kGroupOperations = 8;
inline constexpr int kOpcodeBits = 4;
inline constexpr int kGroupCodeBits = kGroupOperations * kOpcodeBits;

/// A checksum follows each block.
inline constexpr std::uint32_t kBlockGroups = 256;
inline constexpr std::uint32_t kBlockOperations = kBlockGroups * kGroupOperations;

inline constexpr int kChecksumBytes = 4;
inline constexpr int kRunBits = 22;
inline constexpr int kWideIdBits = 30;

/// A weight starts with its sign and the number of bits in its magnitude.
inline constexpr int kWeightHeadBits = 8;
/// The codecs move a magnitude in pieces of this many bits.
inline constexpr unsigned kWeightPieceBits = 32;

/// Those from 12 to 14 have an ID as wide as the highest so far.
enum Opcode : std::uint32_t {
  kFalse = 0,
  kTrue = 1,
  kOpen = 2,
  kOpenNot = 3,
  kClose = 4,
  kCloseNext = 5,
  kCloseWide = 6,
  kOpenRun = 7,
  kCloseRun = 8,
  kEnd = 9,
  kPartial = 10,
  kRaise = 11,
  kReference = 12,
  kReferenceNot = 13,
  kCloseReused = 14,
  kWeight = 15,  ///< Only in a number stream.
};

inline constexpr std::uint8_t kUnusual = 0x80;

/// The token of each opcode before its ID is added, or kUnusual if there is more to it than that.
inline constexpr auto kTokenOfOpcode = [] {
  std::array<std::uint8_t, 16> tokens{};
  tokens.fill(kUnusual);
  tokens[kFalse] = tokens[kReference] = token::reference(0, false);
  tokens[kTrue] = tokens[kReferenceNot] = token::reference(0, true);
  tokens[kOpen] = token::kOpen;
  tokens[kOpenNot] = token::kOpenNot;
  tokens[kClose] = tokens[kCloseNext] = tokens[kCloseReused] = token::kClose;
  return tokens;
}();

constexpr bool is_usual(std::uint32_t opcode) {
  return kTokenOfOpcode[opcode] != kUnusual;
}

/// All ones if a usual opcode has an ID.
constexpr std::uint32_t id_mask(std::uint32_t opcode) {
  return -(opcode / 8);
}

/// By the token's kind, whether its ID is more than 0, and whether it is the next unused one.
inline constexpr std::array<std::uint8_t, 16> kOpcodeOfToken = {
    kFalse, kTrue, kOpen, kClose, kReference, kReferenceNot, kOpenNot, kCloseReused,
    kFalse, kTrue, kOpen, kClose, kReference, kReferenceNot, kOpenNot, kCloseNext,
};

inline std::uint32_t extend_checksum(std::uint32_t checksum, const char* begin, const char* end) {
  return crc32_z(checksum, reinterpret_cast<const Bytef*>(begin), end - begin);
}

}  // namespace bddstream::detail::binary
