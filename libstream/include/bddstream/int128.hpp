#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace bddstream {

/// The weights and values of number streams, in units of 1 / Header::denominator. The least value
/// of the type is never used, so every one can be negated.
using Int128 = __int128_t;

inline constexpr Int128 kLargestInt128 = ~__uint128_t{0} >> 1;

/// Throws the Error for a number that needs more than 127 bits beside its sign.
[[noreturn]] void refuse_overflow();

inline Int128 checked_add(Int128 a, Int128 b) {
  Int128 sum = 0;
  if (__builtin_add_overflow(a, b, &sum) || sum < -kLargestInt128) refuse_overflow();
  return sum;
}

inline Int128 checked_multiply(Int128 a, Int128 b) {
  Int128 product = 0;
  if (__builtin_mul_overflow(a, b, &product) || product < -kLargestInt128) refuse_overflow();
  return product;
}

constexpr Int128 magnitude(Int128 number) {
  return number < 0 ? -number : number;
}

Int128 greatest_common_divisor(Int128 a, Int128 b);
/// Of two positive numbers.
Int128 least_common_multiple(Int128 a, Int128 b);

std::string format_int128(Int128 number);

/// Decimal digits with no sign. Nothing for any other text, or above kLargestInt128.
std::optional<Int128> parse_int128(std::string_view digits);

}  // namespace bddstream
