#include "libformats/dimacs/dimacs.hpp"

#include <set>
#include <utility>

#include "bddstream/detail/byte_order_mark.hpp"
#include "bddstream/header.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/dimacs/declared.hpp"
#include "libformats/dimacs/multiplier.hpp"

namespace bddstream::dimacs {
namespace {

/// Kconfig extractors write `c 7 NAME TYPE VALUE`; feature model editors write names with spaces.
bool is_option_type(std::string_view word) {
  return word.ends_with("bool") || word.ends_with("tristate") || is_listed(word, "int hex string");
}

class DimacsReader {
 public:
  explicit DimacsReader(Input& input) : lines_(input) {}

  Cnf read() {
    while (const auto next = lines_.next()) {
      throw_if_stop_requested();
      const std::string_view line = trim(*next);
      if (line.starts_with('%')) break;
      if (!line.empty()) read_line(line);
    }
    check_end();
    check_projection();
    if (multiplier_line_ != 0) {
      at_line(lines_.name(), multiplier_line_,
              [&] { multiply_solutions(cnf_, parse_multiplier(multiplier_)); });
    }
    return std::move(cnf_);
  }

 private:
  static constexpr std::string_view kMaxSat =
      "this looks like a MaxSAT file, whose clauses start with weights; 'p wcnf' is read only as "
      "the model counting format, with 'w' lines";

  void read_line(std::string_view line) {
    std::string_view rest = line;
    const std::string first = to_lower(take_word(rest));
    if (first == "p") {
      read_header(rest);
    } else if (first == "c") {
      read_comment(rest);
    } else if (first == "vp") {
      declared_.read_shown(rest);
    } else if (first == "w") {
      may_be_maxsat_ = false;
    } else if (first[0] == 'x' && clause_.empty() && declared_.has_sizes()) {
      in_parity_ = true;
      clause_line_ = lines_.line();
      read_literals(line.substr(1));
    } else if (first[0] != 'c') {
      read_literals(line);
    }
  }

  /// The 2020 competition has `p wcnf` and `p pcnf`, and DPMC has `p wpcnf`. A third number says
  /// how many variables are shown.
  void read_header(std::string_view rest) {
    if (declared_.has_sizes()) throw lines_.error("a second 'p' line");
    const std::string format = to_lower(take_word(rest));
    const auto variables = parse_unsigned(take_word(rest));
    const auto clauses = parse_unsigned(take_word(rest));
    const bool projected = is_listed(format, "pcnf pwcnf wpcnf");
    if (format == "wcnf" && !trim(rest).empty()) throw lines_.error(kMaxSat);
    declared_shown_ = parse_unsigned(trim(rest));
    if (!(projected || format == "cnf" || format == "wcnf") || !variables || !clauses ||
        !(declared_shown_ || trim(rest).empty())) {
      throw lines_.error("the header must read 'p cnf VARIABLES CLAUSES'");
    }
    declared_.set_sizes(*variables, *clauses);
    header_line_ = lines_.line();
    may_be_maxsat_ = format == "wcnf" && *clauses > 0;
    if (projected && declared_shown_) declared_.read_shown("");
    if (projected || declared_shown_) projected_line_ = header_line_;
  }

  void read_comment(std::string_view comment) {
    const std::string lower = to_lower(trim(comment));
    if (declared_.read_projection(comment)) {
      has_show_line_ = has_show_line_ || !lower.starts_with("ind");
      return;
    }
    const std::vector<std::string_view> words = split_words(lower);
    if (words.size() == 2 && words[0] == "t") {
      if (is_listed(words[1], "pmc pwmc wpmc")) projected_line_ = lines_.line();
      if (words[1] == "mc" || words[1] == "wmc") unprojected_line_ = lines_.line();
      is_weighted_ = words[1] == "wmc";
    } else if (words.size() > 3 && words[0] == "must" && words[1] == "multiply" &&
               words[2] == "by") {
      if (multiplier_line_ != 0) throw lines_.error("a second multiplier");
      multiplier_ = words[3];
      multiplier_line_ = lines_.line();
    } else {
      read_name(comment);
    }
  }

  void read_name(std::string_view comment) {
    std::string_view number = take_word(comment);
    if (number.ends_with('$')) number.remove_suffix(1);  // Marks an auxiliary variable.
    const std::uint64_t variable = parse_unsigned(number).value_or(0);
    if (variable < 1 || variable > kMaxLevel) return;
    std::string_view rest = comment;
    const std::string_view first = take_word(rest);
    const std::string_view name = is_option_type(take_word(rest)) ? first : trim(comment);
    if (!name.empty() && name.size() <= kLongestName) cnf_.names.emplace(variable, name);
  }

  void read_literals(std::string_view rest) {
    for (std::string_view word = take_word(rest); !word.empty(); word = take_word(rest)) {
      if (!declared_.has_sizes()) {
        throw lines_.error("expected the header 'p cnf VARIABLES CLAUSES', found " + quote(word));
      }
      const bool negative = word[0] == '-';
      const std::string_view digits = word.substr(negative || word[0] == '+' ? 1 : 0);
      const std::uint64_t variable = parse_unsigned(digits).value_or(UINT64_MAX);
      if (digits.empty() || !all_numbers(digits) || (negative && variable == 0)) {
        throw lines_.error("expected a literal or 0, found " + quote(word));
      }
      if (variable > cnf_.variables) throw lines_.error(declared_.undeclared(digits));
      add_literal(static_cast<std::int32_t>(negative ? -variable : variable));
    }
  }

  void add_literal(std::int32_t literal) {
    clause_line_ = lines_.line();
    if (clause_.empty() && literal <= 0) may_be_maxsat_ = false;
    if (literal != 0) return clause_.push_back(literal);
    (std::exchange(in_parity_, false) ? cnf_.parities : cnf_.clauses).push_back(clause_);
    clause_.clear();
  }

  void check_end() {
    const std::string& file = lines_.name();
    if (!declared_.has_sizes()) {
      throw lines_.error("the file has no header 'p cnf VARIABLES CLAUSES'");
    }
    if (!clause_.empty() || in_parity_) {
      throw error_at_line(file, clause_line_,
                          "the last clause does not end with 0; is the file cut short?");
    }
    declared_.check(cnf_.clauses.size() + cnf_.parities.size());
    if (may_be_maxsat_) throw error_at_line(file, header_line_, kMaxSat);
    cnf_.names.erase(cnf_.names.upper_bound(cnf_.variables), cnf_.names.end());
  }

  // Counters disagree on a projected problem that shows nothing: some count all the variables, and
  // some none.
  void check_projection() const {
    const std::string& file = lines_.name();
    const std::size_t shown =
        cnf_.shown ? std::set(cnf_.shown->begin(), cnf_.shown->end()).size() : 0;
    if (projected_line_ != 0 && !cnf_.shown) {
      throw error_at_line(file, projected_line_,
                          "this declares a projected count, but no line 'c p show VARIABLES 0' "
                          "says onto which variables");
    }
    if (shown < declared_shown_) {
      throw error_at_line(file, header_line_,
                          "the header declares more variables to show than the " +
                              std::to_string(shown) + " that are listed; is the file cut short?");
    }
    // A `c ind` line may list an independent support. Projecting onto that keeps a plain count, but
    // loses the weights of the other variables.
    if (unprojected_line_ != 0 && cnf_.shown && shown < cnf_.variables &&
        (has_show_line_ || is_weighted_)) {
      throw error_at_line(file, unprojected_line_,
                          "this declares a count over all variables, but the file shows only some; "
                          "remove either this line or those that show variables");
    }
  }

  LineReader lines_;
  Cnf cnf_;
  Declared declared_{lines_, cnf_, "clauses"};
  std::optional<std::uint64_t> declared_shown_;
  std::vector<std::int32_t> clause_;
  bool in_parity_ = false;
  bool may_be_maxsat_ = false;
  std::string multiplier_;
  std::uint64_t multiplier_line_ = 0;
  std::uint64_t projected_line_ = 0;    // The line that says that the count is projected, if any.
  std::uint64_t unprojected_line_ = 0;  // The line that says that it is not.
  bool is_weighted_ = false;
  bool has_show_line_ = false;
  std::uint64_t header_line_ = 0;
  std::uint64_t clause_line_ = 0;
};

/// OPB starts with a comment, an objective or a constraint, and DIMACS with none of these.
bool is_opb(Input& input) {
  const std::string_view start = trim(detail::without_byte_order_mark(input.peek(4096)));
  const std::string line = to_lower(start.substr(0, start.find_first_of("\r\n")));
  if (line.empty() || line[0] == 'c' || line[0] == 'p') return false;
  return line[0] == '*' || line.find_first_of(":;=") != std::string::npos ||
         line.find(" x") != std::string::npos;
}

}  // namespace

Cnf read_dimacs(Input& input) {
  return DimacsReader(input).read();
}

Cnf read_constraints(Input& input) {
  return is_opb(input) ? read_opb(input) : read_dimacs(input);
}

}  // namespace bddstream::dimacs
