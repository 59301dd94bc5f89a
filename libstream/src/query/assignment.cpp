#include "bddstream/assignment.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/text.hpp"
#include "bddstream/variables.hpp"

namespace bddstream {
namespace {

/// A spreadsheet runs a cell that starts with a sign, unless an apostrophe comes first.
std::string csv_cell(std::string_view text) {
  const bool is_formula = trim(text).find_first_of("=+-@") == 0 || text.find_first_of("\t\r") == 0;
  std::string cell = is_formula ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return text.find_first_of(",;\"\t\r\n") == std::string_view::npos ? cell : '"' + cell + '"';
}

}  // namespace

AssignmentFormat::AssignmentFormat(Header header, Notation notation)
    : header_(std::move(header)), notation_(notation) {}

void AssignmentFormat::make_columns(Level width) {
  if (!header_.numbers.empty()) number_all_levels(header_, width);
  const Variables variables(header_);
  for (auto level = static_cast<Level>(columns_.size() + 1); level <= width; ++level) {
    const std::uint64_t number = variables.number(level).value_or(level);
    columns_.push_back({level, number,
                        notation_ == Notation::dimacs ? std::to_string(number)
                        : notation_ == Notation::csv  ? csv_cell(variables.label(level))
                                                      : quote_name(variables.label(level))});
  }
  std::ranges::stable_sort(columns_, {}, &Column::number);
}

std::string_view AssignmentFormat::operator()(std::string_view cube) {
  if (notation_ == Notation::cube && header_.numbers.empty()) return cube;
  if (cube.size() > columns_.size()) make_columns(cube.size());
  const bool has_all_columns = notation_ == Notation::cube || notation_ == Notation::csv;
  line_.clear();
  for (const Column& column : columns_) {
    const char value = column.level <= cube.size() ? cube[column.level - 1] : '-';
    if (has_all_columns) line_ += value;
    if (notation_ == Notation::csv) line_ += ',';
    if (value == '-' || has_all_columns) continue;
    if (notation_ == Notation::dimacs && value == '0') line_ += '-';
    line_ += column.label;
    if (notation_ == Notation::names) line_.append({'=', value});
    line_ += ' ';
  }
  if (notation_ == Notation::dimacs) {
    line_ += '0';
  } else if (notation_ != Notation::cube && !line_.empty()) {
    line_.pop_back();
  }
  return line_;
}

std::string AssignmentFormat::title(Level width) {
  make_columns(width);
  std::string line;
  for (const Column& column : columns_) line += (line.empty() ? "" : ",") + column.label;
  return line;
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
                    quote(name + "=1") +
                    (has_value ? "" : ", and put a name with spaces in double quotes"));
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
