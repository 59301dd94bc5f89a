#include "libproblem/constraints/search/preprocess.hpp"

#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "libproblem/constraints/search/tuning.hpp"

namespace bddstream::search {
namespace {

Preprocessed with_backbone(Problem problem) {
  if (!Oracle::fits(problem, share::kOracle.bytes())) return {std::move(problem)};
  auto oracle = std::make_unique<Oracle>(problem);
  const Oracle::Answer answer = oracle->ask({}, tuning::kFirstSolutionSteps);
  if (answer == Oracle::Answer::unknown) return {std::move(problem), {}, std::move(oracle)};
  if (answer == Oracle::Answer::unsatisfiable) {
    problem.add_clause({});
  } else {
    for (const Lit lit : oracle->backbone(tuning::kBackboneSteps)) problem.add_clause({lit});
  }
  return {simplify(problem)};
}

}  // namespace

/// Merging makes clauses alike, which vivification then drops, and shorter clauses show more
/// equivalences.
Preprocessed preprocess(const Problem& problem, bool may_merge) {
  const Phase phase("simplifying");
  Preprocessed result = with_backbone(problem);
  Problem& rest = result.problem;
  rest = eliminate_hidden(rest);
  if (may_merge) rest = merge_equivalents(rest, result.aliases);
  rest = vivify(recover_parities(rest));
  if (!may_merge) return result;
  const std::size_t merged = result.aliases.size();
  rest = merge_equivalents(rest, result.aliases);
  if (result.aliases.size() > merged) rest = vivify(rest);
  return result;
}

}  // namespace bddstream::search
