#include "libformats/graph/rows.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "bddstream/detail/cells.hpp"
#include "bddstream/detail/decimal.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"

namespace bddstream::graph_file {
namespace {

constexpr std::size_t kSampledLines = 200;
constexpr std::size_t kMostLinesOfARow = 20;

std::optional<std::string_view> comment_of(std::string_view line) {
  line = trim(line);
  if (starts_with_spreadsheet_error(line)) return std::nullopt;
  if (line.find_first_of("#%") != 0 && !line.starts_with("//")) return std::nullopt;
  return line.substr(std::min(line.find_first_not_of("#%/ "), line.size()));
}

/// NetworkX names the vertices of a grid by tuples, which hold both commas and spaces.
std::string with_tuples_quoted(std::string_view text) {
  std::string quoted;
  int depth = 0;
  for (const char c : text) {
    if (c == '(' && depth++ == 0) quoted += '"';
    quoted += c;
    if (c == ')' && --depth == 0) quoted += '"';
  }
  return quoted;
}

Row split_row(std::uint64_t line, std::string_view text, char separator) {
  Row row{line};
  if (text.find('"') == std::string_view::npos) text = text.substr(0, text.find(" # "));
  if (const std::size_t brace = text.find(" {");
      brace != std::string_view::npos && trim(text).ends_with('}')) {
    row.dictionary = text.substr(brace + 2, text.rfind('}') - brace - 2);
    text = text.substr(0, brace);
  }
  const bool has_tuples = text.starts_with('(') && text.find('"') == std::string_view::npos;
  row.cells = detail::split_cells(has_tuples ? with_tuples_quoted(text) : text, separator);
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  if (row.cells.size() > 2 && (row[1] == "-" || row[1] == "--" || row[1] == "->")) {
    row.arrow = row[1];
    row.cells.erase(row.cells.begin() + 1);
    // Graphviz ends each edge with a semicolon.
    if (trim(text).ends_with(';') && row.cells.back().ends_with(';')) row.cells.back().pop_back();
    if (row.cells.back().empty()) row.cells.pop_back();
  }
  return row;
}

/// Whether a separator gives a line two ends. In "a b 0,5", "a b<tab>7", "0,1 0,2" and "(0, 1) (0,
/// 2)" it only seems to.
bool parts_the_ends(std::string_view line, char separator) {
  std::vector<std::string> cells = split_row(0, line, separator).cells;
  std::erase(cells, "");
  if (cells.size() < 2 || cells[0].find(")\"(") != std::string::npos) return false;
  const std::vector<std::string_view> second = split_words(cells[1]);
  if (!std::ranges::all_of(second, detail::looks_numeric)) return true;
  return second.size() == 1 && split_words(cells[0]).size() < (separator == '\t' ? 2 : 3);
}

/// Names and titles may have spaces whatever the separator. So white space is chosen only if no
/// other separator fits most of the last rows, or if tabs merely align the cells.
char best_separator(std::span<const Line> lines) {
  std::vector<const Line*> sample;
  for (auto line = lines.rbegin(); line != lines.rend() && sample.size() < kSampledLines; ++line) {
    const bool has_text = line->text.find_first_not_of(",;| \t\"") != std::string::npos;
    if (has_text && !comment_of(line->text)) sample.push_back(&*line);
  }
  const auto fitting = [&](char separator) -> std::size_t {
    return std::ranges::count_if(
        sample, [&](const Line* line) { return parts_the_ends(line->text, separator); });
  };
  constexpr std::string_view kSeparators = "\t;,|";
  const char best = *std::ranges::max_element(kSeparators, {}, fitting);
  if (2 * fitting(best) < sample.size()) return ' ';
  // Tabs that align the cells give every row as many words, but not as many columns.
  std::set<std::size_t> words;
  std::set<std::size_t> columns;
  for (const Line* line : sample) {
    words.insert(split_words(line->text).size());
    columns.insert(split_row(0, line->text, '\t').cells.size());
  }
  return best == '\t' && words.size() == 1 && columns.size() > 1 ? ' ' : best;
}

/// Removes a row from the front of `lines`. A quoted cell may have line breaks.
std::string take_row(std::span<const Line>& lines) {
  std::string text = lines[0].text;
  std::size_t count = 1;
  for (; count < std::min(lines.size(), kMostLinesOfARow) && detail::ends_in_quotes(text);
       ++count) {
    text += ' ' + lines[count].text;
  }
  if (detail::ends_in_quotes(text)) std::tie(text, count) = std::pair(lines[0].text, 1);
  lines = lines.subspan(count);
  return text;
}

/// A heading, which has one cell, does not count.
void drop_empty_columns(Table& table) {
  std::set<std::size_t> used;
  for (const Row& row : table.rows) {
    if (row.cells.size() - std::ranges::count(row.cells, "") < 2) continue;
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (!row[column].empty()) used.insert(column);
    }
  }
  table.columns.assign(used.begin(), used.end());
  for (Row& row : table.rows) {
    if (row.cells.size() - std::ranges::count(row.cells, "") < 2) {
      std::erase(row.cells, "");
      continue;
    }
    std::vector<std::string> kept;
    for (const std::size_t column : table.columns) {
      if (column >= row.cells.size()) break;
      kept.push_back(std::move(row.cells[column]));
    }
    row.cells = std::move(kept);
  }
}

}  // namespace

bool starts_with_spreadsheet_error(std::string_view text) {
  return std::ranges::any_of(detail::kSpreadsheetErrors,
                             [&](const char* error) { return text.starts_with(error); });
}

Table split_rows(std::span<const Line> lines) {
  if (!lines.empty() && to_lower(lines[0].text).starts_with("sep=")) lines = lines.subspan(1);
  Table table{best_separator(lines)};
  while (!lines.empty()) {
    throw_if_stop_requested();
    const std::uint64_t line = lines[0].number;
    if (const auto comment = comment_of(lines[0].text)) {
      if (table.rows.empty()) table.last_comment = split_row(line, *comment, table.separator);
      lines = lines.subspan(1);
    } else if (Row row = split_row(line, take_row(lines), table.separator); !row.cells.empty()) {
      table.rows.push_back(std::move(row));
    }
  }
  drop_empty_columns(table);
  return table;
}

}  // namespace bddstream::graph_file
