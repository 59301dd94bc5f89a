#include "table.hpp"

#include <algorithm>
#include <functional>
#include <initializer_list>
#include <set>
#include <span>
#include <utility>

#include "bddstream/detail/cells.hpp"
#include "bddstream/detail/decimal.hpp"
#include "bddstream/error.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"

namespace bddstream::detail {
namespace {

using Words = std::initializer_list<std::string_view>;

/// Whether a column's title has one of the words. "Weight0" has "weight" and "0".
bool title_has(std::string_view title, Words words) {
  std::string spaced;
  for (const char c : to_lower(title)) {
    if (!spaced.empty() && is_digit(c) != is_digit(spaced.back())) spaced += ' ';
    spaced += is_digit(c) || (c >= 'a' && c <= 'z') ? c : ' ';
  }
  const std::vector<std::string_view> own = split_words(spaced);
  return std::ranges::find_first_of(own, words) != own.end();
}

bool titles_names(std::string_view title) {
  return title_has(title, {"name", "variable", "var", "literal", "feature"});
}

bool titles_zero(std::string_view title) {
  return title_has(title, {"0", "zero", "false", "off", "neg", "negative", "absent"});
}

bool titles_one(std::string_view title) {
  return title_has(title, {"1", "one", "true", "on", "pos", "positive", "present"});
}

/// The column, with a tab every eight, at which a line's second word starts.
std::size_t second_word_column(std::string_view line) {
  std::size_t column = 0;
  for (const char c : line.substr(0, line.find_first_not_of('\t', line.find('\t')))) {
    column = c == '\t' ? column / 8 * 8 + 8 : column + 1;
  }
  return column;
}

class WeightTable {
 public:
  WeightTable(const std::string& file, const Variables& variables, bool costs,
              std::vector<std::string>& notices)
      : file_(file), variables_(variables), costs_(costs), notices_(notices) {}

  std::vector<WeightRow> read(const std::vector<TextRow>& lines) {
    split(lines, best_separator(lines));
    if (separator_ == '\t' && tabs_only_align()) split(lines, ' ');
    if (rows_.empty()) return {};
    find_name_column();
    find_number_columns();
    find_decimal_mark();
    std::vector<WeightRow> result;
    for (const Row& row : rows_) {
      throw_if_stop_requested();
      try {
        result.push_back(parse(row));
      } catch (const Error& cause) {
        throw error(row, cause.what());
      }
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

  void notice(const Row& row, const std::string& text) {
    notices_.emplace_back(error(row, text).what());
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

  /// The first cell that can be nothing but a variable.
  [[nodiscard]] std::optional<std::size_t> named_column(const Row& row) const {
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (is_variable(row[column]) && !looks_numeric(row[column])) return column;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool has_variable(const Row& row) const {
    return is_variable(row[0]) || named_column(row);
  }

  [[nodiscard]] bool titles_numbers(std::string_view title) const {
    return costs_ ? title_has(title, {"cost", "costs", "price", "c"})
                  : title_has(title, {"weight", "weights", "probability", "prob", "p", "w"});
  }

  /// The one under which most rows have a variable and a number.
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

  void split(const std::vector<TextRow>& lines, char separator) {
    separator_ = separator;
    rows_.clear();
    for (const TextRow& line : lines) {
      Row row{&line, split_cells(line.text, separator)};
      if (row.filled() > 0) rows_.push_back(std::move(row));
    }
    take_titles();
  }

  // Rows above the first with a number are titles, and the last that spans columns names them. A
  // mistyped variable or number must not pass for a title.
  void take_titles() {
    const auto can_be_title = [&](const Row& row) {
      if (row.has_number()) return !has_variable(row) && title_numbers_are_values(row);
      return !is_variable(row[0]) || titles_names(row[0]) || titles_numbers(row[1]);
    };
    const auto data = std::ranges::find_if_not(rows_, can_be_title);
    if (data == rows_.end() && !rows_.empty()) {
      throw error(rows_[0],
                  "no row has a variable and a number, with spaces, a tab, a comma or a semicolon "
                  "between them");
    }
    titles_ = {};
    for (const Row& row : std::span(rows_.begin(), data)) {
      if (row.filled() > 1 && row.filled() >= titles_.filled()) titles_ = row;
    }
    for (const Row& row : std::span(rows_.begin(), data)) {
      if (row.source != titles_.source && std::ranges::any_of(row.source->text, is_digit)) {
        notice(row, "taken as a title");
      }
    }
    rows_.erase(rows_.begin(), data);
  }

  /// As in "name,1,0".
  static bool title_numbers_are_values(const Row& row) {
    return titles_names(row[0]) && std::set{row[1], row[2]} == std::set<std::string_view>{"0", "1"};
  }

  // Two tabs in a row are an empty cell to a spreadsheet, and a wide space to a person.
  [[nodiscard]] bool tabs_only_align() const {
    const auto has_gap = [](const Row& row) {
      const auto gap = std::ranges::find(row.cells, "");
      return std::any_of(gap, row.cells.end(), looks_numeric);
    };
    const auto gap = std::ranges::find_if(rows_, has_gap);
    if (gap == rows_.end()) return false;
    const auto all = [&](const auto& holds) { return std::ranges::all_of(rows_, holds); };
    if (all([](const Row& row) { return row[0].empty(); })) return titles_.cells.empty();
    const auto is_full = [&](const Row& row) { return !row[1].empty(); };
    const bool is_grid = all([&](const Row& row) { return row.cells.size() == gap->cells.size(); });
    if (titles_.filled() == gap->cells.size() || (is_grid && std::ranges::any_of(rows_, is_full)))
      return false;
    const std::size_t column = second_word_column(gap->source->text);
    if (!is_grid &&
        all([&](const Row& row) { return second_word_column(row.source->text) == column; })) {
      return true;
    }
    throw error(*gap,
                "two tabs in a row may be an empty cell or a wide space; write a number in the "
                "cell, or one tab");
  }

  void find_name_column() {
    const auto titled = std::ranges::find_if(titles_.cells, titles_names);
    const bool by_title = separator_ != ' ' && titled != titles_.cells.end();
    name_column_ = named_column(rows_[0]).value_or(by_title ? titled - titles_.cells.begin() : 0);
  }

  /// Those with a number, and an empty one after the names, which keeps its neighbour's place.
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
    std::vector<std::size_t> columns = numeric_columns();
    const bool has_titles =
        titles_.filled() > 0 && (separator_ != ' ' || titles_.filled() == columns.size() + 1);
    if (has_titles) drop_other_figures(columns);
    const auto means = [&](std::size_t column, bool value) {
      return has_titles && titles_one(titles_[column]) == value &&
             titles_zero(titles_[column]) != value;
    };
    const bool reversed =
        means(columns[0], false) || (columns.size() == 2 && means(columns[1], true));
    const bool in_order =
        means(columns[0], true) || means(columns.back(), false) || columns[0] > name_column_;
    if (columns.size() > 2 || (columns.size() == 2 && !reversed && !in_order)) {
      const auto fuller = [](const Row& a, const Row& b) { return a.filled() < b.filled(); };
      throw error(*std::ranges::max_element(rows_, fuller),
                  "which number is for 1 and which for 0 is unclear; give the variable and then "
                  "those two, or title their columns 1 and 0");
    }
    for (std::size_t i = 0; i < columns.size(); ++i)
      number_columns_[(i == 0) != reversed ? 1 : 0] = columns[i];
    if (const auto zero = number_columns_[0];
        zero && has_titles && (columns.size() == 1 || !means(*zero, false))) {
      notice(titles_, "the column " + quote(titles_[*zero]) + " is taken to be for the value 0");
    }
  }

  /// Such as the numbers of the rows, beside a column that is titled as ours.
  void drop_other_figures(std::vector<std::size_t>& columns) {
    const auto is_ours = [&](std::size_t column) {
      return titles_numbers(titles_[column]) || titles_zero(titles_[column]) ||
             titles_one(titles_[column]);
    };
    if (std::ranges::none_of(columns, is_ours)) return;
    for (const std::size_t column : columns) {
      if (!is_ours(column))
        notice(titles_, "the column " + quote(titles_[column]) + " is passed over");
    }
    std::erase_if(columns, std::not_fn(is_ours));
  }

  // Semicolons come from countries that part thousands with a point.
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
