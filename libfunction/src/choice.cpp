// The choice between memory and sweep. Nobody can tell beforehand what an operation will cost, so
// the choice follows counts, as in the ski-rental problem: work stays where its operands are until
// it has lost as much there as moving them would cost.

#include <algorithm>

#include "bddstream/detail/brief_work.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/error.hpp"
#include "perform.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

using namespace function_tuning;

std::uint64_t steps_for_a_sweep(std::size_t variables, std::uint64_t stored_nodes) {
  return std::max(kStepsInMemory(), kNarrowLevel * variables) + stored_nodes / kStoredNodesForAStep;
}

/// Reserving costs as much as a small operation, so one that cannot fill the memory goes without.
///
/// Where little is free, an operation may have half of it. But single nodes come by the million,
/// and half each time would leave nothing, so those get none of the headroom.
FunctionCore::MemoryLimits::MemoryLimits(sbdd::Core& graph, std::uint64_t steps) : graph_(graph) {
  const std::size_t stored_nodes = graph.engine().size();
  const std::size_t room = share::kLargeStep.count(kBytesInMemory);
  const bool may_fill = steps > room || stored_nodes > room - steps;
  if (may_fill && budget::limit() != budget::kUnlimited) {
    const bool is_one_of_many = steps == 0 && stored_nodes > kManyFunctions;
    const share::Quota& most = is_one_of_many ? share::kFree : share::kLargeStep;
    headroom_.emplace(std::min(most.bytes(), share::kHeadroom.bytes()));
  }
  const std::uint64_t done = graph.steps();
  graph.set_step_limit(done + std::min(steps, sbdd::kNoStepLimit - done));
}

Function FunctionCore::run(const Operation& operation) {
  if (cells_.is_overdrawn()) [[unlikely]]
    pay_for_cells();
  bool is_all_in_memory = true;
  for (const Function* operand : operation.operands) {
    if (&of(*operand) != this) throw Error("functions of two different managers are combined");
    is_all_in_memory &= cell(*operand).home == Home::memory;
  }
  if (!options_.always_sweep && (is_all_in_memory || gather_in_memory(operation))) {
    if (std::optional<Function> result = try_in_memory(operation)) return *std::move(result);
  }
  return run_sweep(operation.operands, operation.by_sweep);
}

bool FunctionCore::gather_in_memory(const Operation& operation) {
  std::uint64_t nodes = 0;
  std::uint64_t waste = 0;
  for (const Function* operand : operation.operands) {
    if (const SweptFunction* out = swept(*operand)) {
      nodes += out->diagram.size();
      waste = std::max(waste, out->waste);
    }
  }
  if (operation.prefers_memory || (waste > kRequestsForAMove * nodes && fits_in_memory(nodes))) {
    for (const Function* operand : operation.operands) {
      if (!move_in(cell(*operand))) return false;
    }
  }
  return std::ranges::all_of(operation.operands, &Function::is_in_memory);
}

std::optional<Function> FunctionCore::try_in_memory(const Operation& operation) {
  const std::uint64_t before = steps();
  const std::uint64_t left = steps_left();
  const bool must_try = operation.prefers_memory || (options_.memory.auto_sift && moved_out_ == 0);
  const std::uint64_t fair = steps_for_a_sweep(graph.order().size(), graph.engine().size()) *
                             std::max<std::size_t>(operation.sweeps, 1);
  try {
    const MemoryLimits limits(graph, must_try ? left : std::min(left, fair));
    const sbdd::Edge result = operation.in_memory();
    std::uint64_t size_hint = steps() - before;
    for (const Function* operand : operation.operands) size_hint += cell(*operand).memory.size_hint;
    return adopt(result, std::min<std::uint64_t>(size_hint, graph.engine().size()));
  } catch (const sbdd::StepLimit&) {
    if (must_try || left <= fair) throw;
  } catch (const std::bad_alloc&) {
    make_room();
  }
  return {};
}

Function FunctionCore::run_sweep(std::span<const Function* const> operands,
                                 const std::function<sweep::Diagram()>& by_sweep) {
  return with_room(*this, [&] { return attempt_sweep(operands, by_sweep); });
}

Function FunctionCore::attempt_sweep(std::span<const Function* const> operands,
                                     const std::function<sweep::Diagram()>& by_sweep) {
  refuse_if_brief();
  ++sweeps_;
  cells_.trim();
  // Memory that the sweep could use may be holding little but garbage.
  if (memory.stored_nodes() * kBytesInMemory > budget::available()) {
    for (const Function* operand : operands) diagram(*operand);
    memory.release_memory();
    if (share::kRoomToSweep.of(memory.stored_nodes() * kBytesInMemory) > budget::available())
      make_room();
  }
  const SweepCounts before = swept_;
  sweep::Diagram result = by_sweep();

  // The operands are charged too, since a loop may keep one and drop every result.
  const std::int64_t wasted = waste_since(before);
  const auto charged = [&](std::uint64_t waste) -> std::uint64_t {
    return std::max<std::int64_t>(static_cast<std::int64_t>(waste) + wasted, 0);
  };
  std::uint64_t waste = charged(0);
  for (const Function* operand : operands) {
    if (cell(*operand).home != Home::levels) continue;
    SweptFunction& out = *cell(*operand).swept;
    out.waste = charged(out.waste);
    waste = std::max(waste, out.waste);
  }
  return adopt(std::move(result), waste);
}

std::int64_t FunctionCore::waste_since(const SweepCounts& before) const {
  const std::uint64_t requests = swept_.requests - before.requests;
  const std::uint64_t by_sweep =
      requests + kRequestsForALevel * (swept_.levels - before.levels) +
      kRequestsForACopy * (swept_.nodes_copied_out - before.nodes_copied_out);
  const std::uint64_t steps = requests - std::min(requests, swept_.copies - before.copies);
  const std::uint64_t in_memory = requests <= kStepsInCaches ? steps : steps * kRequestsForAStep;
  return static_cast<std::int64_t>(by_sweep) - static_cast<std::int64_t>(in_memory);
}

void FunctionCore::count_level(std::uint64_t requests, std::uint64_t copies) {
  swept_.requests += requests;
  swept_.copies += copies;
  ++swept_.levels;
  if (steps() > step_limit_) throw sbdd::StepLimit();
}

bool try_briefly(const FunctionManager& manager, const std::function<void()>& work) {
  FunctionCore& core = FunctionCore::of(manager);
  // Sifting would take the limit as a reason to end early.
  if (core.memory.options().auto_sift) return false;
  const ScopedValue brief(core.is_brief, true);
  const auto allowance = core.allow_steps(kBriefSteps);
  try {
    work();
    return true;
  } catch (const sbdd::StepLimit&) {
    return false;
  }
}

}  // namespace bddstream::detail
