#include "libproblem/formats/dimacs/dimacs.hpp"

#include <algorithm>

#include "bddstream/header.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"

namespace bddstream::dimacs {
namespace {

/// Kconfig extractors write `c 7 NAME TYPE VALUE`; feature model editors write names with spaces.
bool is_option_type(std::string_view word) {
  return word.ends_with("bool") || word.ends_with("tristate") || word == "int" || word == "hex" ||
         word == "string";
}

bool all_numbers(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return is_digit(c) || is_space(c); });
}

class DimacsReader {
 public:
  explicit DimacsReader(Input& input) : lines_(input) {}

  Cnf read() {
    while (const auto next = lines_.next()) {
      std::string_view line = trim(*next);
      if (line.starts_with('%')) break;
      if (line.empty()) continue;
      std::string_view rest = line;
      const std::string first = to_lower(take_word(rest));
      if (first == "p") {
        read_header(rest);
      } else if (first == "c") {
        read_comment(rest);
      } else if (first[0] != 'c' && first != "w") {
        read_literals(line);
      }
    }
    check_end();
    return std::move(cnf_);
  }

 private:
  static constexpr std::size_t kLongestName = 4096;

  void read_header(std::string_view rest) {
    if (header_line_ != 0) throw lines_.error("a second 'p' line");
    header_line_ = lines_.line();
    const std::string format = to_lower(take_word(rest));
    const auto variables = parse_unsigned(take_word(rest));
    const auto clauses = parse_unsigned(take_word(rest));
    if (format != "cnf" || !variables || !clauses || !trim(rest).empty()) {
      throw lines_.error("the header must read 'p cnf VARIABLES CLAUSES'");
    }
    if (*variables > kMaxLevel) {
      throw lines_.error("more than the limit of " + std::to_string(kMaxLevel) + " variables");
    }
    cnf_.variables = *variables;
    declared_clauses_ = *clauses;
  }

  void read_comment(std::string_view rest) {
    std::string_view first = take_word(rest);
    if (to_lower(first) == "p") {
      if (to_lower(take_word(rest)) == "show") read_shown(rest);
    } else if (to_lower(first) == "ind") {
      if (all_numbers(rest) && !trim(rest).empty()) read_shown(rest);
    } else {
      if (first.ends_with('$')) first.remove_suffix(1);  // Marks an auxiliary variable.
      const auto number = parse_unsigned(first);
      if (number && *number >= 1 && *number <= kMaxLevel) read_name(*number, trim(rest));
    }
  }

  void read_name(std::uint32_t variable, std::string_view text) {
    std::string_view rest = text;
    const std::string_view first = take_word(rest);
    const std::string_view name = is_option_type(take_word(rest)) ? first : text;
    if (!name.empty() && name.size() <= kLongestName) cnf_.names.emplace(variable, name);
  }

  /// The header may come later, so the range is checked at the end.
  void read_shown(std::string_view rest) {
    if (!cnf_.shown) cnf_.shown.emplace();
    for (std::string_view word = take_word(rest); !word.empty(); word = take_word(rest)) {
      const auto variable = parse_unsigned(word);
      if (!variable) throw lines_.error("expected a variable to show, found " + quote(word));
      if (*variable > greatest_shown_) {
        greatest_shown_ = *variable;
        greatest_shown_line_ = lines_.line();
      }
      if (*variable != 0) cnf_.shown->push_back(*variable);
    }
  }

  void read_literals(std::string_view rest) {
    for (std::string_view word = take_word(rest); !word.empty(); word = take_word(rest)) {
      if (header_line_ == 0) {
        throw lines_.error("expected the header 'p cnf VARIABLES CLAUSES', found " + quote(word));
      }
      const bool negative = word[0] == '-';
      const std::string_view digits = word.substr(negative || word[0] == '+' ? 1 : 0);
      const std::uint64_t variable = parse_unsigned(digits).value_or(UINT64_MAX);
      if (digits.empty() || !all_numbers(digits) || (negative && variable == 0)) {
        throw lines_.error("expected a literal or 0, found " + quote(word));
      }
      if (variable > cnf_.variables) throw lines_.error(undeclared(digits));
      add_literal(static_cast<std::int32_t>(negative ? -variable : variable));
    }
  }

  void add_literal(std::int32_t literal) {
    clause_line_ = lines_.line();
    if (cnf_.clauses.size() == declared_clauses_) {
      throw lines_.error("more clauses than the " + std::to_string(declared_clauses_) +
                         " that line " + std::to_string(header_line_) + " declares");
    }
    if (literal != 0) return clause_.push_back(literal);
    cnf_.clauses.push_back(clause_);
    clause_.clear();
  }

  [[nodiscard]] std::string undeclared(std::string_view variable) const {
    return "variable " + quote(variable) + " is above the " + std::to_string(cnf_.variables) +
           " that line " + std::to_string(header_line_) + " declares";
  }

  void check_end() {
    const std::string& file = lines_.name();
    if (header_line_ == 0) {
      throw error_at_line(file, std::max<std::uint64_t>(lines_.line(), 1),
                          "the file has no header 'p cnf VARIABLES CLAUSES'");
    }
    if (!clause_.empty()) {
      throw error_at_line(file, clause_line_,
                          "the last clause does not end with 0; is the file cut short?");
    }
    if (cnf_.clauses.size() < declared_clauses_) {
      throw error_at_line(file, header_line_,
                          "the header declares " + std::to_string(declared_clauses_) +
                              " clauses and the file has " + std::to_string(cnf_.clauses.size()) +
                              "; is it cut short?");
    }
    if (greatest_shown_ > cnf_.variables) {
      throw error_at_line(file, greatest_shown_line_, undeclared(std::to_string(greatest_shown_)));
    }
    cnf_.names.erase(cnf_.names.upper_bound(cnf_.variables), cnf_.names.end());
  }

  LineReader lines_;
  Cnf cnf_;
  std::vector<std::int32_t> clause_;
  std::uint64_t declared_clauses_ = 0;
  std::uint64_t greatest_shown_ = 0;
  std::uint64_t header_line_ = 0;
  std::uint64_t clause_line_ = 0;
  std::uint64_t greatest_shown_line_ = 0;
};

}  // namespace

Cnf read_dimacs(Input& input) {
  return DimacsReader(input).read();
}

}  // namespace bddstream::dimacs
