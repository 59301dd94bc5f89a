#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "bddstream/sbdd/bdd.hpp"
#include "libproblem/network/network.hpp"
#include "libproblem/network/truth_table.hpp"

namespace bddstream::solve {

/// Guides a depth-first walk over the top variables of a function that may be of any size, by
/// saying where what is left below has become small enough to get at once.
class Splitter {
 public:
  /// With neither, the walk must fix the next variable and ask again for both halves.
  struct Part {
    sbdd::Bdd bdd;
    std::optional<network::TruthTable> table;
  };

  /// BDDs take no more of the budget than `bytes`.
  explicit Splitter(std::size_t bytes) : bytes_(bytes) {}

  /// `cone` has one root, which depends on no variables but `levels`.
  Part solve(const network::Network& cone, std::span<const Level> levels);

 private:
  sbdd::Bdd try_in_memory(const network::Network& cone, std::size_t levels);

  std::size_t bytes_;

  // Neighbouring parts are alike, so one that failed spares the next ones the attempt.
  std::size_t too_many_levels_ = SIZE_MAX;
  std::size_t too_many_nodes_ = 0;
};

/// The network of `cone` with one variable fixed.
inline network::Network half(const network::Network& cone, Level level, bool value) {
  return cofactor(cone, cone.roots, {{level, value}});
}

}  // namespace bddstream::solve
