#pragma once

#include "libcompile/effort/fallback.hpp"
#include "libproblem/constraints/search/estimate.hpp"

namespace bddstream::solve {

/// The estimated size of a problem's search tree in its own order, from Knuth's random probes. It
/// does not choose the method. It says how long the methods may compete before the search starts to
/// write.
class SizeEstimate {
 public:
  explicit SizeEstimate(const Problem& problem);

  /// Most probes end in a conflict, so solutions are rare: propagation prunes well, and the
  /// conjunction of only some of the constraints is far larger than the result.
  [[nodiscard]] bool is_tight() const;

  /// The problem is tight, but some probes reach a solution. If none does, the estimate may be
  /// far too low.
  [[nodiscard]] bool is_fruitful() const;

  /// The search is so short that no other method could save more than a moment.
  [[nodiscard]] bool is_quick() const;

  /// The search can end only if its cache finds nearly all of the tree.
  [[nodiscard]] bool is_endless() const;

  /// Whether the search does better in this order, or nearly as well, than in that of `other`.
  [[nodiscard]] bool holds_against(const SizeEstimate& other) const;

  /// The steps that one method may take, for a problem of this width_in_bits().
  [[nodiscard]] effort::Steps effort(int width) const;

 private:
  Estimate search_;
};

}  // namespace bddstream::solve
