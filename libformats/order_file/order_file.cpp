#include "libformats/order_file/order_file.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "bddstream/detail/common_order.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/text.hpp"
#include "bddstream/variables.hpp"

namespace bddstream::order_file {
namespace {

/// Only a stream with a header has an order to give, and its first line tells it from a comment.
bool has_stream_header(Input& input) {
  constexpr std::string_view kBinaryStart = "\x89";
  if (input.peek(1) == kBinaryStart) return true;
  const auto words = split_words(input.peek(24));
  if (words.size() < 3 || !words[0].ends_with('#')) return false;
  if (words[1] == "requires") return words[2] == "numbers";
  return is_listed(words[1], "vars levels slice name numbers") && is_digit(words[2].front());
}

/// Gives the variables that have no place yet the levels after `taken`; returns the last of those.
Level place_the_rest(std::vector<Level>& moved_to, Level taken) {
  for (std::size_t level = 1; level < moved_to.size(); ++level) {
    if (moved_to[level] == 0) moved_to[level] = ++taken;
  }
  if (taken > kMaxLevel) throw Error("the new order has too many levels");
  return taken;
}

/// A line that is one name, spaces and all, is that name. Lists of DIMACS numbers often end in 0.
std::vector<Level> levels_in(std::string_view line, const Variables& variables) {
  for (const std::string_view whole : {line, trim(line)}) {
    if (const auto level = variables.find_name(whole)) return {*level};
  }
  if (line.find('"') != line.npos || variables.find_name("0") || variables.find_number(0)) {
    return variables.levels(line);
  }
  std::string list;
  for (const std::string_view word : split_words(line)) {
    if (parse_unsigned(word) != 0U) list.append(word) += ' ';
  }
  return variables.levels(list);
}

/// A stream is a function of the levels below its own too, so its order may list those.
Reordering follow_list(Input& input, const Header& header, Level deepest) {
  const Variables variables(header);
  Reordering result{std::vector<Level>(header.vars.value_or(0) + 1), {}};
  Level placed = 0;
  LineReader lines(input);
  while (const auto line = lines.next()) {
    at_line(lines.name(), lines.line(), [&] {
      for (const Level level : levels_in(*line, variables)) {
        if (level > deepest) throw Error("no variable " + quote(variables.label(level)));
        if (level >= result.moved_to.size()) result.moved_to.resize(level + 1);
        if (std::exchange(result.moved_to[level], ++placed) != 0) {
          throw Error(quote(variables.label(level)) + " is listed twice");
        }
      }
    });
  }
  if (placed == 0 && result.moved_to.size() > 1) throw Error(input.name() + ": lists no variable");
  result.header.vars = place_the_rest(result.moved_to, placed);

  for (const auto& [level, number] : header.numbers) {
    if (level < result.moved_to.size()) result.header.numbers[result.moved_to[level]] = number;
  }
  // Variables with no label at all were numbered by their levels, and keep those numbers.
  if (header.numbers.empty() && header.names.empty() && !std::ranges::is_sorted(result.moved_to)) {
    for (Level level = 1; level < result.moved_to.size(); ++level) {
      result.header.numbers[result.moved_to[level]] = level;
    }
  }
  return result;
}

Reordering follow_header(const Header& target, const std::string& file, const Header& header) {
  detail::CommonOrder order;
  order.add(target, file);
  Reordering result{order.add(header, file), {}};
  const std::size_t entries = header.vars.value_or(0) + 1;
  if (result.moved_to.empty()) result.moved_to = detail::consecutive<Level>(entries);
  result.moved_to.resize(entries);
  result.header.vars = order.size();
  order.label(result.header);
  return result;
}

Reordering follow(Input input, const Header& header, Level deepest) {
  if (!has_stream_header(input)) return follow_list(input, header, deepest);
  const Reader model(std::move(input));
  return follow_header(model.header(), model.name(), header);
}

}  // namespace

std::vector<std::uint32_t> read_order(Input input, const Header& header) {
  const Level variables = header.vars.value_or(0);
  const std::vector<Level> moved_to = follow(std::move(input), header, variables).moved_to;
  auto order = detail::consecutive<std::uint32_t>(variables);
  std::ranges::sort(order, {}, [&](std::uint32_t variable) { return moved_to[variable + 1]; });
  return order;
}

Reordering read_reordering(Input input, const Header& header) {
  Reordering result = follow(std::move(input), header, kMaxLevel);
  for (const auto& [level, name] : header.names) {
    if (level < result.moved_to.size()) result.header.names[result.moved_to[level]] = name;
  }
  return result;
}

}  // namespace bddstream::order_file
