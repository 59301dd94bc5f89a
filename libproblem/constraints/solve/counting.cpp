#include "libproblem/constraints/solve/counting.hpp"

#include <algorithm>

namespace bddstream::solve {

sbdd::Bdd count_between(const sbdd::Manager& manager, std::size_t least, std::size_t most,
                        std::vector<sbdd::Bdd> operands) {
  std::ranges::stable_sort(operands, {}, &sbdd::Bdd::level);
  const std::size_t n = operands.size();
  std::vector<sbdd::Bdd> row(n + 1);  // By the number of true operands above the current one.
  const auto after = [&](std::size_t seen, std::size_t ones) {
    const std::size_t possible = ones + n - seen;
    if (ones > most || possible < least) return manager.constant(false);
    return ones >= least && possible <= most ? manager.constant(true) : row[ones];
  };
  const std::size_t lower_bound = least > 0 ? least : most + 1;
  const std::size_t past_upper_bound = most < n ? most + 1 : least;
  for (std::size_t i = n; i-- > 0;) {
    const std::size_t end = std::min(i + 1, past_upper_bound);
    for (std::size_t ones = lower_bound - std::min(lower_bound, n - i); ones < end; ++ones) {
      row[ones] = ite(operands[i], after(i + 1, ones + 1), after(i + 1, ones));
    }
  }
  return after(0, 0);
}

void add_count(search::Problem& problem, std::size_t least, std::size_t most,
               std::vector<search::Lit> literals) {
  problem.add_quota(least, literals);
  for (search::Lit& lit : literals) lit ^= 1;
  problem.add_quota(literals.size() - most, literals);
}

}  // namespace bddstream::solve
