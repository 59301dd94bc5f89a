// The operations that make a Family. One that is a nested recursion in the table is done there if
// the work fits, and otherwise by a series of sweeps.

#include "bddstream/family.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "bddstream/detail/family_methods.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/error.hpp"
#include "family_core.hpp"
#include "tuning.hpp"

namespace bddstream {

using detail::FamilyCore;
using detail::ZddTable;
using sweep::ItemChange;
using sweep::SetOperation;

namespace {

void check_item(const FamilyCore& core, sbdd::Var var) {
  if (var >= core.items()) throw Error("there is no variable " + std::to_string(var));
}

/// The sets are sorted and distinct, and agree in their first `depth` variables.
ZddTable::Id tails_of(ZddTable& table, std::span<const ItemSet> sets, std::size_t depth) {
  table.step();
  const bool one_ends = !sets.empty() && sets.front().size() == depth;
  ZddTable::Id tails = one_ends ? ZddTable::kOnlyEmptySet : ZddTable::kNoSets;
  for (sets = sets.subspan(one_ends ? 1 : 0); !sets.empty();) {
    const sbdd::Var var = sets.back()[depth];
    const auto first =
        std::ranges::partition_point(sets, [&](const ItemSet& set) { return set[depth] < var; });
    tails = table.make({var + 1, tails, tails_of(table, {first, sets.end()}, depth + 1)});
    sets = {sets.begin(), first};
  }
  return tails;
}

Family combined(SetOperation operation, const Family& f, const Family& g) {
  return FamilyCore::of(f).walk_or_sweep(
      {f, g},
      [&](ZddTable& table) {
        return table.combine(operation, FamilyCore::id(f), FamilyCore::id(g));
      },
      [&] { return combine_sets(operation, FamilyCore::diagram(f), FamilyCore::diagram(g)); });
}

Family changed(const Family& f, sbdd::Var var, ItemChange change) {
  check_item(FamilyCore::of(f), var);
  return FamilyCore::of(f).walk_or_sweep(
      {f}, [&](ZddTable& table) { return table.change_item(FamilyCore::id(f), var + 1, change); },
      [&] { return change_item(FamilyCore::diagram(f), var + 1, change); });
}

/// A member of ZddTable, on these operands.
template <class Operation, class... Operands>
FamilyCore::Walk walk_of(Operation operation, const Operands&... operands) {
  return
      [&, operation](ZddTable& table) { return (table.*operation)(FamilyCore::id(operands)...); };
}

Family in_table(auto operation, const Family& f, const Family& g) {
  return FamilyCore::of(f).walk({f, g}, walk_of(operation, f, g));
}

std::optional<Family> try_in_table(auto operation, const Family& f, const auto&... others) {
  return FamilyCore::of(f).try_walk({f, others...}, walk_of(operation, f, others...));
}

bool fit(const Family& f, const Family& g) {
  return FamilyCore::of(f).fit_table({f, g});
}

/// Makes the change for each variable in turn, from the bottom up.
Family changed_everywhere(Family f, ItemChange change) {
  for (sbdd::Var var = FamilyCore::of(f).items(); var-- > 0;) f = changed(f, var, change);
  return f;
}

/// All supersets of the sets.
Family upward_closure(const Family& f) {
  FamilyCore& core = FamilyCore::of(f);
  const std::optional<Family> closure = core.try_walk({f}, [&](ZddTable& table) {
    return table.upward_closure(FamilyCore::id(f), 1, core.items());
  });
  return closure ? *closure : changed_everywhere(f, {ItemChange::lacking, ItemChange::both});
}

/// All subsets of the sets.
Family downward_closure(const Family& f) {
  const std::optional<Family> closure = try_in_table(&ZddTable::downward_closure, f);
  return closure ? *closure : changed_everywhere(f, {ItemChange::both, ItemChange::having});
}

/// The sets of `f` that no set of `closure` turns into by the change of one variable.
Family without_neighbours(Family f, const Family& closure, ItemChange change) {
  for (sbdd::Var var = 0; var < FamilyCore::of(f).items(); ++var) {
    f -= changed(closure, var, change);
  }
  return f;
}

bool has_few_nodes(const Family& f) {
  return node_count(f) <= detail::function_tuning::kFewFamilyNodes;
}

/// Gives each node of `g` a family, and the terminal with the empty set `f`. `step` is given a
/// node's variable and its children's families, of which the first is empty() if it is for no sets.
template <class Step>
Family for_each_node_of(const Family& g, const Family& f, Step step) {
  const sweep::Diagram nodes = FamilyCore::diagram(g);
  std::map<sweep::Wide, Family> known{{0, Family()}, {1, f}};
  const auto visit = [&](const auto& self, sweep::Wide edge) -> const Family& {
    if (const auto found = known.find(edge); found != known.end()) return found->second;
    const auto [low, high] = nodes.file->children(edge);
    Family result = step(nodes.level_of(edge) - 1, self(self, low), self(self, high));
    return known[edge] = std::move(result);
  };
  return visit(visit, nodes.root);
}

/// The costs as small whole numbers, if they are. A sweep then meets few budgets at each node.
std::optional<std::vector<std::int32_t>> small_costs(std::span<const double> costs) {
  double total = 0;
  for (const double cost : costs) {
    if (cost != std::floor(cost)) return {};
    total += std::abs(cost);
  }
  const auto items = static_cast<double>(costs.size());
  if (total > detail::function_tuning::kSweptCostOfAnItem * items) return {};
  return std::vector<std::int32_t>(costs.begin(), costs.end());
}

}  // namespace

Family::Family(const FunctionManager& manager, std::vector<ItemSet> sets) {
  const std::shared_ptr<FamilyCore> core = FamilyCore::of(manager);
  for (ItemSet& set : sets) {
    detail::sort_unique(set);
    if (!set.empty()) check_item(*core, set.back());
  }
  detail::sort_unique(sets);
  *this = core->walk({}, [&](ZddTable& table) { return tails_of(table, sets, 0); });
}

Family::Family(const Function& f) {
  const FunctionManager manager = f.manager();
  *this = FamilyCore::of(manager)->swept([&] {
    const auto by_number = [&](Level level) { return manager.var_at(level) + 1; };
    return bdd_to_sets(detail::with_levels(detail::FunctionCore::diagram(f), by_number),
                       manager.variables());
  });
}

Family Family::power_set(const FunctionManager& manager) {
  return upward_closure(Family(manager, {ItemSet()}));
}

Function to_function(const Family& f) {
  FamilyCore& core = FamilyCore::of(f);
  return core.functions->adopt(with_room(core, [&] {
    const auto by_order = [&](Level item) { return core.functions->memory.level_of(item - 1); };
    return detail::with_levels(sets_to_bdd(FamilyCore::diagram(f), core.items()), by_order);
  }));
}

/// The difference of two unlike families can be huge, so it is made only if their figures agree.
bool Family::operator==(const Family& other) const {
  if (cell_ == other.cell_) return true;
  if (empty() || other.empty() || cell_->core != other.cell_->core) return false;
  if (cell_->id && other.cell_->id) return cell_->id == other.cell_->id;
  return node_count(*this) == node_count(other) && count(*this) == count(other) &&
         count(*this & other) == count(other);
}

bool Family::has_sets() const {
  return FamilyCore::cell(*this).id != ZddTable::kNoSets;
}

bool Family::contains(ItemSet set) const {
  detail::sort_unique(set);
  const detail::FamilyCell& home = FamilyCore::cell(*this);
  const auto node_at = [&](sweep::Wide edge) -> std::pair<Level, sweep::Node<sweep::Wide>> {
    if (!home.id) return {home.diagram->level_of(edge), home.diagram->file->children(edge)};
    const ZddTable::Node node = home.core->table().branch(edge);
    return {node.item, {node.without, node.with}};
  };
  auto next = set.begin();
  sweep::Wide edge = home.id ? *home.id : home.diagram.value().root;
  while (edge > 1) {
    const auto [item, children] = node_at(edge);
    const bool is_present = next != set.end() && *next == item - 1;
    if (is_present) ++next;
    edge = children[is_present ? 1 : 0];
  }
  return edge == 1 && next == set.end();
}

FunctionManager Family::manager() const {
  return FamilyCore::of(*this).functions->manager();
}

bool Family::is_in_memory() const {
  return FamilyCore::cell(*this).id.has_value();
}

Family Family::operator|(const Family& other) const {
  return combined(SetOperation::union_of, *this, other);
}

Family Family::operator&(const Family& other) const {
  return combined(SetOperation::intersection, *this, other);
}

Family Family::operator-(const Family& other) const {
  return combined(SetOperation::difference, *this, other);
}

Family Family::operator^(const Family& other) const {
  return combined(SetOperation::symmetric_difference, *this, other);
}

Family join(const Family& f, const Family& g) {
  if (fit(f, g) || !f.has_sets() || !g.has_sets()) return in_table(&ZddTable::join, f, g);
  if (node_count(f) < node_count(g)) return join(g, f);
  if (!has_few_nodes(g)) return in_table(&ZddTable::join, f, g);
  return for_each_node_of(g, f, [](sbdd::Var var, const Family& without, const Family& with) {
    return without.empty() ? add_to_each(with, var) : without | add_to_each(with, var);
  });
}

Family meet(const Family& f, const Family& g) {
  return in_table(&ZddTable::meet, f, g);
}

Family quotient(const Family& f, const Family& g) {
  if (!g.has_sets()) throw Error("a family is divided by one that has no sets");
  if (fit(f, g) || !has_few_nodes(g)) return in_table(&ZddTable::quotient, f, g);
  return for_each_node_of(g, f, [](sbdd::Var var, const Family& without, const Family& with) {
    const Family divided = changed(with, var, {ItemChange::having, ItemChange::none});
    return without.empty() ? divided : without & divided;
  });
}

Family remainder(const Family& f, const Family& g) {
  return f - join(quotient(f, g), g);
}

Family supersets(const Family& f, const Family& g) {
  const std::optional<Family> found = try_in_table(&ZddTable::supersets, f, g);
  return found ? *found : f & upward_closure(g);
}

Family non_supersets(const Family& f, const Family& g) {
  const std::optional<Family> found = try_in_table(&ZddTable::supersets, f, g);
  return f - (found ? *found : upward_closure(g));
}

Family subsets(const Family& f, const Family& g) {
  const std::optional<Family> found = try_in_table(&ZddTable::subsets, f, g);
  return found ? *found : f & downward_closure(g);
}

Family non_subsets(const Family& f, const Family& g) {
  const std::optional<Family> found = try_in_table(&ZddTable::subsets, f, g);
  return f - (found ? *found : downward_closure(g));
}

Family minimal(const Family& f) {
  if (const auto found = try_in_table(&ZddTable::minimal, f)) return *found;
  return without_neighbours(f, upward_closure(f), {ItemChange::none, ItemChange::lacking});
}

Family maximal(const Family& f) {
  if (const auto found = try_in_table(&ZddTable::maximal, f)) return *found;
  return without_neighbours(f, downward_closure(f), {ItemChange::having, ItemChange::none});
}

/// A set hits all of them unless the variables that it lacks contain one.
Family hitting_sets(const Family& f) {
  return complement_each(~upward_closure(f));
}

Family complement_each(const Family& f) {
  FamilyCore& core = FamilyCore::of(f);
  return core.swept([&] { return complement_each_set(FamilyCore::diagram(f), core.items()); });
}

Family including(const Family& f, sbdd::Var var) {
  return changed(f, var, {ItemChange::none, ItemChange::having});
}

Family excluding(const Family& f, sbdd::Var var) {
  return changed(f, var, {ItemChange::lacking, ItemChange::none});
}

Family add_to_each(const Family& f, sbdd::Var var) {
  return changed(f, var, {ItemChange::none, ItemChange::both});
}

Family remove_from_each(const Family& f, sbdd::Var var) {
  return changed(f, var, {ItemChange::both, ItemChange::none});
}

Family flip_in_each(const Family& f, sbdd::Var var) {
  return changed(f, var, {ItemChange::having, ItemChange::lacking});
}

Family with_size(const Family& f, std::uint64_t least, std::uint64_t most) {
  const std::vector<double> ones(FamilyCore::of(f).items(), 1);
  const Family small = most < ones.size() ? cost_at_most(f, ones, static_cast<double>(most)) : f;
  return least > 0 ? cost_at_least(small, ones, static_cast<double>(least)) : small;
}

Family cost_at_most(const Family& f, std::span<const double> costs, double bound) {
  detail::check_costs(f, costs);
  if (std::isnan(bound)) throw Error("the bound of a cost is not a number");
  const auto walk = [&](ZddTable& table) { return table.within(FamilyCore::id(f), costs, bound); };
  const auto whole = small_costs(costs);
  if (!whole) return FamilyCore::of(f).walk({f}, walk);
  const auto budget =
      static_cast<std::int32_t>(std::clamp<double>(std::floor(bound), INT32_MIN, INT32_MAX));
  return FamilyCore::of(f).walk_or_sweep(
      {f}, walk, [&] { return sets_within(FamilyCore::diagram(f), *whole, budget); });
}

Family cost_at_least(const Family& f, std::span<const double> costs, double bound) {
  std::vector<double> gains(costs.size());
  std::ranges::transform(costs, gains.begin(), std::negate());
  return cost_at_most(f, gains, -bound);
}

namespace detail {

Family swept_family(const FunctionManager& manager,
                    const std::function<sweep::Diagram(sweep::Store&)>& build) {
  return FamilyCore::of(manager)->swept([&] { return build(FunctionCore::of(manager).store); });
}

Family minimal_solutions(const FunctionManager& manager, Archive& archive, Edge f,
                         std::uint64_t before, std::span<const sbdd::Var> vars, bool is_monotone) {
  return FamilyCore::of(manager)->walk({}, [&](ZddTable& table) {
    return table.minimal_solutions(archive, f, before, vars, is_monotone);
  });
}

Family flatten(const Family& outer, std::span<const InnerFamily> inner) {
  if (inner.empty()) return outer;
  FamilyCore& core = FamilyCore::of(outer);
  FamilyCore::Operands operands{outer};
  for (const InnerFamily& one : inner) operands.push_back(one.sets);
  return core.walk(operands, [&](ZddTable& table) {
    std::vector<std::optional<ZddTable::Id>> ids(core.items());
    for (const auto& [var, last, sets] : inner) ids[var] = FamilyCore::id(sets);
    return table.substitute(FamilyCore::id(outer), [&](Level item) { return ids[item - 1]; });
  });
}

}  // namespace detail
}  // namespace bddstream
