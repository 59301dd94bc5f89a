#include "libproblem/constraints/problem/preprocess.hpp"

#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "libproblem/constraints/problem/sat_encoding.hpp"
#include "libproblem/constraints/problem/tuning.hpp"

namespace bddstream::solve {
namespace {

Preprocessed with_backbone(Problem problem) {
  if (!SatEncoding::fits(problem, share::kSatSolver.bytes())) return {std::move(problem)};
  SatEncoding encoding(problem);
  const SatEncoding::Answer answer = encoding.ask({}, tuning::kFirstSolutionSteps);
  if (answer == SatEncoding::Answer::unknown) return {std::move(problem), {}, true};
  if (answer == SatEncoding::Answer::unsatisfiable) {
    problem.add_clause({});
  } else {
    std::vector<Lit> backbone;
    encoding.find_backbone(tuning::kBackboneSteps, backbone);
    for (const Lit lit : backbone) problem.add_clause({lit});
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

}  // namespace bddstream::solve
