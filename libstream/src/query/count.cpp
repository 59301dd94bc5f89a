#include "bddstream/count.hpp"

#include "chance.hpp"
#include "fold.hpp"
#include "share.hpp"
#include "vars.hpp"

namespace bddstream {

Bounds<mpz_class> count_solutions(Reader& reader, std::optional<Level> vars,
                                  const std::map<Level, bool>& given) {
  detail::ShareTable shares(cache_allowance());
  detail::Fold fold(reader, shares, detail::Given(given));
  const Level all = detail::vars_for_answer(reader, vars, fold.deepest());
  const Level free = all - given.size();
  return {fold.lower().of_all(free), fold.upper().of_all(free), all, fold.stopped()};
}

Bounds<WideFloat> weigh_solutions(Reader& reader, const Weights& weights, std::optional<Level> vars,
                                  const std::map<Level, bool>& given) {
  detail::ChanceTable chances(weights, given, cache_allowance());
  detail::Fold fold(reader, chances, detail::Given(given));
  const Level all = detail::vars_for_answer(reader, vars, fold.deepest());
  const WideFloat scale = chances.scale(all);
  return {fold.lower()[1] * scale, fold.upper()[1] * scale, all, fold.stopped()};
}

}  // namespace bddstream
