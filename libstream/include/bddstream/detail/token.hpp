#pragma once

#include <cassert>
#include <cstdint>

namespace bddstream::detail {

/// The unit that the codecs turn into bytes and back: two bits of kind under an ID. A token's sign
/// is the '~' in front of it, and so is relative to its parent.
using Token = std::uint32_t;

inline constexpr std::uint32_t kLargestId = 1'000'000'000;

static_assert(kLargestId < 1U << 30);

namespace token {

inline constexpr Token kOpen = 2;
inline constexpr Token kOpenNot = 6;
inline constexpr Token kClose = 3;  ///< With no ID.

inline constexpr Token kEnd = 10;         ///< '.'
inline constexpr Token kPartial = 14;     ///< '?'
inline constexpr Token kEndOfBatch = 18;  ///< Never in a stream: it spares readers a bounds check.

/// From here on, the tokens of an opening bracket's kind are parts of weights: see
/// weight_tokens.hpp.
inline constexpr Token kFirstWeight = 0xF0000000 | kOpen;

/// A reader peeks this far past its token, so as many words follow a batch.
inline constexpr int kLookAhead = 48;

constexpr Token open(bool sign) {
  return sign ? kOpenNot : kOpen;
}
constexpr Token close(std::uint32_t id) {
  assert(id <= kLargestId);
  return id << 2 | kClose;
}
constexpr Token reference(std::uint32_t id, bool sign) {
  assert(id <= kLargestId);
  return id << 2 | static_cast<Token>(sign);
}

/// "[MAXID]", which may stand between any two others. It has the kind of an opening bracket, and
/// the numbers that are left above those tokens.
constexpr Token raise(std::uint32_t max_id) {
  return kEndOfBatch + ((max_id + 1) << 2);
}
constexpr bool is_raise(Token token) {
  return (token & 3) == kOpen && token > kEndOfBatch && token < kFirstWeight;
}
constexpr std::uint32_t raised_max_id(Token token) {
  return ((token - kEndOfBatch) >> 2) - 1;
}

static_assert(raise(kLargestId) < kFirstWeight);

constexpr bool is_weight(Token token) {
  return (token & kFirstWeight) == kFirstWeight && (token & 1) == 0;
}

constexpr bool is_reference(Token token) {
  return (token & 2) == 0;
}
constexpr bool is_plain_reference(Token token) {
  return (token & 3) == 0;
}
constexpr bool is_open(Token token) {
  return (token | (kOpenNot ^ kOpen)) == kOpenNot;
}
constexpr bool is_close(Token token) {
  return (token & 3) == kClose;
}
constexpr bool is_mark(Token token) {
  return token == kEnd || token == kPartial;
}
constexpr bool has_not(Token token) {
  return ((token & 3) == 1) != (token == kOpenNot);
}

/// Of a reference or a closing bracket.
constexpr std::uint32_t id(Token token) {
  return token >> 2;
}

}  // namespace token
}  // namespace bddstream::detail
