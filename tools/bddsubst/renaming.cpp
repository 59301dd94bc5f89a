#include "renaming.hpp"

#include "bddstream/detail/name_range.hpp"
#include "bddstream/error.hpp"
#include "bddstream/text.hpp"

namespace bddstream::tools {
namespace {

std::vector<std::string> names_in(const std::string& item, const Variables& variables) {
  const std::size_t dots = item.find("..");
  if (dots == std::string::npos || variables.find_name(item)) return {item};
  const detail::NameRange range(item.substr(0, dots), item.substr(dots + 2), kMaxLevel);
  std::vector<std::string> names;
  while (names.size() < range.size()) names.push_back(range[names.size()]);
  return names;
}

void parse_pairs(std::string_view list, const Variables& variables,
                 std::map<Level, std::string>& targets) {
  for (std::string item; !(item = take_name(list, ",=")).empty();) {
    const std::string target = trim(list).starts_with('=') ? take_name(list, "=,") : "";
    if (target.empty())
      throw Error(quote(item) + " needs a new name: write " + quote(item + "=NAME"));
    const std::vector<Level> levels = variables.levels(quote_name(item));
    const std::vector<std::string> names = names_in(target, variables);
    if (levels.size() != names.size()) {
      throw Error(quote(item) + " and " + quote(target) + " differ in length");
    }
    for (std::size_t i = 0; i < levels.size(); ++i) {
      if (targets.try_emplace(levels[i], names[i]).first->second == names[i]) continue;
      throw Error(quote(variables.label(levels[i])) + " is renamed twice");
    }
  }
}

bool is_level_or_number(std::string_view text) {
  return parse_unsigned(text.substr(text.starts_with('x') ? 1 : 0)).has_value();
}

}  // namespace

Renaming parse_renaming(const std::vector<std::string>& lists, const Variables& variables) {
  std::map<Level, std::string> targets;
  for (const std::string& list : lists) parse_pairs(list, variables, targets);
  std::map<std::string, Level> first_wanting;
  for (const auto& [level, name] : targets) first_wanting.try_emplace(name, level);

  // A variable that takes a new name frees its old one: a=b,b=c changes no more than two names.
  Renaming renaming;
  std::map<std::string, Level> holders;
  for (const auto& [name, level] : first_wanting) {
    if (variables.find_name(name) || is_level_or_number(name)) continue;
    for (auto taker = first_wanting.find(name); taker != first_wanting.end();) {
      renaming.new_names[taker->second] = taker->first;
      holders.insert(*taker);
      const std::string freed = variables.label(taker->second);
      taker = variables.find_name(freed) == taker->second ? first_wanting.find(freed)
                                                          : first_wanting.end();
    }
  }
  for (const auto& [level, name] : targets) {
    const Level to = holders.contains(name) ? holders[name] : variables.level(name);
    if (!holders.contains(name) && renaming.new_names.contains(to)) {
      throw Error(quote(name) + " gets a new name, so nothing can be renamed to it");
    }
    if (to != level) renaming.replaced[level] = to;
  }
  return renaming;
}

}  // namespace bddstream::tools
