#include "bddstream/int128.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/text.hpp"

namespace bddstream {

void refuse_overflow() {
  throw Error(
      "a value, or the difference of two, needs more than the limit of 127 bits over the common "
      "denominator");
}

Int128 greatest_common_divisor(Int128 a, Int128 b) {
  while (b != 0) a = std::exchange(b, a % b);
  return magnitude(a);
}

Int128 least_common_multiple(Int128 a, Int128 b) {
  return checked_multiply(a / greatest_common_divisor(a, b), b);
}

std::string format_int128(Int128 number) {
  if (magnitude(number) <= INT64_MAX) return std::to_string(static_cast<std::int64_t>(number));
  std::string text;
  for (Int128 rest = magnitude(number); rest > 0; rest /= 10) {
    text += static_cast<char>('0' + rest % 10);
  }
  if (number < 0) text += '-';
  std::ranges::reverse(text);
  return text;
}

std::optional<Int128> parse_int128(std::string_view digits) {
  if (digits.empty()) return {};
  Int128 number = 0;
  for (const char digit : digits) {
    if (!is_digit(digit) || number > kLargestInt128 / 10) return {};
    if (__builtin_add_overflow(number * 10, digit - '0', &number)) return {};
  }
  return number;
}

}  // namespace bddstream
