#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bddstream {

constexpr bool is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/// Only the letters of ASCII.
constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

std::string_view trim(std::string_view text);

/// Removes the first word from `text` and returns it; empty when there is none.
std::string_view take_word(std::string_view& text);

std::vector<std::string_view> split_words(std::string_view text);

/// The parts between the separators, trimmed. There is always one more than there are separators.
std::vector<std::string_view> split_at(std::string_view text, char separator);

/// Whether `word` is one of the words of `list`, which has one space between each two.
bool is_listed(std::string_view word, std::string_view list);

/// Changes ASCII letters only, whatever the locale.
std::string to_lower(std::string_view text);

/// Nothing unless all of `text` is decimal digits that fit 64 bits.
std::optional<std::uint64_t> parse_unsigned(std::string_view text);

}  // namespace bddstream
