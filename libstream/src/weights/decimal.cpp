#include "bddstream/detail/decimal.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/text.hpp"

namespace bddstream::detail {
namespace {

constexpr std::uint64_t kLargestDecimalExponent = 9999;
constexpr std::size_t kLongestNumber = 10000;

std::optional<mpq_class> parse_decimal(std::string_view text) {
  const bool negative = take_minus(text);
  std::int64_t exponent = 0;
  if (const std::size_t e = text.find_first_of("eE"); e != std::string_view::npos) {
    std::string_view power = text.substr(e + 1);
    const bool small = take_minus(power);
    const auto size = parse_unsigned(power);
    if (!size || *size > kLargestDecimalExponent) return std::nullopt;
    exponent = static_cast<std::int64_t>(*size) * (small ? -1 : 1);
    text = text.substr(0, e);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<std::int64_t>(digits.size() - point);
  }
  if (digits.empty() || !std::ranges::all_of(digits, is_digit)) return std::nullopt;

  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, std::abs(exponent));
  mpq_class value(mpz_class(digits, 10));
  if (negative) value = -value;
  return exponent < 0 ? mpq_class(value / scale) : mpq_class(value * scale);
}

/// Without currency signs, with '-' for a typeset minus, and with '\'' for a space between digits.
std::string plain_spelling(std::string_view cell) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kReplacements{
      {{"$", ""},
       {"\u20AC", ""},
       {"\u00A3", ""},
       {"\u00A5", ""},
       {"\u2212", "-"},
       {"\u00A0", "'"},
       {"\u202F", "'"},
       {"\u2019", "'"}}};
  std::string text;
  while (!cell.empty()) {
    const auto* found = std::ranges::find_if(
        kReplacements, [&](const auto& pair) { return cell.starts_with(pair.first); });
    text += found != kReplacements.end() ? found->second : cell.substr(0, 1);
    cell.remove_prefix(found != kReplacements.end() ? found->first.size() : 1);
  }
  text.erase(0, text.find_first_not_of(" '"));
  text.erase(text.find_last_not_of(" '") + 1);
  return text;
}

/// Whether the character at `at` can separate thousands: it has three digits after it, and before
/// it one to three that are not a leading zero.
bool separates_thousands(std::string_view text, std::size_t at) {
  const auto digits = [](auto first, auto last) {
    return std::find_if_not(first, last, is_digit) - first;
  };
  const auto before = digits(text.rend() - static_cast<std::ptrdiff_t>(at), text.rend());
  return digits(text.begin() + at + 1, text.end()) == 3 && before >= 1 && before <= 3 &&
         text[text.find_first_of("0123456789")] != '0' &&
         text.find_first_of("eE") == std::string_view::npos;
}

}  // namespace

bool take_minus(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

mpq_class parse_number(std::string_view text) {
  if (text.size() > kLongestNumber) throw Error("a number has more than 10000 characters");
  const std::size_t slash = text.find('/');
  const auto above = parse_decimal(text.substr(0, slash));
  const auto below =
      slash == std::string_view::npos ? mpq_class(1) : parse_decimal(text.substr(slash + 1));
  if (!above || !below || *below == 0) {
    throw Error(quote(text) + " is not a number such as 2, 0.25, 1/3 or 1e-9 (up to e9999)");
  }
  return *above / *below;
}

bool looks_numeric(std::string_view cell) {
  const std::string text = plain_spelling(cell.substr(0, cell.find_last_not_of("% ") + 1));
  return text.find_first_not_of("0123456789.,'+-/eE") == std::string::npos &&
         text.find_first_of("0123456789") < text.find_first_of("eE");
}

std::optional<char> certain_decimal_mark(std::string_view cell) {
  const std::string text = plain_spelling(cell.substr(0, cell.find('/')));
  const std::size_t first = text.find_first_of(".,'");
  const std::size_t last = text.find_last_of(".,");
  if (last == std::string::npos) return std::nullopt;
  if (text[first] != text[last] || !separates_thousands(text, last)) return text[last];
  if (first == last) return std::nullopt;
  return text[last] == '.' ? ',' : '.';
}

mpq_class parse_cell(std::string_view cell, std::optional<char> decimal_mark) {
  if (!looks_numeric(cell) || cell.size() > kLongestNumber) return parse_number(cell);
  const std::string text = plain_spelling(cell.substr(0, cell.find('%')));
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c != '.' && c != ',' && c != '\'') {
      plain += c;
    } else if (c == decimal_mark) {
      plain += '.';
    } else if (!decimal_mark && c != '\'') {
      throw Error(quote(cell) +
                  " may have thousands or decimals, and no other number shows which; " +
                  "write it without the mark, or with a fourth decimal");
    } else if (!separates_thousands(text, at) || plain.find('.') != std::string::npos) {
      throw Error(quote(cell) + " does not fit the decimal " +
                  (decimal_mark == ',' ? "comma" : "point") + " of the file's first numbers");
    }
  }
  return parse_number(plain) / (cell.ends_with('%') ? 100 : 1);
}

}  // namespace bddstream::detail
