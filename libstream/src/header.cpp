#include "bddstream/header.hpp"

#include <algorithm>
#include <charconv>
#include <iterator>
#include <utility>

#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/error.hpp"
#include "bddstream/text.hpp"

namespace bddstream {
namespace {

constexpr std::size_t kNumbersOnALine = 16;

/// Spaces at either end are escaped too, since editors strip them.
std::string escape_name(std::string_view name) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string escaped;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const unsigned char c = name[at];
    const bool at_an_end = at == 0 || at + 1 == name.size();
    if (c < ' ' || c == 0x7f || (c == ' ' && at_an_end) || name.substr(at, 2) == "\\x") {
      escaped += {'\\', 'x', kHex[c >> 4], kHex[c & 15]};
    } else {
      escaped += static_cast<char>(c);
    }
  }
  return escaped;
}

std::string unescape_name(std::string_view text) {
  std::string name;
  while (!text.empty()) {
    unsigned char code = 0;
    const bool escaped =
        text.size() >= 4 && text.starts_with("\\x") &&
        std::from_chars(text.data() + 2, text.data() + 4, code, 16).ptr == text.data() + 4;
    name += escaped ? static_cast<char>(code) : text.front();
    text.remove_prefix(escaped ? 4 : 1);
  }
  return name;
}

std::string format_levels(const std::vector<Level>& levels) {
  std::string line = "# levels";
  for (std::size_t first = 0, last = 0; first < levels.size(); first = ++last) {
    while (last + 1 < levels.size() && levels[last + 1] == levels[last] + 1) ++last;
    line += ' ' + std::to_string(levels[first]);
    if (last > first) line += '-' + std::to_string(levels[last]);
  }
  return line + '\n';
}

std::string format_numbers(const std::map<Level, std::uint64_t>& numbers) {
  std::string lines;
  for (auto entry = numbers.begin(); entry != numbers.end(); lines += '\n') {
    const Level first = entry->first;
    lines += "# numbers " + std::to_string(first);
    for (Level level = first;
         entry != numbers.end() && entry->first == level && level - first < kNumbersOnALine;
         ++entry, ++level) {
      lines += ' ' + std::to_string(entry->second);
    }
  }
  return lines;
}

std::uint64_t header_number(std::string_view word, std::uint64_t least, std::uint64_t most) {
  const auto number = parse_unsigned(word);
  if (number && *number >= least && *number <= most) return *number;
  throw Error("the header has " + quote(word) + " where it needs a number from " +
              std::to_string(least) + " to " + std::to_string(most));
}

Level header_level(std::string_view word) {
  return header_number(word, 1, kMaxLevel);
}

/// Splits "A-B" or "A/B". Without the separator both parts are the whole word.
std::pair<std::string_view, std::string_view> split_pair(std::string_view word, char separator) {
  const std::size_t at = word.find(separator);
  return {word.substr(0, at), at == std::string_view::npos ? word : word.substr(at + 1)};
}

template <class Value>
void set_once(std::optional<Value>& field, Value value, std::string_view key) {
  if (field && *field != value)
    throw Error("the header has two different " + quote(key) + " lines");
  field = std::move(value);
}

template <class Value>
void label_level(std::map<Level, Value>& labels, Level level, const Value& label) {
  if (labels.try_emplace(labels.end(), level, label)->second != label) {
    throw Error("the header labels level " + std::to_string(level) + " twice");
  }
}

void parse_levels(std::string_view rest, std::vector<Level>& levels) {
  for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
    const auto [from, to] = split_pair(word, '-');
    const Level first = header_level(from);
    const Level last = header_level(to);
    if (first > last || (!levels.empty() && first <= levels.back())) {
      throw Error("the header's levels do not ascend at " + quote(word));
    }
    for (Level level = first; level <= last; ++level) levels.push_back(level);
  }
}

void parse_name(std::string_view rest, Header& header) {
  const Level level = header_level(take_word(rest));
  if (trim(rest).empty()) throw Error("the header's name for a level is empty");
  label_level(header.names, level, unescape_name(trim(rest)));
}

void parse_numbers(std::string_view rest, Header& header) {
  Level level = header_level(take_word(rest));
  for (auto word = take_word(rest); !word.empty(); word = take_word(rest), ++level) {
    if (level > kMaxLevel) throw Error("the header's numbers run past the last level");
    label_level(header.numbers, level, header_number(word, 0, UINT64_MAX));
  }
}

Slice parse_slice(std::string_view rest) {
  const std::vector<std::string_view> words = split_words(rest);
  if (words.size() != 2 || words[0].find('/') == std::string_view::npos) {
    throw Error("the header's slice line is not '# slice I/N PROBLEM'");
  }
  const auto [index, total] = split_pair(words[0], '/');
  const std::uint64_t count = header_number(total, 1, UINT64_MAX);
  return {header_number(index, 1, count), count, std::string(words[1])};
}

void parse_denominator(std::string_view word, Int128& denominator) {
  const Int128 number = parse_int128(word).value_or(0);
  if (number == 0) {
    throw Error("the header's denominator is " + quote(word) +
                ", and must be a whole number from 1 to 2^127 - 1");
  }
  if (denominator != 1 && denominator != number) {
    throw Error("the header has two different 'denominator' lines");
  }
  denominator = number;
}

/// "denominator" is a key only in a number stream, so the comments so far are read again.
void parse_requirement(std::string_view feature, Header& header) {
  if (to_lower(feature) != "numbers") {
    throw Error("the stream requires " + quote(feature) + ", which needs a later bddstream");
  }
  if (header.denominator) return;
  header.denominator = 1;
  for (const std::string& line : std::exchange(header.comments, {})) {
    parse_header_line(line, header);
  }
}

std::string describe_label(const std::string& name) {
  return quote(name);
}

std::string describe_label(std::uint64_t number) {
  return "variable " + std::to_string(number);
}

template <class Value>
void merge_labels(std::map<Level, Value>& merged, const std::map<Level, Value>& other,
                  std::string_view other_name) {
  if (merged == other) return;
  std::map<Value, Level> levels;
  for (const auto& [level, label] : merged) levels.emplace(label, level);
  for (const auto& [level, label] : other) {
    const auto [here, is_new] = merged.try_emplace(level, label);
    std::string earlier;
    if (here->second != label) {
      earlier = "there is " + describe_label(here->second);
    } else if (const auto elsewhere = levels.find(label); is_new && elsewhere != levels.end()) {
      earlier = "it is at level " + std::to_string(elsewhere->second);
    } else {
      continue;
    }
    throw Error(std::string(other_name) + ": level " + std::to_string(level) + " is " +
                describe_label(label) + ", but in an earlier operand " + earlier);
  }
}

}  // namespace

std::string format_header(const Header& header) {
  std::string lines;
  if (header.denominator) lines += "# requires numbers\n";
  if (header.denominator > 1) lines += "# denominator " + format_int128(*header.denominator) + '\n';
  if (header.vars) lines += "# vars " + std::to_string(*header.vars) + '\n';
  if (header.levels) lines += format_levels(*header.levels);
  if (const auto& slice = header.slice) {
    lines += "# slice " + std::to_string(slice->index) + '/' + std::to_string(slice->count) + ' ' +
             slice->problem + '\n';
  }
  for (const auto& [level, name] : header.names) {
    lines += "# name " + std::to_string(level) + ' ' + escape_name(name) + '\n';
  }
  lines += format_numbers(header.numbers);
  for (const std::string& comment : header.comments) lines += comment + '\n';
  return lines;
}

void parse_header_line(std::string_view line, Header& header) {
  std::string_view rest = line.substr(1);
  const std::string key = to_lower(take_word(rest));
  if (key == "vars") {
    set_once<Level>(header.vars, header_number(trim(rest), 0, kMaxLevel), key);
  } else if (key == "levels") {
    parse_levels(rest, header.levels ? *header.levels : header.levels.emplace());
  } else if (key == "name") {
    parse_name(rest, header);
  } else if (key == "numbers") {
    parse_numbers(rest, header);
  } else if (key == "slice") {
    set_once(header.slice, parse_slice(rest), key);
  } else if (key == "requires") {
    parse_requirement(trim(rest), header);
  } else if (key == "denominator" && header.denominator) {
    parse_denominator(trim(rest), *header.denominator);
  } else {
    header.comments.emplace_back(trim(line));
  }
}

void merge_header(Header& merged, const Header& other, std::string_view other_name) {
  merge_labels(merged.names, other.names, other_name);
  merge_labels(merged.numbers, other.numbers, other_name);
  merged.vars = std::max(merged.vars, other.vars);
  if (merged.levels && other.levels) {
    std::vector<Level> both;
    std::ranges::set_union(*merged.levels, *other.levels, std::back_inserter(both));
    merged.levels = std::move(both);
  } else {
    merged.levels.reset();
  }
  merged.slice.reset();
  merged.denominator.reset();
  const bool unknown = detail::has_unknown_vars(merged) || detail::has_unknown_vars(other);
  merged.comments.clear();
  if (unknown) detail::mark_unknown_vars(merged);
}

}  // namespace bddstream
