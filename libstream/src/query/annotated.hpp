#pragma once

#include <optional>

#include "bddstream/archive.hpp"
#include "copier.hpp"
#include "fold.hpp"
#include "vars.hpp"

namespace bddstream::detail {

/// A whole stream that can be walked at random, with a Fold algebra's value for each of its nodes.
struct Annotated {
  /// Takes about `memory`, beside what the algebra takes. The `given` variables get no nodes.
  template <class Algebra>
  Annotated(Reader& reader, Algebra& values, std::optional<Level> wanted_vars, std::size_t memory,
            const Given& given = {})
      : archive(memory / 4 * 3) {
    Copier copier(memory / 4, [&](Level level, Edge low, Edge high) {
      const Edge f = archive.add(level, low, high);
      values.store(f, values.join(level, values.load(low), values.load(high)));
      return f;
    });
    Fold fold(reader, copier, given);
    lower = fold.lower();
    upper = fold.upper();
    vars = vars_for_answer(reader, wanted_vars, fold.deepest());
    stopped = fold.stopped();
  }

  Archive archive;
  Edge lower;  ///< The function, false where a partial stream leaves it open.
  Edge upper;  ///< The same, true there.
  Level vars;
  StopReason stopped;
};

}  // namespace bddstream::detail
