#pragma once

#include <functional>
#include <initializer_list>
#include <new>
#include <type_traits>

#include "core.hpp"

namespace bddstream::detail {

/// Runs `work`, and once more with all else on disk if the memory does not suffice.
template <class Core, class Work>
auto with_room(Core& core, const Work& work) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    core.make_room();
  }
  return work();
}

/// Runs a FunctionCore::Operation. `in_memory` is an sbdd::Core::Attempt, or takes nothing and
/// returns a Bdd. The callbacks go by reference, so that a small operation allocates nothing for
/// them.
template <class InMemory, class BySweep>
Function perform(std::initializer_list<const Function*> operands, const InMemory& in_memory,
                 const BySweep& by_sweep, std::size_t sweeps = 1, bool prefers_memory = false) {
  FunctionCore& core = FunctionCore::of(**operands.begin());
  const auto edge_in_memory = [&] {
    if constexpr (std::is_invocable_v<InMemory, sbdd::Engine&>) {
      return core.graph.compute(in_memory);
    } else {
      return core.graph.edge(in_memory());
    }
  };
  return core.run(
      {operands, std::cref(edge_in_memory), std::cref(by_sweep), sweeps, prefers_memory});
}

}  // namespace bddstream::detail
