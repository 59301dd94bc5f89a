#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "bddstream/header.hpp"

namespace bddstream {

/// A stream's variables in their user's terms. The Header must outlive this.
class Variables {
 public:
  explicit Variables(const Header& header);

  /// The level that `text` means: a name in the header, or else xN for level N, or else a bare
  /// number from the variables' source. Throws if there is none, or a name stands for two.
  [[nodiscard]] Level level(std::string_view text) const;

  /// The levels in a list such as `a, x3..x7 d[3]..d[0] "b c"`, up to a word that starts with '#'.
  [[nodiscard]] std::vector<Level> levels(std::string_view list) const;

  [[nodiscard]] std::optional<Level> find_name(std::string_view name) const;

  /// Where the header has no numbers at all, each level is its own number.
  [[nodiscard]] std::optional<Level> find_number(std::uint64_t number) const;
  [[nodiscard]] std::optional<std::uint64_t> number(Level level) const;

  /// Levels 1 to `vars` in the order of their numbers, those with none last.
  [[nodiscard]] std::vector<Level> by_number(Level vars) const;

  /// The first of name, source number and xN that the variable has. level() reads it back.
  [[nodiscard]] std::string label(Level level) const;

 private:
  [[nodiscard]] Level plain_level(std::string_view text) const;

  const Header& header_;
  std::unordered_map<std::string_view, Level> by_name_;  // 0 for a name that is used twice.
  std::unordered_map<std::uint64_t, Level> by_number_;
};

/// Removes the first name from `text`, with any `separators` and white space before it. A name that
/// holds those is written in double quotes, with its own quotes doubled. Empty when there is none.
std::string take_name(std::string_view& text, std::string_view separators = {});

/// `name` as take_name reads it back from a list or an assignment.
std::string quote_name(std::string_view name);

/// Gives a header that numbers only some of its levels up to `vars` a fresh number for the others.
void number_all_levels(Header& header, Level vars);

}  // namespace bddstream
