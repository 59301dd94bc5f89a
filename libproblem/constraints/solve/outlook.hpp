#pragma once

#include "libcompile/effort/fallback.hpp"
#include "libproblem/constraints/search/estimate.hpp"

namespace bddstream::solve {

/// What a problem looks like in its own order, from random descents and from its cuts. It does not
/// choose the method, but says how long the methods may compete before the search starts to write.
class Outlook {
 public:
  explicit Outlook(const search::Problem& problem);

  /// Most descents end in a conflict, so solutions are rare: propagation prunes well, and the
  /// conjunction of only some of the constraints is far larger than the result.
  [[nodiscard]] bool is_tight() const;

  /// It is tight, but some descents reach a solution. Without one the estimate may be far too low.
  [[nodiscard]] bool is_fruitful() const;

  /// Nothing else could gain more than a moment on the search.
  [[nodiscard]] bool is_quick() const;

  /// Whether the search does better in this order, or nearly as well, than in that of `other`.
  [[nodiscard]] bool holds_against(const Outlook& other) const;

  /// The steps that one method is worth, for a problem of this width_in_bits().
  [[nodiscard]] effort::Steps effort(int width) const;

 private:
  search::Estimate search_;
};

/// Rounds for methods that go on from where they were, of which each gets `effort` in all.
effort::Schedule shares_of(effort::Steps effort);

}  // namespace bddstream::solve
