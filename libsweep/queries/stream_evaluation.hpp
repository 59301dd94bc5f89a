#pragma once

#include <optional>
#include <vector>

#include "bddstream/count.hpp"
#include "bddstream/detail/answer_vars.hpp"
#include "bddstream/detail/fold.hpp"
#include "libsweep/queries/level_evaluation.hpp"
#include "libsweep/streams/load.hpp"

namespace bddstream::sweep {

/// The subtrees that come after a place in a stream: for each open node that is still in its low
/// child, the high one; and last the subtree that starts there, if one does.
inline void add_subtrees_after(const detail::Path& start, const Diagram& f,
                               std::vector<Wide>& subtrees) {
  Wide edge = f.root;
  for (const detail::Path::Turn& turn : start.turns) {
    const Node<Wide> halves = f.cofactors(edge, turn.level);
    if (!turn.is_high) subtrees.push_back(halves[1]);
    edge = halves[turn.is_high ? 1 : 0];
  }
  if (!start.is_past_child) subtrees.push_back(edge);
}

/// The values of a stream's root. A Fold reads it until is_outgrown(), and the rest is then sorted
/// into levels: evaluate_rest(diagram, edges) gives the values of some edges. If that is stopped,
/// the bounds are what the fold had.
template <class Table, class IsOutgrown, class EvaluateRest>
Bounds<typename Table::Value> evaluate_stream(Reader& reader, Table& table,
                                              std::optional<Level> vars, const detail::Given& given,
                                              Store& store, IsOutgrown is_outgrown,
                                              EvaluateRest evaluate_rest) {
  detail::Remainder::limit_table(reader, cache_allowance() / 2 / Reader::kBytesPerId);
  detail::Fold fold(reader, table, given, is_outgrown);
  try {
    if (fold.has_handed_over()) {
      const Loaded rest = load(store, reader);
      std::vector<Wide> subtrees;
      add_subtrees_after(rest.start, rest.lower, subtrees);
      const std::size_t count = subtrees.size();
      if (rest.end) add_subtrees_after(rest.start, rest.upper, subtrees);
      const Level deepest = rest.lower.is_constant() ? 0 : rest.lower.support().front();
      const Level all = detail::vars_for_answer(reader, vars, std::max(fold.deepest(), deepest));
      const auto values = evaluate_rest(rest.lower, subtrees);
      auto lower = fold.result_with(std::span(values).first(count));
      if (!rest.end) return {lower, lower, all};
      return {lower, fold.result_with(std::span(values).last(count)), all,
              StopReason::partial_input};
    }
  } catch (const Stopped& stopped) {
    fold.stop(stopped.reason());
  }
  return {fold.lower(), fold.upper(), detail::vars_for_answer(reader, vars, fold.deepest()),
          fold.stopped()};
}

/// The number of entries in the reader's table, or a little more.
inline std::uint64_t ids_in_use(const Reader& reader) {
  return std::min(reader.nodes(), reader.table());
}

}  // namespace bddstream::sweep
