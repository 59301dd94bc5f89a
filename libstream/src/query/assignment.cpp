#include "bddstream/assignment.hpp"

#include <algorithm>
#include <utility>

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

}  // namespace bddstream
