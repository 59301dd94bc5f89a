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
      : lines_(input), header_(header), variables_(header), costs_(costs), notices_(notices) {}

  Weights read() {
    const Phase phase("reading " + lines_.name());
    if (gather_rows()) {
      read_dimacs();
    } else {
      read_table();
    }
    return completed();
  }

 private:
  struct Entry {
    std::array<std::optional<mpq_class>, 2> given;
    std::uint64_t line = 0;
  };

  /// Returns whether it stopped at a line that shows a DIMACS file. One that starts with "c" can be
  /// a DIMACS comment or the weight of a variable called c, so it shows nothing.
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
      if (is_dimacs_header(words) && words[1] != "cnf") may_be_cachet_ = false;
      if (words[0] == "w") read_literal_weight(std::span(words).subspan(1), true);
      if (is_dimacs_weight(words)) read_literal_weight(std::span(words).subspan(3), false);
    }
    for (const auto& [line, level] : minus_ones_) {
      if (!may_be_cachet_) give(line, level, true, -1);
    }
    if (may_be_cachet_ && !entries_.empty()) warn_of_cachet_default();
  }

  // A number that no level has was projected away.
  void read_literal_weight(std::span<const std::string_view> words, bool short_form) {
    if (words.size() != 2 && (words.size() != 3 || words.back() != "0")) {
      throw lines_.error("a weight line needs a literal and a weight");
    }
    std::string_view literal = words[0];
    const bool negative = detail::take_minus(literal);
    const auto number = parse_unsigned(literal);
    if (!number || *number == 0) throw lines_.error(quote(words[0]) + " is not a literal");
    const mpq_class weight = parse_weight(words[1]);
    if (negative || !short_form) may_be_cachet_ = false;
    const auto level = variables_.find_number(*number);
    if (!level) return;
    if (may_be_cachet_ && weight == -1) {
      minus_ones_.emplace(lines_.line(), *level);
    } else {
      give(lines_.line(), *level, !negative, weight);
    }
  }

  [[nodiscard]] mpq_class parse_weight(std::string_view word) const {
    try {
      return detail::parse_number(word);
    } catch (const Error& cause) {
      throw lines_.error(cause.what());
    }
  }

  void warn_of_cachet_default() {
    const std::size_t listed = entries_.size() + minus_ones_.size();
    if (header_.vars.value_or(0) <= listed) return;
    const std::string others = std::to_string(*header_.vars - listed);
    notices_.push_back(lines_.name() + ": " + others +
                       " variable(s) with no 'w' line weigh 1 either way; " +
                       "for Cachet's default of a half, divide the count by 2^" + others);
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
  const Header& header_;
  Variables variables_;
  bool costs_;
  std::vector<std::string>& notices_;
  std::vector<detail::TextRow> rows_;
  std::map<Level, Entry> entries_;

  // Cachet has 'w' lines for variables and never for their negations, and writes -1 for "no
  // weight".
  bool may_be_cachet_ = !costs_;
  std::map<std::uint64_t, Level> minus_ones_;  // By line.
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
