#include "libformats/formula/names.hpp"

#include <algorithm>

#include "bddstream/text.hpp"

namespace bddstream::formula {
namespace {

bool is_level_name(std::string_view name) {
  return name.size() > 1 && (name[0] == 'x' || name[0] == 'X') &&
         std::ranges::all_of(name.substr(1), is_digit);
}

Variable describe(const Lexer& lexer, const Token& name) {
  if (!is_level_name(name.text)) return {name.text, 0, true};
  const std::uint64_t level = parse_unsigned(name.text.substr(1)).value_or(UINT64_MAX);
  if (level >= 1 && level <= kMaxLevel) return {'x' + std::to_string(level), Level(level), false};
  throw lexer.error(name.position, quote(name.text) + " is not a level: they run from x1 to x" +
                                       std::to_string(kMaxLevel));
}

}  // namespace

detail::NameRange name_range(const Lexer& lexer, const Token& first, const Token& last) {
  const std::string from = describe(lexer, first).name;
  const std::string to = describe(lexer, last).name;
  try {
    return {from, to, kLongestRange};
  } catch (const Error& error) {
    throw lexer.error(first.position, error.what());
  }
}

bool Names::is_variable(const Token& name) const {
  return is_level_name(name.text) || by_name_.contains(name.text);
}

Node Names::variable(const Token& name) {
  Variable described = describe(lexer_, name);
  const auto [entry, is_new] = by_name_.try_emplace(described.name, size() + 1);
  if (!is_new) return entry->second;
  if (size() == kMaxLevel) {
    throw lexer_.error(name.position, "more than " + std::to_string(kMaxLevel) + " variables");
  }
  variables_.push_back(std::move(described));
  mentioned_.push_back(false);
  return entry->second;
}

void Names::mention(Node variable) {
  if (!mentioned_[variable]) first_mentions_.emplace_back(variable, last_mentioned_);
  mentioned_[variable] = true;
  last_mentioned_ = variable;
}

void Names::assign_free_levels() {
  std::vector<bool> taken(variables_.size() + 1);
  for (const Variable& variable : variables_) {
    if (!variable.bound && variable.level < taken.size()) taken[variable.level] = true;
  }
  Level next = 1;
  for (Variable& variable : variables_) {
    if (!variable.named || variable.bound) continue;
    while (taken[next]) ++next;
    variable.level = next++;
  }
}

std::vector<Variable> Names::finish(const std::vector<Node>& bound) && {
  for (const Node node : bound) variables_[node - 1].bound = true;
  assign_free_levels();
  for (const auto& [node, before] : first_mentions_) {
    Variable& variable = variables_[node - 1];
    if (variable.bound && variable.named && before != 0)
      variable.level = variables_[before - 1].level;
  }
  return std::move(variables_);
}

}  // namespace bddstream::formula
