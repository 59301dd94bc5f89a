#include "bddstream/assignment.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/text.hpp"
#include "bddstream/variables.hpp"

namespace bddstream {

AssignmentFormat::AssignmentFormat(Header header, Notation notation)
    : header_(std::move(header)), notation_(notation) {}

void AssignmentFormat::make_columns(Level width) {
  if (!header_.numbers.empty()) number_all_levels(header_, width);
  const Variables variables(header_);
  for (auto level = static_cast<Level>(columns_.size() + 1); level <= width; ++level) {
    const std::uint64_t number = variables.number(level).value_or(level);
    columns_.push_back({level, number,
                        notation_ == Notation::dimacs ? std::to_string(number)
                                                      : quote_name(variables.label(level))});
  }
  std::ranges::stable_sort(columns_, {}, &Column::number);
}

std::string_view AssignmentFormat::operator()(std::string_view cube) {
  if (notation_ == Notation::cube) return cube;
  if (cube.size() > columns_.size()) make_columns(cube.size());
  line_.clear();
  for (const Column& column : columns_) {
    const char value = column.level <= cube.size() ? cube[column.level - 1] : '-';
    if (value == '-') continue;
    if (notation_ == Notation::dimacs && value == '0') line_ += '-';
    line_ += column.label;
    if (notation_ == Notation::names) line_.append({'=', value});
    line_ += ' ';
  }
  if (notation_ == Notation::dimacs) {
    line_ += '0';
  } else if (!line_.empty()) {
    line_.pop_back();
  }
  return line_;
}

std::map<Level, bool> parse_assignment(const std::vector<std::string>& lists,
                                       const Header& header) {
  std::map<Level, bool> values;
  if (lists.empty()) return values;
  const Variables variables(header);
  for (std::string_view list : lists) {
    for (std::string name; !(name = take_name(list, ",=")).empty();) {
      const bool has_value = trim(list).starts_with('=');
      const std::string value = to_lower(take_name(list, ",="));
      const bool is_true = value == "1" || value == "true";
      if (!has_value || !(is_true || value == "0" || value == "false")) {
        throw Error(quote(name) + " needs a value: write " + quote(name + "=0") + " or " +
                    quote(name + "=1"));
      }
      for (const Level level : variables.levels(quote_name(name))) {
        if (values.try_emplace(level, is_true).first->second != is_true) {
          throw Error(quote(variables.label(level)) + " is set to both 0 and 1");
        }
      }
    }
  }
  return values;
}

}  // namespace bddstream
