#pragma once

#include <optional>

#include "libsweep/engine/apply.hpp"
#include "libsweep/engine/reduce.hpp"

// A sweep builds a diagram in two passes over the levels.
//
// The apply phase goes down. Each level has a queue of requests. The distinct ones are numbered,
// and each sends its two children to the queues of their levels. Where each went is noted as an
// arc.
//
// The reduce phase goes up, and takes levels and requests in the opposite order. So the results of
// a request's two children are always on top of their levels' tapes, and nothing needs to know its
// parents. The distinct pairs of results are the level's nodes, and each arrival is then given its
// own.
//
// Every random access stays within one level and is known well ahead, so its wait for memory
// overlaps with those of its neighbours. A depth-first walk must sit through each in turn.
//
// The two phases are those of breadth-first BDD manipulation (Ochi, Yasuoka and Yajima, ICCAD 1993)
// and of Arge's external-memory algorithms (ISAAC 1995), which Adiar implements. Those sort, with
// priority queues. This sweep never sorts: it hashes within a level, and uses stacks between them.
namespace bddstream::sweep {

/// Builds the reduced diagram of an expansion. Nothing if it has more nodes than a Word can name.
/// An expansion that is not thread-safe is called by this thread alone.
template <Kind K, Expansion E>
std::optional<Swept<K>> try_sweep(Store& store, const K& kind, E expansion,
                                  bool is_thread_safe = true) {
  static_assert(std::same_as<typename K::Weight, typename E::Weight>);
  store.plan(expansion.levels().size());
  Workers workers(store.options().threads);
  Workers alone(1);
  Trace<typename E::Weight> trace =
      ApplyPhase<E>(store, expansion, is_thread_safe ? workers : alone).run();
  return ReducePhase<K>(store, kind, expansion.levels(), std::move(trace), workers).run();
}

/// For kinds that come in both widths. `attempt` is given a zero of the Word to use, and calls
/// try_sweep. A result that outgrows narrow edges is made again, which happens once in a chain of
/// operations: the next has a wide operand.
template <class Attempt>
Diagram sweep_at_any_width(bool has_wide_operand, Attempt attempt) {
  if (!has_wide_operand) {
    if (auto swept = attempt(Narrow{})) return std::move(swept->diagram);
  }
  return attempt(Wide{})->diagram;
}

}  // namespace bddstream::sweep
