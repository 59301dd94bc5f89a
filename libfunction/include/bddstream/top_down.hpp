#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <span>
#include <type_traits>

#include "bddstream/function.hpp"

// Building a function from the top down, as the language of a machine that reads one variable at a
// time. This is how Knuth's Simpath and TdZdd build their diagrams (Iwashita and Minato, "Efficient
// top-down ZDD construction techniques using recursive specifications", 2013).
namespace bddstream {

/// What a machine says when it has read a value. Once it accepts or rejects, the values of the
/// remaining variables do not matter.
enum class Verdict : std::uint8_t { reject, accept, go_on };

/// Changes `state` for the value of the variable in place `index` of the machine's list.
using MachineStep =
    std::function<Verdict(std::span<std::byte> state, std::size_t index, bool value)>;

struct TopDownOptions {
  /// Several threads may call the step at once. Otherwise only the caller's thread does.
  bool is_thread_safe = false;
};

/// The function that is true for the values of `vars` that a machine accepts. The machine starts in
/// the state `start`, and must accept or reject at the last variable at the latest.
///
/// States with the same bytes are merged, so the step is called twice for each distinct state of
/// each level. A level may have more states than the memory holds. The variables must differ; if
/// they are not listed from the top of the order down, the result is then reordered. The step must
/// not use the manager, and its exceptions reach the caller.
Function build_top_down(const FunctionManager& manager, std::span<const sbdd::Var> vars,
                        std::span<const std::byte> start, const MachineStep& step,
                        const TopDownOptions& options = {});

/// The same for a state that is an integer, or an array or a struct of them with no padding.
template <class State, std::invocable<State&, std::size_t, bool> Step>
requires std::has_unique_object_representations_v<State> Function
build_top_down(const FunctionManager& manager, std::span<const sbdd::Var> vars, const State& start,
               const Step& step, const TopDownOptions& options = {}) {
  const MachineStep on_bytes = [&](std::span<std::byte> bytes, std::size_t index, bool value) {
    State state = start;
    std::memcpy(&state, bytes.data(), sizeof state);
    const Verdict verdict = step(state, index, value);
    std::memcpy(bytes.data(), &state, sizeof state);
    return verdict;
  };
  return build_top_down(manager, vars, std::as_bytes(std::span(&start, 1)), on_bytes, options);
}

}  // namespace bddstream
