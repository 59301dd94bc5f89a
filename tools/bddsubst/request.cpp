#include "request.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "bddstream/assignment.hpp"
#include "bddstream/error.hpp"
#include "bddstream/variables.hpp"
#include "libformats/order_file/order_file.hpp"
#include "renaming.hpp"

namespace bddstream::tools {
namespace {

std::vector<Level> parse_lists(const std::vector<std::string>& lists, const Variables& variables) {
  std::set<Level> levels;
  for (const std::string& list : lists) {
    for (const Level level : variables.levels(list)) levels.insert(level);
  }
  return {levels.begin(), levels.end()};
}

void refuse_repeats(std::vector<Level> levels, const Variables& variables, std::string_view cause) {
  std::ranges::sort(levels);
  const auto repeat = std::ranges::adjacent_find(levels);
  if (repeat != levels.end()) throw Error(quote(variables.label(*repeat)).append(cause));
}

/// Closes up the other levels, and returns the new level of each old one. As in a reordering,
/// variables with no label at all get their old levels as numbers.
std::vector<Level> drop_levels(Header& header, const std::set<Level>& dropped) {
  const bool unlabelled = header.names.empty() && header.numbers.empty();
  std::vector<Level> moved_to(*header.vars + 1);
  Header kept;
  Level last = 0;
  bool moves = false;
  for (Level level = 1; level < moved_to.size(); ++level) {
    if (dropped.contains(level)) continue;
    moved_to[level] = ++last;
    moves = last != level;
    if (header.names.contains(level)) kept.names[last] = std::move(header.names[level]);
    if (header.numbers.contains(level)) kept.numbers[last] = header.numbers[level];
    if (unlabelled) kept.numbers[last] = level;
  }
  if (unlabelled && !moves) kept.numbers.clear();
  kept.vars = last;
  kept.comments = std::move(header.comments);  // They may say that the variables are unknown.
  header = std::move(kept);
  return moved_to;
}

std::vector<Level> rearrange(Header& header, const std::map<Level, std::string>& new_names,
                             const std::set<Level>& dropped, std::optional<Input>& order) {
  for (const auto& [level, name] : new_names) {
    if (level > *header.vars) throw Error("the stream has no variable x" + std::to_string(level));
    header.names[level] = name;
  }
  std::vector<Level> moved_to = drop_levels(header, dropped);
  if (!order) return moved_to;
  order_file::Reordering reordering = order_file::read_reordering(std::move(*order), header);
  reordering.header.comments = std::move(header.comments);
  header = std::move(reordering.header);
  for (Level& level : moved_to) level = reordering.moved_to[level];
  return moved_to;
}

}  // namespace

detail::Aggregation aggregation_for(const Request& request, const Header& header) {
  const Variables variables(header);
  return {parse_lists(request.sum, variables), parse_lists(request.max, variables),
          parse_lists(request.min, variables)};
}

detail::SubstitutionSteps steps_for(Request& request, const Header& header) {
  const Variables variables(header);
  detail::SubstitutionSteps steps;
  for (const std::string& name : request.composed) steps.composed.push_back(variables.level(name));
  steps.fixed = parse_assignment(request.set, header);
  steps.exists = parse_lists(request.exists, variables);
  steps.forall = parse_lists(request.forall, variables);
  Renaming renaming = parse_renaming(request.rename, variables);
  steps.renamed = std::move(renaming.replaced);

  refuse_repeats(steps.composed, variables, " is replaced by two functions");
  const auto [sum, max, min] = aggregation_for(request, header);
  std::vector<Level> removed;
  for (const std::vector<Level>& levels : {steps.exists, steps.forall, sum, max, min}) {
    removed.insert(removed.end(), levels.begin(), levels.end());
  }
  for (const auto& [level, value] : steps.fixed) removed.push_back(level);
  refuse_repeats(removed, variables,
                 sum.empty() && max.empty() && min.empty()
                     ? " is in more than one of --set, --exists and --forall"
                     : " is in more than one of --set, --sum, --max and --min");

  steps.minimal = request.minimal;
  std::set<Level>& dropped = steps.dropped;
  if (request.drop) dropped.insert(removed.begin(), removed.end());
  for (const auto& [from, to] : steps.renamed) {
    if (request.drop) dropped.insert(from);
  }
  for (const auto& [from, to] : steps.renamed) dropped.erase(to);
  if (request.order || !dropped.empty() || !renaming.new_names.empty()) {
    steps.rearrange = [&request, dropped, names = std::move(renaming.new_names)](Header& result) {
      return rearrange(result, names, dropped, request.order);
    };
  }
  return steps;
}

}  // namespace bddstream::tools
