#include "libformats/dimacs/declared.hpp"

#include <algorithm>

#include "bddstream/header.hpp"
#include "bddstream/text.hpp"

namespace bddstream::dimacs {

bool all_numbers(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return is_digit(c) || is_space(c); });
}

void Declared::set_sizes(std::uint64_t variables, std::uint64_t constraints) {
  if (variables > kMaxLevel) throw lines_.error(over_limit(kMaxLevel, "variables"));
  cnf_.variables = variables;
  constraints_ = constraints;
  sizes_line_ = lines_.line();
}

std::string Declared::undeclared(std::string_view variable) const {
  return "variable " + quote(variable) + " is above the " + std::to_string(cnf_.variables) +
         " that " +
         (has_sizes() ? "line " + std::to_string(sizes_line_) + " declares" : "the file has");
}

bool Declared::read_projection(std::string_view comment) {
  const std::string first = to_lower(take_word(comment));
  const bool shows = first == "p"
                         ? to_lower(take_word(comment)) == "show"
                         : first == "ind" && all_numbers(comment) && !trim(comment).empty();
  if (shows) read_shown(comment);
  return shows;
}

/// The sizes may come later, so the range is checked at the end.
void Declared::read_shown(std::string_view variables) {
  if (!cnf_.shown) cnf_.shown.emplace();
  for (const std::string_view word : split_words(variables)) {
    const auto variable = parse_unsigned(word);
    if (!variable) throw lines_.error("expected a variable to show, found " + quote(word));
    if (*variable > greatest_shown_) {
      greatest_shown_ = *variable;
      greatest_shown_line_ = lines_.line();
    }
    if (*variable != 0) cnf_.shown->push_back(*variable);
  }
}

void Declared::check(std::uint64_t constraints) {
  const auto mismatch = [&](std::string_view remark) {
    return error_at_line(lines_.name(), sizes_line_,
                         "the header declares " + std::to_string(constraints_) + ' ' + unit_ +
                             " and the file has " + std::to_string(constraints) +
                             std::string(remark));
  };
  if (constraints < constraints_) throw mismatch("; is it cut short?");
  if (has_sizes() && constraints > constraints_) {
    cnf_.notices.emplace_back(mismatch("; all are used").what());
  }
  if (greatest_shown_ > cnf_.variables) {
    throw error_at_line(lines_.name(), greatest_shown_line_,
                        undeclared(std::to_string(greatest_shown_)));
  }
}

}  // namespace bddstream::dimacs
