#include "bddstream/detail/common_order.hpp"

#include <algorithm>
#include <cassert>
#include <string>
#include <utility>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/reader.hpp"
#include "tuning.hpp"

namespace bddstream::detail {
namespace {

Level last_listed(const Header& header) {
  return header.levels && !header.levels->empty() ? header.levels->back() : 0;
}

/// The deepest level that the header speaks of.
Level extent_of(const Header& header) {
  return std::max({header.vars.value_or(0), last_listed(header),
                   header.names.empty() ? 0 : header.names.rbegin()->first,
                   header.numbers.empty() ? 0 : header.numbers.rbegin()->first});
}

/// Whether only the body can tell how many variables there are.
bool is_open_ended(const Header& header) {
  return !header.levels && (!header.vars || has_unknown_vars(header));
}

std::vector<Level> levels_in_use(const Header& header) {
  return header.levels ? *header.levels : consecutive<Level>(extent_of(header), 1);
}

void drop_labels(Header& header, Level vars) {
  header.names.clear();
  header.numbers.clear();
  header.slice.reset();
  header.vars = vars;
}

}  // namespace

struct CommonOrder::Variable {
  Level level = 0;
  const std::string* name = nullptr;
  std::optional<std::uint64_t> number;
  bool is_number_stated = false;

  /// By level, after an unused entry.
  static std::vector<Variable> all_of(const Header& header) {
    std::vector<Variable> all(extent_of(header) + 1);
    for (Level level = 1; level < all.size(); ++level) all[level] = {level, nullptr, level, false};
    for (const auto& [level, number] : header.numbers) {
      if (number < all.size()) all[number].number.reset();
    }
    for (const auto& [level, number] : header.numbers) all[level] = {level, nullptr, number, true};
    for (const auto& [level, name] : header.names) all[level].name = &name;
    return all;
  }
};

/// The usual cases, in which nothing has to be looked up.
bool CommonOrder::is_trivial(const Header& header) const {
  if (header.names.empty() && header.numbers.empty()) return numbers_are_levels_;
  return header.names == labels_.names && header.numbers == labels_.numbers;
}

Level CommonOrder::find_by_name(const Variable& variable, std::string_view file) const {
  const auto found = variable.name != nullptr ? by_name_.find(*variable.name) : by_name_.end();
  if (found == by_name_.end()) return 0;
  if (found->second != 0) return found->second;
  const auto here = labels_.names.find(variable.level);
  if (here != labels_.names.end() && here->second == *variable.name) return variable.level;
  throw Error(std::string(file) + ": " + quote(*variable.name) +
              " cannot be matched, since several variables of an earlier stream have that name");
}

Level CommonOrder::find_by_number(const Variable& variable, const Header& header) const {
  if (!variable.number) return 0;
  const auto stated = by_number_.find(*variable.number);
  const bool is_stated = stated != by_number_.end();
  if (!is_stated && (*variable.number > size() || labels_.numbers.contains(*variable.number))) {
    return 0;
  }
  const Level level = is_stated ? stated->second : *variable.number;
  const bool is_named = labels_.names.contains(level);
  if (is_named == (variable.name != nullptr)) return is_named ? 0 : level;
  // A CNF file may name only some of its variables. The others have nothing to do with the names
  // that happen to stand on the levels of their numbers in a formula's stream.
  const bool both_use_names = !header.names.empty() && !labels_.names.empty();
  return both_use_names && is_stated != variable.is_number_stated ? 0 : level;
}

/// Names go first. A variable that is new has the level 0.
LevelMap CommonOrder::match(std::span<const Variable> variables, const Header& header,
                            std::string_view file) const {
  LevelMap moved_to(variables.size());
  std::vector<bool> is_taken(size() + 1);
  for (const Variable& variable : variables.subspan(1)) {
    const Level level = moved_to[variable.level] = find_by_name(variable, file);
    if (level != 0 && is_taken[level]) {
      throw Error(std::string(file) + ": two variables match " + quote(*variable.name));
    }
    is_taken[level] = true;
  }
  for (const Variable& variable : variables.subspan(1)) {
    if (moved_to[variable.level] != 0) continue;
    const Level level = find_by_number(variable, header);
    if (!is_taken[level]) moved_to[variable.level] = level;
    is_taken[level] = true;
  }
  return moved_to;
}

void CommonOrder::adopt_name(Level level, const std::string& name) {
  const auto [entry, is_new] = labels_.names.try_emplace(level, name);
  assert(entry->second == name && "variables with different names are never matched");
  if (is_new && !by_name_.emplace(entry->second, level).second) by_name_[name] = 0;
}

/// Does nothing if the level has a number, or another level has this one.
void CommonOrder::adopt_number(Level level, std::uint64_t number) {
  if (labels_.numbers.contains(level) || !by_number_.emplace(number, level).second) return;
  labels_.numbers.emplace(level, number);
  numbers_are_levels_ &= number == level;
}

/// Returns whether the level now has all the labels that the variable has.
bool CommonOrder::adopt_labels(const Variable& variable, Level level) {
  if (variable.name != nullptr) adopt_name(level, *variable.name);
  const bool goes_by_number = variable.name == nullptr && !numbers_are_levels_;
  if (variable.number && (variable.is_number_stated || goes_by_number)) {
    adopt_number(level, *variable.number);
  }
  const auto number = labels_.numbers.find(level);
  return !variable.is_number_stated ||
         (number != labels_.numbers.end() && number->second == variable.number);
}

LevelMap CommonOrder::add(const Header& header, std::string_view name) {
  if (is_trivial(header)) {
    labels_.vars = std::max(size(), extent_of(header));
    return {};
  }
  const std::vector<Variable> variables = Variable::all_of(header);
  LevelMap moved_to = match(variables, header, name);
  Level last = size();
  bool stays = true;
  for (const Variable& variable : std::span(variables).subspan(1)) {
    Level& level = moved_to[variable.level];
    if (level == 0) level = ++last;
    stays &= adopt_labels(variable, level) && level == variable.level;
  }
  if (last > kMaxLevel) {
    throw Error(std::string(name) + ": the streams together have " +
                over_limit(kMaxLevel, "variables"));
  }
  labels_.vars = last;
  return stays ? LevelMap() : moved_to;
}

bool CommonOrder::align(Reader& reader, const Reorder& reorder) {
  const std::string name = reader.name();
  Header header = reader.header();
  // Levels that the header does not speak of stay where they are, unless numbers say otherwise.
  const bool must_be_read =
      is_open_ended(header) && !numbers_are_levels_ && header.numbers != labels_.numbers;
  LevelMap moved_to = must_be_read ? LevelMap() : add(header, name);
  if (!must_be_read && moved_to.empty()) return false;

  if (!must_be_read && !is_open_ended(header)) {
    std::vector<Level> levels = levels_in_use(header);
    for (Level& level : levels) level = moved_to[level];
    if (std::ranges::is_sorted(levels)) {
      if (header.levels || levels != levels_in_use(header)) header.levels = std::move(levels);
      drop_labels(header, size());
      reader.set_header(std::move(header));
      return true;
    }
  }
  if (!reorder) {
    throw Error(name + ": its variables are in another order than those of an earlier stream; " +
                "call bddstream::align first");
  }
  reader = reorder(std::move(reader), [&](Header& whole) {
    if (must_be_read) moved_to = add(whole, name);
    return place_all(std::move(moved_to), whole);
  });
  return true;
}

/// Extends a map to all the levels of `header`, which becomes that of the moved stream. Levels that
/// the body has added to those that the stream declared are new variables.
LevelMap CommonOrder::place_all(LevelMap moved_to, Header& header) {
  const Level vars = header.vars.value_or(0);
  if (moved_to.empty()) moved_to = consecutive<Level>(vars + 1);
  while (moved_to.size() <= vars) moved_to.push_back(*(labels_.vars = size() + 1));
  drop_labels(header, size());
  return moved_to;
}

void CommonOrder::label(Header& header) const {
  header.names = labels_.names;
  header.numbers = labels_.numbers;
  for (Level level = 1; level <= size() && !by_number_.empty(); ++level) {
    if (!by_number_.contains(level)) header.numbers.try_emplace(level, level);
  }
}

void match_variables(std::span<Reader> operands, const Reorder& reorder) {
  std::vector<Reader*> all;
  for (Reader& operand : operands) all.push_back(&operand);
  match_variables(all, reorder);
}

void match_variables(std::span<Reader* const> operands, const Reorder& reorder) {
  if (operands.size() < 2 || std::ranges::all_of(operands, &Reader::has_new_header)) return;
  // A stream with no header says nothing of its variables, so it follows the order of the others.
  std::vector<Reader*> turns(operands.begin(), operands.end());
  std::stable_partition(turns.begin(), turns.end(), [](const Reader* operand) {
    return operand->header().vars || extent_of(operand->header()) > 0;
  });
  CommonOrder order;
  bool any_changed = false;
  for (Reader* operand : turns) any_changed |= order.align(*operand, reorder);
  if (!any_changed) return;
  // One copy of the labels is enough, and there may be thousands of operands.
  for (Reader* operand : operands) {
    Header header = operand->header();
    header.names.clear();
    header.numbers.clear();
    if (operand == operands.front()) order.label(header);
    operand->set_header(std::move(header));
  }
}

void allow_for_depth(Header& result, Reader& operand) {
  const Header& own = operand.header();
  if (!result.vars || (own.vars && last_listed(own) <= *own.vars)) return;
  if (own.levels && last_listed(own) <= *result.vars) return;
  if (const auto deepest = operand.deepest_level_within(tuning::kShortStream)) {
    result.vars = std::max(*result.vars, *deepest);
  } else {
    mark_unknown_vars(result);
  }
}

}  // namespace bddstream::detail
