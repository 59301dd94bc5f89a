#include "bddstream/top_down.hpp"

#include <algorithm>
#include <string>

#include "bddstream/context.hpp"
#include "core.hpp"
#include "libsweep/engine/search.hpp"
#include "libsweep/engine/sweep.hpp"
#include "libsweep/kinds/complemented.hpp"

namespace bddstream {
namespace {

/// A state must fit the smallest block of a tape.
constexpr std::size_t kLargestState = 1024;

/// A caller's machine as a sweep::StateMachine, which reads its variable i on level i + 1.
struct CallersMachine {
  using Weight = sweep::Unweighted;
  using Transition = sweep::Transition<>;

  [[nodiscard]] Level variables() const { return levels; }
  [[nodiscard]] std::size_t words(Level /*level*/) const {
    return std::max<std::size_t>((start.size() + 7) / 8, 1);
  }

  Transition root(std::uint64_t* next) const {
    std::fill_n(next, words(1), 0);
    std::ranges::copy(start, reinterpret_cast<std::byte*>(next));
    return {1};
  }

  Transition child(const std::uint64_t* state, Level level, bool is_high,
                   std::uint64_t* next) const {
    std::copy_n(state, words(level), next);
    const Verdict verdict =
        step({reinterpret_cast<std::byte*>(next), start.size()}, level - 1, is_high);
    if (verdict != Verdict::go_on) return Transition::terminal(verdict == Verdict::accept);
    if (level == levels) throw Error("a machine neither accepts nor rejects at its last variable");
    return {level + 1};
  }

  Level levels;
  std::span<const std::byte> start;
  const MachineStep& step;
};

void check_distinct(const FunctionManager& manager, std::vector<Level> levels) {
  std::ranges::sort(levels);
  if (const auto twice = std::ranges::adjacent_find(levels); twice != levels.end()) {
    throw Error("a machine reads variable " + std::to_string(manager.var_at(*twice)) + " twice");
  }
}

}  // namespace

Function build_top_down(const FunctionManager& manager, std::span<const sbdd::Var> vars,
                        std::span<const std::byte> start, const MachineStep& step,
                        const TopDownOptions& options) {
  if (vars.empty()) throw Error("a machine must read at least one variable");
  if (start.size() > kLargestState) {
    throw Error("a machine's state has " + std::to_string(start.size()) +
                " bytes, and the limit is " + std::to_string(kLargestState));
  }
  detail::FunctionCore& core = detail::FunctionCore::of(manager);
  const std::vector<Level> levels = core.levels_of(vars);
  check_distinct(manager, levels);
  const CallersMachine machine{static_cast<Level>(vars.size()), start, step};
  const Phase phase("building from the top down");
  return core.run_sweep({}, [&] {
    const sweep::Diagram f = sweep::sweep_at_any_width(false, [&]<class Word>(Word) {
      return try_sweep(core.store, sweep::Complemented<Word>(), sweep::Search(core.store, machine),
                       options.is_thread_safe);
    });
    return detail::with_levels(f, [&](Level level) { return levels[level - 1]; });
  });
}

}  // namespace bddstream
