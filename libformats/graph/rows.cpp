#include "libformats/graph/rows.hpp"

#include <algorithm>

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
  if (line.find_first_of("#%") != 0 && !line.starts_with("//")) return std::nullopt;
  return line.substr(std::min(line.find_first_not_of("#%/ "), line.size()));
}

Row split_row(std::uint64_t line, std::string_view text, char separator) {
  Row row{line};
  if (text.find('"') == std::string_view::npos) text = text.substr(0, text.find(" # "));
  if (const std::size_t brace = text.find(" {");
      brace != std::string_view::npos && trim(text).ends_with('}')) {
    row.dictionary = text.substr(brace + 2, text.rfind('}') - brace - 2);
    text = text.substr(0, brace);
  }
  row.cells = detail::split_cells(text, separator);
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  if (row.cells.size() > 2 && (row[1] == "-" || row[1] == "--" || row[1] == "->")) {
    row.arrow = row[1];
    row.cells.erase(row.cells.begin() + 1);
  }
  return row;
}

/// Whether a separator gives a row two ends. In "a b 0,5" and "a b<tab>7" it only seems to.
bool parts_the_ends(const Row& row) {
  const auto first = std::ranges::find_if_not(row.cells, &std::string::empty);
  if (row.cells.end() - first < 2 || first[1].empty()) return false;
  return split_words(*first).size() == 1 || !detail::looks_numeric(first[1]);
}

/// Names and titles may have spaces whatever the separator. So white space is chosen only if no
/// other separator fits most of the last rows, or if tabs fit only some and merely align the cells.
char best_separator(std::span<const Line> lines) {
  std::vector<const Line*> sample;
  for (auto line = lines.rbegin(); line != lines.rend() && sample.size() < kSampledLines; ++line) {
    const bool has_text = line->text.find_first_not_of(",;| \t\"") != std::string::npos;
    if (has_text && !comment_of(line->text)) sample.push_back(&*line);
  }
  const auto fitting = [&](char separator) -> std::size_t {
    return std::ranges::count_if(sample, [&](const Line* line) {
      return parts_the_ends(split_row(0, line->text, separator));
    });
  };
  constexpr std::string_view kSeparators = "\t;,|";
  const char best = *std::ranges::max_element(kSeparators, {}, fitting);
  if (2 * fitting(best) < sample.size()) return ' ';
  const auto has_as_many_words = [&](const Line* line) {
    return split_row(0, line->text, ' ').cells.size() ==
           split_row(0, sample[0]->text, ' ').cells.size();
  };
  const bool tabs_align = best == '\t' && fitting(best) < sample.size() &&
                          std::ranges::all_of(sample, has_as_many_words);
  return tabs_align ? ' ' : best;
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

void drop_empty_columns(std::vector<Row>& rows) {
  std::size_t empty = SIZE_MAX;
  for (const Row& row : rows) {
    const auto first = std::ranges::find_if_not(row.cells, &std::string::empty);
    if (row.cells.size() > 1) empty = std::min<std::size_t>(empty, first - row.cells.begin());
  }
  for (Row& row : rows) {
    if (row.cells.size() > empty) row.cells.erase(row.cells.begin(), row.cells.begin() + empty);
  }
}

}  // namespace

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
  drop_empty_columns(table.rows);
  return table;
}

}  // namespace bddstream::graph_file
