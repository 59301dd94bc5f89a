#include "text_encoder.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>

#include "words.hpp"

namespace bddstream::detail {
namespace {

constexpr std::size_t kLongestId = 10;

/// What stands before a token's number, or is all of a token that has none.
struct Spelling {
  std::array<char, 2> prefix;
  std::uint8_t length;
  bool has_number;
};

/// By the token's kind, whether its ID is more than 0, and whether a number came just before.
constexpr auto kSpellings = [] {
  std::array<Spelling, 16> table{};
  for (std::size_t index = 0; index < table.size(); ++index) {
    const bool positive = (index & 4) != 0;
    const bool after_number = (index & 8) != 0;
    table[index] = std::array{
        Spelling{{' '}, after_number, true},
        Spelling{{'~'}, 1, true},
        positive ? Spelling{{'~', '('}, 2, false} : Spelling{{'('}, 1, false},
        positive ? Spelling{{')', ':'}, 2, true} : Spelling{{')'}, 1, false},
    }[index & 3];
  }
  return table;
}();

/// The four decimal digits of each number, a byte each, the first in the lowest byte.
constexpr auto kFourDigits = [] {
  std::array<std::uint32_t, 10'000> table{};
  for (std::uint32_t n = 0; n < table.size(); ++n) {
    table[n] = n / 1000 | n / 100 % 10 << 8 | n / 10 % 10 << 16 | n % 10 << 24;
  }
  return table;
}();

/// Returns the number of digits.
std::size_t put_number(std::uint32_t number, char* out) {
  if (number >= 100'000'000) [[unlikely]]
    return std::to_chars(out, out + kLongestId, number).ptr - out;
  const std::uint64_t digits =
      kFourDigits[number / 10'000] | std::uint64_t{kFourDigits[number % 10'000]} << 32;
  const int leading_zeros = std::countr_zero(digits | std::uint64_t{1} << 56) / 8;
  store_word(out, (digits | in_every_byte('0')) >> 8 * leading_zeros);
  return 8 - leading_zeros;
}

}  // namespace

std::string TextEncoder::start(const std::string& header_lines, std::uint64_t max_id) {
  return header_lines + std::to_string(max_id) + '\n';
}

/// The kinds of token follow no pattern that a processor could predict, so there is no branch on
/// them: every token has its number formatted, and `out` moves only over what belongs.
char* TextEncoder::put(std::span<const Token> tokens, char* out) {
  std::size_t after_number = after_number_ ? 8 : 0;
  for (const Token token : tokens) {
    const std::uint32_t id = token::id(token);
    const Spelling& spelling = kSpellings[(token & 3) | (id != 0 ? 4 : 0) | after_number];
    std::memcpy(out, &spelling, sizeof spelling);
    out += spelling.length;
    out += put_number(id, out) * spelling.has_number;
    after_number =
        8 * static_cast<std::size_t>(kSpellings[(token & 3) | (id != 0 ? 4 : 0)].has_number);
  }
  after_number_ = after_number != 0;
  return out;
}

char* TextEncoder::put_with_weights(std::span<const Token> tokens, char* out) {
  for (auto next = tokens.begin(); next != tokens.end(); ++next) {
    const auto plain = std::exchange(next, std::find_if(next, tokens.end(), token::is_weight));
    out = put({plain, next}, out);
    if (next == tokens.end()) break;
    if (const auto weight = weight_.add(*next)) out = put_weight(*weight, out);
  }
  return out;
}

char* TextEncoder::put_weight(Int128 weight, char* out) {
  *out++ = weight < 0 ? '-' : '+';
  after_number_ = true;
  const Int128 size = magnitude(weight);
  if (size <= UINT32_MAX) return out + put_number(static_cast<std::uint32_t>(size), out);
  return std::ranges::copy(format_int128(size), out).out;
}

char* TextEncoder::put(const BracketRun& run, char* out) {
  if (run.first == token::kOpenNot) *out++ = '~';
  *out++ = token::is_open(run.first) ? '(' : ')';
  *out++ = '=';
  out += put_number(run.length, out);
  after_number_ = false;
  // The run's own ')' carries the ID of its last bracket.
  const Token closer = token::is_close(run.last) ? run.last : token::kClose;
  return put(std::span(&closer, 1), out);
}

char* TextEncoder::raise(std::uint32_t max_id, char* out) {
  *out++ = '[';
  out += put_number(max_id, out);
  *out++ = ']';
  after_number_ = false;
  return out;
}

char* TextEncoder::end(Token mark, char* out) {
  *out++ = mark == token::kEnd ? '.' : '?';
  *out++ = '\n';
  return out;
}

}  // namespace bddstream::detail
