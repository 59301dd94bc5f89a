#include "bddstream/detail/cells.hpp"

#include <algorithm>
#include <optional>

#include "bddstream/detail/decimal.hpp"
#include "bddstream/text.hpp"

namespace bddstream::detail {
namespace {

/// Removes a quoted text from the front, in which a doubled quote stands for one.
std::optional<std::string> take_quoted(std::string_view& row) {
  std::string text;
  for (std::string_view rest = row; rest.starts_with('"'); text += '"') {
    const std::size_t end = rest.find('"', 1);
    if (end == std::string_view::npos) break;
    text += rest.substr(1, end - 1);
    rest.remove_prefix(end + 1);
    if (rest.starts_with('"')) continue;
    row = rest;
    return text;
  }
  return std::nullopt;
}

/// Where a comment starts in an unquoted cell. A spreadsheet's #N/A is none.
std::size_t comment_in(std::string_view cell) {
  const std::size_t at = cell.find('#');
  if (at == std::string_view::npos || std::ranges::count(kSpreadsheetErrors, cell) > 0)
    return std::string_view::npos;
  return at == 0 || looks_numeric(cell.substr(0, at)) ? at : std::string_view::npos;
}

}  // namespace

std::vector<std::string> split_cells(std::string_view row, char separator) {
  const auto separates = [&](char c) { return separator == ' ' ? is_space(c) : c == separator; };
  const auto pads = [&](char c) { return is_space(c) && (separator == ' ' || c != separator); };
  std::vector<std::string> cells;
  for (;; row.remove_prefix(1)) {
    while (!row.empty() && pads(row.front())) row.remove_prefix(1);
    const std::optional<std::string> quoted = take_quoted(row);
    const std::size_t length = std::ranges::find_if(row, separates) - row.begin();
    const std::string_view text = trim(row.substr(0, length));
    const std::size_t comment = cells.empty() ? std::string_view::npos : comment_in(text);
    cells.push_back(quoted.value_or("").append(trim(text.substr(0, comment))));
    row.remove_prefix(length);
    if (row.empty() || comment != std::string_view::npos) return cells;
  }
}

bool ends_in_quotes(std::string_view line) {
  for (std::size_t at = 0; (at = line.find_first_of("\"#", at)) != std::string_view::npos; ++at) {
    if (at > 0 && std::string_view(",;\t ").find(line[at - 1]) == std::string_view::npos) continue;
    if (line[at] == '#') return false;
    std::string_view rest = line.substr(at);
    if (!take_quoted(rest)) return true;
    at = line.size() - rest.size() - 1;
  }
  return false;
}

}  // namespace bddstream::detail
