#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bddstream/solutions.hpp"
#include "tools/bddsat/printer.hpp"

namespace bddstream::tools {

/// A SolutionSink that prints each solution with its cost. A cube is split at the variables whose
/// value changes the cost, so that each line has one.
class CostingPrinter {
 public:
  /// Without `costs`, the cost is the number of ones.
  CostingPrinter(SolutionPrinter& printer, const std::optional<Weights>& costs);

  bool operator()(std::string_view cube);

 private:
  [[nodiscard]] const mpz_class& gap(std::size_t place) const {
    return place < gaps_.size() ? gaps_[place] : unlisted_;
  }

  SolutionPrinter* printer_;
  // All in units of 1 / denominator_.
  mpz_class denominator_ = 1;
  mpz_class all_zeros_;
  std::vector<mpz_class> gaps_;  // What setting each variable adds.
  mpz_class unlisted_;
};

}  // namespace bddstream::tools
