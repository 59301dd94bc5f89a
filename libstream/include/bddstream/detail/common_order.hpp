#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "bddstream/header.hpp"

namespace bddstream {
class Reader;
}

// A level means a variable only within one stream. Before streams are combined, their variables are
// matched, and each is put on one level in all of them.
//
// Two variables that both have names are the same if the names are. Otherwise they are the same if
// their source numbers are, and a variable for which no number is stated has its level as number.
namespace bddstream::detail {

/// The new level of each old one, after an unused entry.
using LevelMap = std::vector<Level>;

/// Reads a stream to its end, and returns a reader of the same function on other levels. The
/// callback gets the stream's header with its true number of variables, and makes it the result's.
using Reorder = std::function<Reader(Reader, const std::function<LevelMap(Header&)>&)>;

/// The variables of some streams: those of the first in its order, and below them the further ones
/// that each later stream brings.
class CommonOrder {
 public:
  CommonOrder() = default;
  CommonOrder(CommonOrder&&) = default;  // A copy's index would refer to the original's names.
  CommonOrder& operator=(CommonOrder&&) = default;

  /// Takes in the variables of `header`. The map is empty if its levels and labels are right as
  /// they are. `name` is for messages.
  LevelMap add(const Header& header, std::string_view name);

  /// Takes in the variables of a stream of which only the header has been read. Returns whether its
  /// levels or labels had to change; it then has no labels of its own.
  ///
  /// A stream whose variables keep their order among themselves only gets another list of levels.
  /// Any other goes through `reorder`, and is refused if that is empty.
  bool align(Reader& reader, const Reorder& reorder);

  /// Gives `header` the names and numbers of all variables so far.
  void label(Header& header) const;

  [[nodiscard]] Level size() const { return labels_.vars.value_or(0); }

 private:
  struct Variable;

  [[nodiscard]] bool is_trivial(const Header& header) const;
  [[nodiscard]] Level find_by_name(const Variable& variable, std::string_view file) const;
  [[nodiscard]] Level find_by_number(const Variable& variable, const Header& header) const;
  [[nodiscard]] LevelMap match(std::span<const Variable> variables, const Header& header,
                               std::string_view file) const;
  LevelMap place_all(LevelMap moved_to, Header& header);
  bool adopt_labels(const Variable& variable, Level level);
  void adopt_name(Level level, const std::string& name);
  void adopt_number(Level level, std::uint64_t number);

  Header labels_;
  std::unordered_map<std::string_view, Level> by_name_;  // 0 for a name that is used twice.
  std::unordered_map<std::uint64_t, Level> by_number_;
  bool numbers_are_levels_ = true;
};

/// Aligns all the operands with one CommonOrder, so that merge_header gives the header of their
/// result. Doing that a second time changes nothing.
void match_variables(std::span<Reader> operands, const Reorder& reorder = {});
void match_variables(std::span<Reader* const> operands, const Reorder& reorder = {});

/// Makes the count of variables in `result` hold for an operand that declares none. A short operand
/// is looked through. A longer one may reach any depth, and so the count is marked as unknown.
void allow_for_depth(Header& result, Reader& operand);

}  // namespace bddstream::detail
