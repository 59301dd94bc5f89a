#include "table.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "bddstream/detail/cells.hpp"
#include "bddstream/detail/decimal.hpp"
#include "bddstream/error.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "titles.hpp"

namespace bddstream::detail {
namespace {

class WeightTable {
 public:
  WeightTable(const std::string& file, const Variables& variables, bool costs,
              std::vector<std::string>& notices)
      : file_(file), variables_(variables), costs_(costs), notices_(notices) {}

  std::vector<WeightRow> read(const std::vector<TextRow>& lines) {
    separator_ = best_separator(lines);
    for (const TextRow& line : lines) {
      Row row{&line, split_cells(line.text, separator_)};
      if (row.filled() > 0) rows_.push_back(std::move(row));
    }
    if (rows_.empty()) return {};
    take_titles();
    if (separator_ == '\t') check_empty_cells();
    find_name_column();
    find_number_columns();
    find_decimal_mark();
    std::vector<WeightRow> result;
    for (const Row& row : rows_) {
      throw_if_stop_requested();
      result.push_back(at_line(file_, row.source->line, [&] { return parse(row); }));
    }
    return result;
  }

 private:
  struct Row {
    const TextRow* source = nullptr;
    std::vector<std::string> cells;

    [[nodiscard]] std::string_view operator[](std::size_t column) const {
      return column < cells.size() ? cells[column] : std::string_view();
    }
    [[nodiscard]] std::size_t filled() const {
      return cells.size() - std::ranges::count(cells, "");
    }
    [[nodiscard]] bool has_number() const { return std::ranges::any_of(cells, looks_numeric); }
  };

  [[nodiscard]] Error error(const Row& row, const std::string& cause) const {
    return error_at_line(file_, row.source->line, cause);
  }

  [[nodiscard]] bool is_negated(std::string_view name) const {
    return name.find_first_of("-~!") == 0 && !variables_.find_name(name);
  }

  [[nodiscard]] bool is_variable(std::string_view cell) const {
    cell.remove_prefix(is_negated(cell) ? 1 : 0);
    if (variables_.find_name(cell)) return true;
    if (const auto number = parse_unsigned(cell))
      return variables_.find_number(*number).has_value();
    return cell.starts_with('x') && parse_unsigned(cell.substr(1));
  }

  /// The cells that can be nothing but a variable.
  [[nodiscard]] std::vector<std::size_t> named_columns(const Row& row) const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (is_variable(row[column]) && !looks_numeric(row[column])) columns.push_back(column);
    }
    return columns;
  }

  [[nodiscard]] bool has_variable(const Row& row) const {
    return is_variable(row[0]) || !named_columns(row).empty();
  }

  /// The separator under which most rows have a variable and a number.
  [[nodiscard]] char best_separator(const std::vector<TextRow>& lines) const {
    std::pair<std::size_t, char> best{0, ' '};
    for (const char separator : {'\t', ';', ',', ' '}) {
      std::size_t score = 0;
      for (const TextRow& line : lines) {
        throw_if_stop_requested();
        const Row row{&line, split_cells(line.text, separator)};
        if (row.filled() > 1 && row.has_number()) score += has_variable(row) ? lines.size() + 1 : 1;
      }
      if (score > best.first) best = {score, separator};
    }
    return best.second;
  }

  // The rows above the first number are titles, and the last of the widest names the columns. A row
  // with a mistyped variable or number must not be taken for a title.
  void take_titles() {
    const auto can_be_title = [&](const Row& row) {
      if (row.has_number()) return !has_variable(row) && title_numbers_are_values(row);
      return !is_variable(row[0]) || titles_variables(row[0]) ||
             role_of_title(row[1], costs_) == ColumnRole::amount;
    };
    const auto data = std::ranges::find_if_not(rows_, can_be_title);
    if (data == rows_.end()) {
      throw error(rows_[0],
                  "no row has a variable and a number, with spaces, a tab, a comma or a semicolon "
                  "between them");
    }
    for (const Row& row : std::span(rows_.begin(), data)) {
      if (is_entry_with_other_separator(row.source->text))
        throw error(row, "this row does not have the separator of the rows below it");
      if (row.filled() > 1 && row.filled() >= titles_.filled()) titles_ = row;
    }
    rows_.erase(rows_.begin(), data);
  }

  /// Such as "a=0.5" or "a;0.5" above rows with commas.
  [[nodiscard]] bool is_entry_with_other_separator(std::string_view line) const {
    constexpr std::string_view kSeparators = "\t;,=:| ";
    return std::ranges::any_of(kSeparators, [&](char separator) {
      const Row row{nullptr, split_cells(line, separator)};
      return is_variable(row[0]) && looks_numeric(row[1]) && !title_numbers_are_values(row);
    });
  }

  /// As in "name,1,0".
  static bool title_numbers_are_values(const Row& row) {
    return titles_variables(row[0]) &&
           std::set{row[1], row[2]} == std::set<std::string_view>{"0", "1"};
  }

  // Two tabs in a row are an empty cell to a spreadsheet, and a wide space to a person. They are
  // certainly a cell only if a title or another row fills that column.
  void check_empty_cells() const {
    const auto gap = std::ranges::find_if(rows_, [](const Row& row) {
      const auto first = std::ranges::find_if_not(row.cells, &std::string::empty);
      return std::any_of(std::find(first, row.cells.end(), ""), row.cells.end(), looks_numeric);
    });
    if (gap == rows_.end() || titles_.filled() == gap->cells.size()) return;
    const auto is_as_wide = [&](const Row& row) { return row.cells.size() == gap->cells.size(); };
    const auto is_full = [](const Row& row) { return !row[1].empty(); };
    if (std::ranges::all_of(rows_, is_as_wide) && std::ranges::any_of(rows_, is_full)) return;
    throw error(*gap,
                "two tabs in a row may be an empty cell or a wide space; write a number in the "
                "cell, or one tab");
  }

  /// The column that has names of variables or, if that is not just one, the title that says so.
  void find_name_column() {
    const std::vector<std::size_t> named = named_columns(rows_[0]);
    std::vector<std::size_t> titled;
    for (std::size_t column = 0; column < titles_.cells.size(); ++column) {
      if (titles_variables(titles_[column]) && (named.empty() || is_variable(rows_[0][column])))
        titled.push_back(column);
    }
    if (titled.size() == 1 && named.size() != 1 && separator_ != ' ') {
      name_column_ = titled[0];
    } else if (named.size() == 1 || (!named.empty() && titles_.cells.empty())) {
      name_column_ = named[0];
    } else if (named.empty()) {
      name_column_is_assumed_ = true;
    } else {
      throw error(titles_, "several columns hold variables; title just one of them 'variable'");
    }
  }

  /// The columns with a number. An empty column after the names counts too, so that in "a,,5" the 5
  /// stays the number for 0.
  [[nodiscard]] std::vector<std::size_t> numeric_columns() const {
    std::set<std::size_t> columns;
    for (const Row& row : rows_) {
      for (std::size_t column = 0; column < row.cells.size(); ++column) {
        if (column != name_column_ && looks_numeric(row[column])) columns.insert(column);
      }
    }
    const std::size_t next = name_column_ + 1;
    const bool is_empty =
        std::ranges::all_of(rows_, [&](const Row& row) { return row[next].empty(); });
    if (columns.empty() || (is_empty && *columns.rbegin() > next)) columns.insert(next);
    return {columns.begin(), columns.end()};
  }

  void find_number_columns() {
    const std::vector<std::size_t> columns = numeric_columns();
    // Titles with spaces in them do not line up with cells that are separated by spaces.
    const bool lined_up = separator_ != ' ' || titles_.filled() == columns.size() + 1;
    if (titles_.filled() > 0 && lined_up) return assign_by_titles(columns);
    if (columns.size() > 2 ||
        (columns.size() == 2 && (columns[0] < name_column_ || titles_.filled() > 0))) {
      throw unclear_columns(*std::ranges::max_element(rows_, {}, &Row::filled));
    }
    number_columns_[1] = columns[0];
    if (columns.size() == 2) number_columns_[0] = columns[1];
  }

  [[nodiscard]] Error unclear_columns(const Row& row) const {
    return error(
        row, std::string("which number is for 1 and which for 0 is unclear; title one column '") +
                 (costs_ ? "cost" : "weight") + "', or title two columns 'true' and 'false'");
  }

  // Other figures, such as the numbers of the rows, are ignored only beside a column whose title
  // says that it is for the value 1. A column is for the value 0 only if its title says so.
  void assign_by_titles(const std::vector<std::size_t>& columns) {
    using enum ColumnRole;
    std::map<ColumnRole, std::vector<std::size_t>> by_role;
    for (const std::size_t column : columns)
      by_role[role_of_title(titles_[column], costs_)].push_back(column);
    std::vector<std::size_t>& ones = by_role[for_one];
    ones.insert(ones.end(), by_role[amount].begin(), by_role[amount].end());
    if (columns.size() == 1 && ones.empty()) std::swap(ones, by_role[other]);
    if (ones.size() > 1 || by_role[for_zero].size() > 1 || !by_role[unclear].empty() ||
        (ones.empty() && !by_role[other].empty())) {
      throw unclear_columns(titles_);
    }
    for (const std::size_t column : by_role[other]) {
      if (titles_[column].empty() && column > name_column_) throw unclear_columns(titles_);
      if (name_column_is_assumed_)
        throw error(titles_, "which column holds the variables is unclear; title it 'variable'");
      notices_.emplace_back(
          error(titles_, "the column " + quote(titles_[column]) + " is ignored").what());
    }
    if (!ones.empty()) number_columns_[1] = ones[0];
    if (!by_role[for_zero].empty()) number_columns_[0] = by_role[for_zero][0];
  }

  // Semicolons come from countries where a point separates thousands.
  void find_decimal_mark() {
    bool any_comma = separator_ == ';';
    for (const Row& row : rows_) {
      for (const auto column : number_columns_) {
        if (!column || !looks_numeric(row[*column])) continue;
        if ((decimal_mark_ = certain_decimal_mark(row[*column]))) return;
        any_comma = any_comma || row[*column].find(',') != std::string_view::npos;
      }
    }
    if (!any_comma) decimal_mark_ = '.';
  }

  [[nodiscard]] WeightRow parse(const Row& row) const {
    std::string_view name = row[name_column_];
    const bool negated = is_negated(name);
    name.remove_prefix(negated ? 1 : 0);
    if (name.empty()) throw Error("the row has no variable");
    WeightRow result{row.source->line, 0, {}};
    for (const std::size_t value : {1, 0}) {
      const auto column = number_columns_[value];
      if (column && !row[*column].empty())
        result.numbers[value] = parse_cell(row[*column], decimal_mark_);
    }
    const std::size_t given = (result.numbers[0] ? 1 : 0) + (result.numbers[1] ? 1 : 0);
    if (given == 0 || (negated && result.numbers[0]) ||
        (separator_ == ' ' && titles_.filled() == 0 && row.filled() > given + 1)) {
      throw Error("expected a variable, its number for 1 and perhaps its number for 0, found " +
                  quote(trim(row.source->text)));
    }
    result.level = variables_.level(name);
    if (negated) std::swap(result.numbers[0], result.numbers[1]);
    return result;
  }

  const std::string& file_;
  const Variables& variables_;
  const bool costs_;
  std::vector<std::string>& notices_;

  char separator_ = ' ';
  Row titles_;
  std::vector<Row> rows_;
  std::size_t name_column_ = 0;
  bool name_column_is_assumed_ = false;
  std::array<std::optional<std::size_t>, 2> number_columns_;  // By value.
  std::optional<char> decimal_mark_;
};

}  // namespace

std::vector<WeightRow> read_weight_table(const std::string& file, const std::vector<TextRow>& rows,
                                         const Variables& variables, bool costs,
                                         std::vector<std::string>& notices) {
  return WeightTable(file, variables, costs, notices).read(rows);
}

}  // namespace bddstream::detail
