#include "bddstream/count.hpp"
#include "bddstream/detail/answer_vars.hpp"
#include "libsweep/queries/chance.hpp"
#include "libsweep/streams/load.hpp"

namespace bddstream {
namespace {

Marginals marginals_of(const sweep::Diagram& f, const sweep::ScaledWeights& weights, Level vars) {
  const WideFloat scale = weights.scale(vars);
  Marginals masses;
  for (const auto& given : conditional_chances(f, weights.algebra(), vars)) {
    const sweep::Chance x = weights.algebra().of_variable(masses.size() + 1);
    masses.push_back({x[0] * given[0][1] * scale, x[1] * given[1][1] * scale});
  }
  return masses;
}

}  // namespace

/// After a request to stop, what has been read is still weighed if that takes only a moment.
Bounds<Marginals> weigh_by_variable(Reader& reader, const Weights& weights,
                                    std::optional<Level> vars, const std::map<Level, bool>& given) {
  const sweep::ScaledWeights scaled(weights, given);
  const Level deepest_given = given.empty() ? 0 : given.rbegin()->first;
  sweep::Store store({.threads = 1, .has_grace = true});
  try {
    const sweep::Loaded f = sweep::load(store, reader);
    const Level deepest = f.lower.is_constant() ? 0 : f.lower.support().front();
    const Level all = detail::vars_for_answer(reader, vars, std::max(deepest, deepest_given));
    const Marginals lower = marginals_of(f.lower, scaled, all);
    if (!f.end) return {lower, lower, all};
    const StopReason request = stop_requested();
    return {lower, marginals_of(f.upper, scaled, all), all,
            request != StopReason::none ? request : StopReason::partial_input};
  } catch (const Stopped& stopped) {
    const Level all = detail::vars_for_answer(reader, vars, deepest_given);
    return {Marginals(all), marginals_of(sweep::Diagram::constant(store, true), scaled, all), all,
            stopped.reason()};
  }
}

}  // namespace bddstream
