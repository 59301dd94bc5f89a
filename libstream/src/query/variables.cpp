#include "bddstream/variables.hpp"

#include <algorithm>

#include "bddstream/detail/name_range.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/error.hpp"
#include "bddstream/text.hpp"

namespace bddstream {

Variables::Variables(const Header& header) : header_(header) {
  for (const auto& [level, name] : header.names) {
    const auto [entry, is_new] = by_name_.emplace(name, level);
    if (!is_new) entry->second = 0;
  }
  for (const auto& [level, number] : header.numbers) by_number_.emplace(number, level);
}

std::optional<Level> Variables::find_name(std::string_view name) const {
  const auto entry = by_name_.find(name);
  if (entry == by_name_.end()) return std::nullopt;
  if (entry->second == 0) {
    throw Error("several variables are called " + quote(name) + "; write xN for level N");
  }
  return entry->second;
}

std::optional<Level> Variables::find_number(std::uint64_t number) const {
  if (header_.numbers.empty()) {
    if (number == 0 || number > header_.vars.value_or(kMaxLevel)) return std::nullopt;
    return static_cast<Level>(number);
  }
  const auto entry = by_number_.find(number);
  if (entry == by_number_.end()) return std::nullopt;
  return entry->second;
}

std::optional<std::uint64_t> Variables::number(Level level) const {
  if (header_.numbers.empty()) return level;
  const auto entry = header_.numbers.find(level);
  if (entry == header_.numbers.end()) return std::nullopt;
  return entry->second;
}

std::vector<Level> Variables::by_number(Level vars) const {
  auto order = detail::consecutive<Level>(vars, 1);
  if (header_.numbers.empty()) return order;
  std::vector<std::uint64_t> numbers(vars + 1, UINT64_MAX);
  for (const auto& [level, source_number] : header_.numbers) {
    if (level <= vars) numbers[level] = source_number;
  }
  std::ranges::stable_sort(order, {}, [&](Level level) { return numbers[level]; });
  return order;
}

Level Variables::plain_level(std::string_view text) const {
  const auto level = text.starts_with('x') ? parse_unsigned(text.substr(1)) : std::nullopt;
  if (!level) throw Error("no variable " + quote(text));
  if (*level == 0 || *level > kMaxLevel) {
    throw Error("no variable " + quote(text) + ": levels run from 1 to " +
                std::to_string(kMaxLevel));
  }
  return static_cast<Level>(*level);
}

Level Variables::level(std::string_view text) const {
  if (const auto named = find_name(text)) return *named;
  if (const auto source_number = parse_unsigned(text)) {
    if (const auto numbered = find_number(*source_number)) return *numbered;
  }
  return plain_level(text);
}

std::vector<Level> Variables::levels(std::string_view list) const {
  std::vector<Level> result;
  for (;;) {
    // A word that is a name is that name, whatever commas, quotes or '#' it holds.
    std::string_view rest = list;
    const std::string_view word = take_word(rest);
    const bool plain = by_name_.contains(word);
    if (!plain && word.starts_with('#')) break;
    const std::string item = plain ? std::string(word) : take_name(list, ",");
    if (plain) list = rest;
    if (item.empty()) break;
    const std::size_t dots = item.find("..");
    if (dots == std::string::npos || by_name_.contains(item)) {
      result.push_back(level(item));
      continue;
    }
    const detail::NameRange range(item.substr(0, dots), item.substr(dots + 2), kMaxLevel);
    for (std::uint64_t i = 0; i < range.size(); ++i) result.push_back(level(range[i]));
    if (result.size() > kMaxLevel) throw Error("the list has more variables than there are levels");
  }
  return result;
}

std::string Variables::label(Level level) const {
  if (const auto name = header_.names.find(level); name != header_.names.end()) return name->second;
  const auto numbered = header_.numbers.find(level);
  if (numbered != header_.numbers.end()) return std::to_string(numbered->second);
  return 'x' + std::to_string(level);
}

std::string take_name(std::string_view& text, std::string_view separators) {
  const auto separates = [&](char c) {
    return is_space(c) || separators.find(c) != std::string_view::npos;
  };
  while (!text.empty() && separates(text.front())) text.remove_prefix(1);
  std::string name;
  if (!text.starts_with('"')) {
    name.assign(text.begin(), std::ranges::find_if(text, separates));
    text.remove_prefix(name.size());
    return name;
  }
  for (;;) {
    const std::size_t end = text.find('"', 1);
    if (end == std::string_view::npos) throw Error("no closing quote in " + quote(text));
    name += text.substr(1, end - 1);
    text.remove_prefix(end + 1);
    if (!text.starts_with('"')) break;
    name += '"';
  }
  if (name.empty()) throw Error("a name is empty");
  return name;
}

std::string quote_name(std::string_view name) {
  const auto is_special = [](char c) { return is_space(c) || c == ',' || c == '=' || c == '"'; };
  if (std::ranges::none_of(name, is_special) && !name.starts_with('#')) return std::string(name);
  std::string quoted = "\"";
  for (const char c : name) quoted.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
  return quoted + '"';
}

void number_all_levels(Header& header, Level vars) {
  std::uint64_t largest = 0;
  for (const auto& [level, number] : header.numbers) largest = std::max(largest, number);
  for (Level level = 1; level <= vars; ++level) {
    if (header.numbers.try_emplace(level, largest + 1).second) ++largest;
  }
}

}  // namespace bddstream
