#pragma once

#include <zlib.h>

#include <cstdint>
#include <string_view>

/// The constants of grammar/binary.md.
namespace bddstream::detail::binary {

inline constexpr std::string_view kMagic =
    "\x89"
    "BDD";
inline constexpr char kVersion = 1;

/// A checksum follows every so many operations.
inline constexpr std::uint32_t kBlockOperations = 2048;

inline constexpr int kOpcodeBits = 4;
inline constexpr int kChecksumBytes = 4;
inline constexpr int kRunBits = 22;
inline constexpr int kWideIdBits = 30;

/// Those from 12 up are followed by an ID as wide as the highest so far.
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
  kReference = 12,
  kReferenceNot = 13,
  kCloseReused = 14,
};

inline std::uint32_t extend_checksum(std::uint32_t checksum, const char* begin, const char* end) {
  return crc32_z(checksum, reinterpret_cast<const Bytef*>(begin), end - begin);
}

}  // namespace bddstream::detail::binary
