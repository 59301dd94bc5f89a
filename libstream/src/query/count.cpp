#include "bddstream/count.hpp"

#include "chance.hpp"
#include "fold.hpp"
#include "share.hpp"
#include "vars.hpp"

namespace bddstream {

Bounds<mpz_class> count_solutions(Reader& reader, std::optional<Level> vars) {
  detail::ShareTable shares(cache_allowance());
  detail::Fold fold(reader, shares);
  const Level all = detail::vars_for_answer(reader, vars, fold.deepest());
  return {fold.lower().of_all(all), fold.upper().of_all(all), all, fold.stopped()};
}

Bounds<WideFloat> weigh_solutions(Reader& reader, const Weights& weights,
                                  std::optional<Level> vars) {
  detail::ChanceTable chances(weights, cache_allowance());
  detail::Fold fold(reader, chances);
  const Level all = detail::vars_for_answer(reader, vars, fold.deepest());
  const WideFloat scale = chances.scale(all);
  return {fold.lower()[1] * scale, fold.upper()[1] * scale, all, fold.stopped()};
}

}  // namespace bddstream
