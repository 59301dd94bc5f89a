#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/header.hpp"

namespace bddstream {

enum class Notation {
  cube,    ///< 01-1, by source number where there is one.
  dimacs,  ///< -1 2 4 0, by source number.
  names,   ///< a=0 b=1 d=1, by source number where there is one.
  csv,     ///< 0,1,-,1, by source number, under a title().
};

/// Writes cubes in a user's terms. Variables that may take either value are left out of lists.
class AssignmentFormat {
 public:
  AssignmentFormat(Header header, Notation notation);

  /// `cube` has a '0', '1' or '-' for each level from x1 on. The result lasts until the next call.
  std::string_view operator()(std::string_view cube);

  /// For Notation::csv, the names of so many variables. None can pass for a spreadsheet's formula.
  std::string title(Level width);

 private:
  struct Column {
    Level level;
    std::uint64_t number;
    std::string label;
  };

  void make_columns(Level width);

  Header header_;
  Notation notation_;
  std::vector<Column> columns_;
  std::string line_;
};

/// The values in lists such as `a=1, x3..x7=0 "b c"=true`, which is also how Notation::names writes
/// them. Throws if a variable is unknown, or is given both values.
std::map<Level, bool> parse_assignment(const std::vector<std::string>& lists, const Header& header);

}  // namespace bddstream
