#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "libformats/graph/formats.hpp"

// The lines of an edge list as rows of cells.
namespace bddstream::graph_file {

struct Row {
  std::uint64_t line = 0;
  std::vector<std::string> cells = {};  ///< The last is not empty.
  std::string arrow = {};               ///< The "--" or "->" that stood between the first two.
  std::string dictionary = {};          ///< What was inside the braces that NetworkX ends it with.

  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

struct Table {
  char separator = ' ';  ///< A space stands for any run of white space.
  std::vector<Row> rows = {};
  std::vector<std::size_t> columns = {};  ///< Where each column is in the file, from 0.
  Row last_comment = {};  ///< Of those above the first row. It may name the columns.
};

/// Finds the separator, and leaves out comments, empty rows, and empty columns.
Table split_rows(std::span<const Line> lines);

/// Such as #N/A, which is no comment.
bool starts_with_spreadsheet_error(std::string_view text);

}  // namespace bddstream::graph_file
