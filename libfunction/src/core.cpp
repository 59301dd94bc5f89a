#include "core.hpp"

#include <algorithm>
#include <bit>

#include "bddstream/detail/shares.hpp"
#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "libsweep/storage/builder.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

using namespace function_tuning;
using sweep::Diagram;

namespace {

sbdd::Options plain_options(sbdd::Options options) {
  options.edges = sbdd::Edges::negate;
  options.truth_table_leaves = false;
  if (!budget::is_cap()) {
    options.node_limit = std::min(options.node_limit, kMostNodesWithoutLimit());
  }
  return options;
}

bool is_small(const Diagram& f) {
  return f.size() <= std::max(kSmallFunction(), kNarrowLevel * f.support().size());
}

/// For work on the few nodes that make_room() has left, which has no other way to go.
class NoNodeLimit {
 public:
  explicit NoNodeLimit(sbdd::Manager& memory)
      : memory_(memory), limit_(memory.options().node_limit) {
    memory.set_node_limit(sbdd::kNoNodeLimit);
  }
  NoNodeLimit(const NoNodeLimit&) = delete;
  NoNodeLimit& operator=(const NoNodeLimit&) = delete;
  ~NoNodeLimit() { memory_.set_node_limit(limit_); }

 private:
  sbdd::Manager& memory_;
  std::size_t limit_;
};

}  // namespace

FunctionCell::FunctionCell(std::shared_ptr<FunctionCore> owner)
    : core(std::move(owner)), next(std::exchange(core->cells_, this)) {
  if (next != nullptr) next->previous = this;
}

FunctionCell::~FunctionCell() {
  (previous != nullptr ? previous->next : core->cells_) = next;
  if (next != nullptr) next->previous = previous;
  if (diagram) core->count_moved_out(-1);
}

/// Holds work in memory to a number of steps, and keeps some of the budget from it.
class FunctionCore::MemoryLimits {
 public:
  MemoryLimits(sbdd::Manager& memory, std::uint64_t steps) : memory_(memory) {
    if (budget::limit() != budget::kUnlimited) {
      headroom_.grow(std::min(share::kLargeStep.bytes(), share::kHeadroom.bytes()));
    }
    memory.set_step_limit(memory.steps() + std::min(steps, sbdd::kNoStepLimit - memory.steps()));
  }
  MemoryLimits(const MemoryLimits&) = delete;
  MemoryLimits& operator=(const MemoryLimits&) = delete;
  ~MemoryLimits() { memory_.set_step_limit(sbdd::kNoStepLimit); }

 private:
  sbdd::Manager& memory_;
  budget::Reservation headroom_;
};

FunctionCore::FunctionCore(std::size_t variables, const FunctionOptions& options)
    : store({.threads = options.threads,
             .on_level = [this](auto requests, auto copies) { count_level(requests, copies); }}),
      memory(variables, plain_options(options.memory)),
      options_(options) {}

FunctionCell& FunctionCore::cell(const Function& f) {
  if (f.empty()) throw Error("an empty Function is used as a function");
  return *f.cell_;
}

Function FunctionCore::adopt(sbdd::Bdd f, std::uint64_t size_hint) {
  auto cell = std::make_shared<FunctionCell>(shared_from_this());
  cell->size_hint = std::min<std::uint64_t>(size_hint, memory.stored_nodes());
  cell->bdd = std::move(f);
  return adopt(std::move(cell));
}

Function FunctionCore::adopt(Diagram f, std::uint64_t waste) {
  if (f.is_constant()) return adopt(memory.constant(f.root != 0), 0);
  const bool belongs_in_memory = is_small(f) || waste > kRequestsForAMove * f.size();
  auto cell = std::make_shared<FunctionCell>(shared_from_this());
  settle(*cell, std::move(f));
  cell->waste = waste;
  if (belongs_in_memory && !options_.always_sweep) move_in(*cell);
  return adopt(std::move(cell));
}

Function FunctionCore::make(const std::function<sbdd::Bdd()>& in_memory) {
  try {
    return adopt(in_memory());
  } catch (const std::bad_alloc&) {
    make_room();
  }
  const NoNodeLimit lifted(memory);
  return adopt(in_memory());
}

Function FunctionCore::run(const Operation& operation) {
  for (const Function* operand : operation.operands) {
    if (&of(*operand) != this) throw Error("functions of two different managers are combined");
  }
  if (gather_in_memory(operation)) {
    if (std::optional<Function> result = try_in_memory(operation)) return *std::move(result);
  }
  try {
    return run_sweep(operation);
  } catch (const std::bad_alloc&) {
    make_room();
  }
  return run_sweep(operation);
}

bool FunctionCore::gather_in_memory(const Operation& operation) {
  if (options_.always_sweep) return false;
  const bool prefers_memory = operation.sweeps > kManySweeps;
  return std::ranges::all_of(operation.operands, [&](const Function* operand) {
    return operand->is_in_memory() || (prefers_memory && move_in(cell(*operand)));
  });
}

std::optional<Function> FunctionCore::try_in_memory(const Operation& operation) {
  const std::uint64_t before = steps();
  const std::uint64_t left = step_limit_ - std::min(step_limit_, before);
  const bool must_try = operation.sweeps > kManySweeps || memory.options().auto_sift;
  const std::uint64_t for_a_sweep = std::max(kStepsInMemory(), kNarrowLevel * memory.variables()) +
                                    memory.stored_nodes() / kStoredNodesForAStep;
  const std::uint64_t fair = for_a_sweep * std::max<std::size_t>(operation.sweeps, 1);
  try {
    const MemoryLimits limits(memory, must_try ? left : std::min(left, fair));
    sbdd::Bdd result = operation.in_memory();
    std::uint64_t size_hint = steps() - before;
    for (const Function* operand : operation.operands) size_hint += cell(*operand).size_hint;
    return adopt(std::move(result), size_hint);
  } catch (const sbdd::StepLimit&) {
    if (must_try || left <= fair) throw;
  } catch (const std::bad_alloc&) {
    make_room();
  }
  return {};
}

Function FunctionCore::run_sweep(const Operation& operation) {
  ++sweeps_;
  // Memory that the sweep could use may be holding little but garbage.
  if (memory.stored_nodes() * kBytesInMemory > budget::available()) {
    for (const Function* operand : operation.operands) diagram(*operand);
    memory.release_memory();
    if (share::kRoomToSweep.of(memory.stored_nodes() * kBytesInMemory) > budget::available())
      make_room();
  }
  const std::uint64_t requests_before = requests_;
  const std::uint64_t copies_before = copies_;
  Diagram result = operation.by_sweep();
  const std::uint64_t requests = requests_ - requests_before;
  const std::uint64_t in_memory = (requests - (copies_ - copies_before)) * kRequestsForAStep;
  std::uint64_t waste = 0;
  for (const Function* operand : operation.operands) waste = std::max(waste, cell(*operand).waste);
  waste += requests;
  return adopt(std::move(result), waste - std::min(waste, in_memory));
}

void FunctionCore::count_level(std::uint64_t requests, std::uint64_t copies) {
  requests_ += requests;
  copies_ += copies;
  if (steps() > step_limit_) throw sbdd::StepLimit();
}

Diagram FunctionCore::diagram(const Function& f) {
  FunctionCell& home = cell(f);
  if (home.diagram) return *home.diagram ^ f.negated_;
  Diagram copy = home.core->copy_out(home.bdd);
  if (!is_small(copy)) home.core->settle(home, copy);
  return copy ^ f.negated_;
}

Diagram FunctionCore::copy_out(const sbdd::Bdd& f) {
  store.plan();
  sweep::Builder builder(store);
  const auto add = [&](Level level, std::uint64_t low, std::uint64_t high) {
    return builder.add(level, std::bit_cast<Edge>(low), std::bit_cast<Edge>(high)).bits();
  };
  const auto root = std::bit_cast<Edge>(sbdd::nodes::Fold()(f, add));
  return builder.finish(root);
}

void FunctionCore::settle(FunctionCell& cell, Diagram f) {
  cell.size_hint = f.size();
  const bool was_out = cell.diagram != nullptr;
  cell.diagram = std::make_unique<Diagram>(std::move(f));
  cell.bdd = {};
  if (!was_out) count_moved_out(1);
}

void FunctionCore::count_moved_out(int change) {
  moved_out_ += change;
  memory.set_auto_sift(options_.memory.auto_sift && moved_out_ == 0);
}

bool FunctionCore::fits_in_memory(std::uint64_t nodes) const {
  const std::size_t limit = memory.options().node_limit;
  return nodes <= (limit - std::min(limit, memory.stored_nodes())) / 2 &&
         nodes <= share::kFree.count(kBytesInMemory) + store.spare_bytes() / kBytesInMemory;
}

std::vector<sbdd::Var> FunctionCore::variables_of(const Diagram& f) const {
  std::vector<sbdd::Var> vars;
  for (const Level level : f.support()) vars.push_back(memory.var_at(level));
  return vars;
}

bool FunctionCore::move_in(FunctionCell& cell) {
  if (!cell.diagram) return true;
  std::optional<sbdd::Bdd> loaded = load(*cell.diagram, variables_of(*cell.diagram));
  if (!loaded) return false;
  cell.bdd = *std::move(loaded);
  cell.diagram.reset();
  cell.waste = 0;
  count_moved_out(-1);
  return true;
}

std::optional<sbdd::Bdd> FunctionCore::load(const Diagram& f, std::span<const sbdd::Var> vars) {
  if (!fits_in_memory(f.size())) return {};
  if (f.size() > share::kLargeStep.count(kBytesInMemory)) store.trim();
  const sweep::LevelFile& file = *f.file;
  const auto build = [&](const sbdd::nodes::Make& make) {
    std::vector<std::uint32_t> edges(file.size() + 1);
    const auto edge_of = [&](sweep::Wide edge) {
      return edges[edge > 1 ? file.place_of(edge) + 1 : 0] ^ static_cast<std::uint32_t>(edge & 1);
    };
    std::uint64_t place = 0;
    for (std::uint32_t row = 1; row < file.levels(); ++row) {
      file.for_each_node(row, [&](const sweep::Node<sweep::Wide>& node) {
        edges[++place] = make(vars[row - 1], edge_of(node[0]), edge_of(node[1]));
      });
    }
    return edge_of(f.root);
  };
  try {
    const MemoryLimits limits(memory, sbdd::kNoStepLimit);
    return sbdd::nodes::build(memory, build);
  } catch (const std::bad_alloc&) {
    memory.release_memory();
    return {};
  }
}

/// Functions that shared nodes in memory each get their own outside.
void FunctionCore::make_room() {
  signatures_.forget();
  memory.release_memory();
  for (FunctionCell* cell = cells_; cell != nullptr; cell = cell->next) {
    if (cell->diagram) cell->diagram->file->tape().spill();
  }
  store.trim();
  for (FunctionCell* cell = cells_; cell != nullptr; cell = cell->next) {
    if (cell->bdd.empty() || cell->bdd.is_constant()) continue;
    Diagram copy = copy_out(cell->bdd);
    if (copy.size() <= std::min<std::uint64_t>(kTinyFunction, memory.options().node_limit / 4))
      continue;
    copy.file->tape().spill();
    settle(*cell, std::move(copy));
  }
  memory.release_memory();
  store.trim();
}

bool FunctionCore::is_reordered_in_memory(std::uint64_t nodes_out) const {
  const std::uint64_t most = std::max<std::uint64_t>(
      {kMostReorderedInMemory, kNarrowLevel * memory.variables(), memory.stored_nodes()});
  return !options_.always_sweep && nodes_out <= most && fits_in_memory(nodes_out);
}

bool FunctionCore::move_all_in() {
  std::uint64_t nodes = 0;
  for (FunctionCell* cell = cells_; cell != nullptr; cell = cell->next) {
    if (cell->diagram) nodes += cell->diagram->size();
  }
  if (!is_reordered_in_memory(nodes)) return nodes == 0;
  for (FunctionCell* cell = cells_; cell != nullptr; cell = cell->next) {
    if (!move_in(*cell)) return false;
  }
  return true;
}

void FunctionCore::set_order(std::span<const sbdd::Var> order) {
  signatures_.forget();
  try {
    if (move_all_in()) {
      const MemoryLimits limits(memory, sbdd::kNoStepLimit);
      return memory.set_order(order);
    }
  } catch (const std::bad_alloc&) {
    // The sweeps below do it.
  }
  sbdd::Manager reordered(memory.variables());  // It checks the order, and tells the new levels.
  reordered.set_order(order);
  make_room();
  std::vector<FunctionCell*> cells;
  std::vector<Diagram> moved;
  for (FunctionCell* cell = cells_; cell != nullptr; cell = cell->next) {
    if (!cell->diagram) continue;
    std::vector<Level> targets;
    for (const sbdd::Var var : variables_of(*cell->diagram))
      targets.push_back(reordered.level_of(var));
    cells.push_back(cell);
    moved.push_back(sweep::move_levels(*cell->diagram, targets));
  }
  take_order(order, cells, std::move(moved));
}

void FunctionCore::take_order(std::span<const sbdd::Var> order,
                              std::span<FunctionCell* const> cells, std::vector<Diagram> moved) {
  const NoNodeLimit lifted(memory);
  memory.set_order(order);
  for (std::size_t at = 0; at < cells.size(); ++at) {
    cells[at]->size_hint = moved[at].size();
    *cells[at]->diagram = std::move(moved[at]);
  }
}

bool FunctionCore::sift_in_memory(const sbdd::SiftOptions& options) {
  try {
    if (!move_all_in()) return false;
    // Without room for its copies, sifting would leave out the exchanges that matter most.
    const auto has_room = [&] { return memory.stored_nodes() <= share::kFree.count(kBytesToSift); };
    if (!has_room()) {
      store.trim();
      memory.release_memory();
      if (!has_room()) return false;
    }
    const MemoryLimits limits(memory, step_limit_ - std::min(step_limit_, steps()));
    memory.sift(options);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

void FunctionCore::set_auto_sift(bool enabled) {
  options_.memory.auto_sift = enabled;
  count_moved_out(0);
}

/// In memory a word is twice a residue, and complementing it takes the residue from 1.
sweep::Residue FunctionCore::signature(const Function& f) {
  using sweep::Residue;
  const auto residue = [](std::uint64_t word) {
    return (word & 1) != 0 ? Residue{1} - Residue{word >> 1} : Residue{word >> 1};
  };
  const auto join = [&](Level level, std::uint64_t low, std::uint64_t high) {
    const Residue x = Residue::of_variable(memory.var_at(level));
    return (residue(low) + x * (residue(high) - residue(low))).value << 1;
  };
  std::optional<Residue>& known = cell(f).signature;
  if (!known) {
    known = ask(
        f.negated_ ? ~f : f, [&](const sbdd::Bdd& g) { return residue(signatures_(g, join)); },
        [&](const Diagram& g) {
          return sweep::signature(g, [&](Level level) { return memory.var_at(level); });
        });
  }
  return f.negated_ ? Residue{1} - *known : *known;
}

}  // namespace bddstream::detail
