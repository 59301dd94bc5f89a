#include "family_core.hpp"

#include <algorithm>
#include <cmath>

#include "bddstream/deep_stack.hpp"
#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

using namespace function_tuning;

FamilyCell::FamilyCell(std::shared_ptr<FamilyCore> owner)
    : core(std::move(owner)), place(core->cells_.insert(core->cells_.end(), this)) {}

FamilyCell::~FamilyCell() {
  core->cells_.erase(place);
}

std::shared_ptr<FamilyCore> FamilyCore::of(const FunctionManager& manager) {
  FunctionCore& owner = FunctionCore::of(manager);
  std::shared_ptr<FamilyCore> core = owner.families.lock();
  if (!core) owner.families = core = std::make_shared<FamilyCore>(owner.shared_from_this());
  return core;
}

FamilyCell& FamilyCore::cell(const Family& f) {
  if (f.empty()) throw Error("an empty Family is used as a family");
  return *f.cell_;
}

ZddTable& FamilyCore::table() {
  if (!table_) {
    functions->store.trim();
    table_ = std::make_unique<ZddTable>(cache_allowance());
  }
  return *table_;
}

void FamilyCore::recurse(const std::function<void()>& work) const {
  items() <= kShallowItems ? work() : run_on_deep_stack(work);
}

std::uint64_t FamilyCore::fold(ZddTable::Id f, const ZddTable::Join& join) {
  std::uint64_t root = f;
  recurse([&] { table().fold({&root, 1}, join); });
  return root;
}

Family FamilyCore::adopt(std::optional<ZddTable::Id> id, std::optional<sweep::Diagram> diagram) {
  Family f;
  f.cell_ = std::make_shared<FamilyCell>(shared_from_this());
  f.cell_->id = id;
  f.cell_->diagram = std::move(diagram);
  return f;
}

void FamilyCore::check(const Operands& operands) const {
  for (const Family& operand : operands) {
    if (&of(operand) != this) throw Error("families of two different managers are combined");
  }
}

Family FamilyCore::walk(const Operands& operands, const Walk& work) {
  check(operands);
  return with_room(*this, [&] { return walk_for(UINT64_MAX, operands, work); });
}

Family FamilyCore::walk_for(std::uint64_t steps, const Operands& operands, const Walk& work) {
  const std::uint64_t full = std::min(kFamilyGarbage(), table().capacity());
  if (table().size() > std::max(full, 2 * live_nodes_)) collect_garbage();
  for (const Family& operand : operands) {
    FamilyCell& home = cell(operand);
    if (home.id) continue;
    functions->store.trim();
    home.id = copy_in(home.diagram.value());
    live_nodes_ += home.diagram.value().size();
  }
  table().allow_steps(steps);
  ZddTable::Id result = ZddTable::kNoSets;
  recurse([&] { result = work(table()); });
  return adopt(result, {});
}

Family FamilyCore::swept(const Sweep& work) {
  // Memory that the sweep could use may be holding little but garbage.
  if (table_ && table_->size() * kBytesInMemory > budget::available()) make_room();
  sweep::Diagram result = with_room(*this, work);
  if (is_small(result)) return adopt(copy_in(result), {});
  return adopt({}, std::move(result));
}

Family FamilyCore::walk_or_sweep(const Operands& operands, const Walk& in_table,
                                 const Sweep& by_sweep) {
  check(operands);
  if (std::ranges::all_of(operands, &Family::is_in_memory)) {
    try {
      return walk_for(steps_for_a_sweep(items(), table().size()), operands, in_table);
    } catch (const sbdd::StepLimit&) {
      // The sweep does it.
    } catch (const std::bad_alloc&) {
      make_room();
    }
  }
  return swept(by_sweep);
}

std::optional<Family> FamilyCore::try_walk(const Operands& operands, const Walk& work) {
  if (!fit_table(operands)) return {};
  const std::uint64_t nodes = std::min(kMostFamilyNodesMovedIn(), table().capacity());
  try {
    return walk_for(kFamilyStepsForANode * nodes, operands, work);
  } catch (const sbdd::StepLimit&) {
    collect_garbage();
  } catch (const std::bad_alloc&) {
    make_room();
  }
  return {};
}

bool FamilyCore::fit_table(const Operands& operands) {
  check(operands);
  std::uint64_t nodes = 0;
  for (const Family& operand : operands) {
    if (const FamilyCell& home = cell(operand); !home.id) nodes += home.diagram.value().size();
  }
  return nodes <= std::min(kMostFamilyNodesMovedIn(), table().capacity());
}

sweep::Diagram FamilyCore::diagram(const Family& f) {
  FamilyCell& home = cell(f);
  if (home.diagram) return *home.diagram;
  sweep::Diagram copy = home.core->copy_out(home.id.value());
  if (!is_small(copy)) home.diagram = copy;
  return copy;
}

ZddTable::Id FamilyCore::copy_in(const sweep::Diagram& f) {
  ZddTable& nodes = table();
  SpillArray<ZddTable::Id> ids(nodes.share());
  const auto id_of = [&](sweep::Wide edge) {
    return edge <= 1 ? static_cast<ZddTable::Id>(edge) : ids.get(f.file->place_of(edge));
  };
  std::uint64_t place = 0;
  for (sweep::LevelIndex level = 1; level < f.file->levels(); ++level) {
    throw_if_stop_requested();
    f.file->for_each_node(level, [&](const sweep::Node<sweep::Wide>& node) {
      ids.set(place++, nodes.make({f.levels[level], id_of(node[0]), id_of(node[1])}));
    });
  }
  return id_of(f.root);
}

sweep::Diagram FamilyCore::copy_out(ZddTable::Id f) {
  return functions->to_levels([&](const ZddTable::Join& join) { return fold(f, join); });
}

/// Copies to a new table the families that have no other home.
void FamilyCore::collect_garbage() {
  std::vector<std::uint64_t> roots;
  for (const FamilyCell* cell : cells_) roots.push_back(cell->diagram ? 0 : cell->id.value());
  auto fresh = std::make_unique<ZddTable>(table().memory());
  recurse([&] {
    table().fold(roots, [&](Level item, ZddTable::Id low, ZddTable::Id high) {
      return fresh->make({item, low, high});
    });
  });
  auto root = roots.begin();
  for (FamilyCell* cell : cells_) {
    cell->id = cell->diagram ? std::nullopt : std::optional<ZddTable::Id>(*root);
    ++root;
  }
  live_nodes_ = fresh->size();
  table_ = std::move(fresh);
}

/// Families that shared nodes in the table each get their own outside.
void FamilyCore::make_room() {
  functions->make_room();
  for (FamilyCell* cell : cells_) {
    if (!cell->diagram && cell->id > ZddTable::kOnlyEmptySet) {
      if (sweep::Diagram copy = copy_out(*cell->id); !is_small(copy)) cell->diagram = copy;
    }
    if (cell->diagram) cell->diagram->file->tape().spill();
  }
  if (table_) collect_garbage();
  functions->store.trim();
}

void check_costs(const Family& f, std::span<const double> costs) {
  double total = 0;
  for (const double cost : costs) total += std::abs(cost);
  if (costs.size() != FamilyCore::of(f).items() || !std::isfinite(total)) {
    throw Error("each variable needs a finite cost");
  }
}

}  // namespace bddstream::detail
