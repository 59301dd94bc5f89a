#include "bddstream/weights.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/detail/cells.hpp"
#include "bddstream/detail/decimal.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "bddstream/variables.hpp"
#include "table.hpp"

namespace bddstream {
namespace {

bool is_dimacs_weight(const std::vector<std::string_view>& words) {
  return words.size() > 2 && words[0] == "c" && words[1] == "p" && words[2] == "weight";
}

bool is_dimacs_header(const std::vector<std::string_view>& words) {
  return words.size() > 1 && words[0] == "p" && words[1].ends_with("cnf");
}

class WeightFile {
 public:
  WeightFile(Input& input, const Header& header, bool costs, std::vector<std::string>& notices)
      : lines_(input), variables_(header), costs_(costs), notices_(notices) {}

  Weights read() {
    const Phase phase("reading " + lines_.name());
    const bool is_dimacs = gather_rows();
    if (is_dimacs) {
      read_dimacs();
    } else {
      read_table();
    }
    // An empty file is what a failed command leaves. But DIMACS defines a count with no weights.
    if (is_dimacs ? costs_ && last_weight_line_ == 0 : entries_.empty())
      throw Error(lines_.name() + ": the file has no " + (costs_ ? "costs" : "weights"));
    return completed();
  }

 private:
  struct Entry {
    std::array<std::optional<mpq_class>, 2> given;
    std::uint64_t line = 0;
  };

  /// Reads to the end, or until a line proves that this is a DIMACS file, and then returns true. A
  /// line that starts with "c" proves nothing: it may be the weight of a variable called c.
  bool gather_rows() {
    bool may_be_dimacs = true;
    while (const auto line = lines_.next()) {
      throw_if_stop_requested();
      const std::string lower = to_lower(trim(*line));
      if (lower.empty() || lower.starts_with('#') || lower.starts_with("```")) continue;
      rows_.push_back({lines_.line(), std::string(*line)});
      if (may_be_dimacs &&
          (is_dimacs_weight(split_words(lower)) || is_dimacs_header(split_words(lower)))) {
        return true;
      }
      may_be_dimacs = may_be_dimacs && lower.starts_with('c');
      if (!may_be_dimacs) join_quoted_lines(rows_.back());
    }
    return false;
  }

  void join_quoted_lines(detail::TextRow& row) {
    for (bool open = detail::ends_in_quotes(row.text); open;) {
      const auto line = lines_.next();
      if (!line) throw error_at_line(lines_.name(), row.line, "a quote is never closed");
      row.text.append("\n").append(*line);
      open = detail::ends_in_quotes('"' + std::string(*line));
    }
  }

  void read_table() {
    for (const auto& row :
         detail::read_weight_table(lines_.name(), rows_, variables_, costs_, notices_)) {
      for (const bool value : {true, false}) {
        if (const auto& number = row.numbers[value ? 1 : 0])
          give(row.line, row.level, value, *number);
      }
    }
  }

  void read_dimacs() {
    for (std::optional<std::string_view> line = rows_.back().text; line; line = lines_.next()) {
      throw_if_stop_requested();
      const std::string_view text = trim(*line);
      if (text.empty() || is_digit(text.front()) || text.front() == '-') continue;
      const std::string lower = to_lower(text);
      const auto words = split_words(lower);
      if (is_dimacs_header(words)) read_dimacs_header(words);
      if (words[0] == "w") read_literal_weight(std::span(words).subspan(1), true);
      if (is_dimacs_weight(words)) read_literal_weight(std::span(words).subspan(3), false);
    }
    if (may_be_cachet_ && last_weight_line_ != 0) return apply_cachet_defaults();
    for (const auto& [level, line] : minus_ones_) give(line, level, true, -1);
  }

  void read_dimacs_header(std::span<const std::string_view> words) {
    if (words[1] != "cnf") may_be_cachet_ = false;
    if (words.size() > 2) declared_ = parse_unsigned(words[2]).value_or(0);
  }

  // A variable that the stream lacks was projected away.
  void read_literal_weight(std::span<const std::string_view> words, bool short_form) {
    if (words.size() != 2 && (words.size() != 3 || words.back() != "0")) {
      throw lines_.error("a weight line needs a literal and a weight");
    }
    std::string_view literal = words[0];
    const bool negative = detail::take_minus(literal);
    const auto number = parse_unsigned(literal);
    if (!number || *number == 0) throw lines_.error(quote(words[0]) + " is not a literal");
    const mpq_class weight =
        at_line(lines_.name(), lines_.line(), [&] { return detail::parse_number(words[1]); });
    if (negative || !short_form) may_be_cachet_ = false;
    has_closing_zero_ = has_closing_zero_ || words.size() == 3;
    last_weight_line_ = lines_.line();
    const auto level = variables_.find_number(*number);
    if (!level) return;
    if (may_be_cachet_ && weight == -1) {
      minus_ones_.emplace(*level, lines_.line());
    } else {
      give(lines_.line(), *level, !negative, weight);
    }
  }

  // Cachet gives a variable with no line a half either way. The counting competition gives it 1,
  // and ends its lines with 0, so a file that is like both is ambiguous.
  void apply_cachet_defaults() {
    for (std::uint64_t number = 1; number <= std::min<std::uint64_t>(declared_, kMaxLevel);
         ++number) {
      const auto level = variables_.find_number(number);
      if (!level || entries_.contains(*level) || minus_ones_.contains(*level)) continue;
      if (has_closing_zero_) {
        throw error_at_line(
            lines_.name(), last_weight_line_,
            "variable " + std::to_string(number) +
                " has no weight, which means a half to Cachet and 1 to other counters; "
                "give it one, or use the header 'p wcnf'");
      }
      give(last_weight_line_, *level, true, mpq_class(1, 2));
    }
  }

  void give(std::uint64_t line, Level level, bool value, const mpq_class& weight) {
    if (weight < 0 && !costs_)
      throw error_at_line(lines_.name(), line, "a weight cannot be negative");
    Entry& entry = entries_[level];
    auto& slot = entry.given[value ? 1 : 0];
    if (slot && *slot != weight) {
      throw error_at_line(
          lines_.name(), line,
          quote(variables_.label(level)) + " already has another number for this value");
    }
    slot = weight;
    entry.line = line;
  }

  Weights completed() {
    Weights weights;
    for (; !entries_.empty(); entries_.erase(entries_.begin())) {
      const auto& [level, entry] = *entries_.begin();
      weights[level] = {filled(entry, 0), filled(entry, 1)};
    }
    return weights;
  }

  [[nodiscard]] mpq_class filled(const Entry& entry, int value) const {
    if (const auto& given = entry.given[value]) return *given;
    if (costs_) return 0;
    mpq_class rest = 1 - entry.given[1 - value].value_or(0);
    if (rest < 0) {
      throw error_at_line(lines_.name(), entry.line,
                          "a weight above 1 needs a weight for the opposite value too");
    }
    return rest;
  }

  LineReader lines_;
  Variables variables_;
  bool costs_;
  std::vector<std::string>& notices_;
  std::vector<detail::TextRow> rows_;
  std::map<Level, Entry> entries_;

  // Cachet's files say 'p cnf', weigh only positive literals, and write -1 for "1 either way".
  bool may_be_cachet_ = !costs_;
  bool has_closing_zero_ = false;
  std::map<Level, std::uint64_t> minus_ones_;  // The line of each.
  std::uint64_t declared_ = 0;                 // The variables of the 'p' line.
  std::uint64_t last_weight_line_ = 0;
};

}  // namespace

Weights read_weights(Input& input, const Header& header, std::vector<std::string>& notices) {
  return WeightFile(input, header, false, notices).read();
}

Weights read_costs(Input& input, const Header& header, std::vector<std::string>& notices) {
  return WeightFile(input, header, true, notices).read();
}

Weights read_weights(Input& input, const Header& header) {
  std::vector<std::string> notices;
  return read_weights(input, header, notices);
}

Weights read_costs(Input& input, const Header& header) {
  std::vector<std::string> notices;
  return read_costs(input, header, notices);
}

}  // namespace bddstream
