#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "libproblem/check/finding.hpp"
#include "libproblem/check/miter.hpp"

namespace bddstream::check {

struct EquivalenceOptions {
  solve::CountOptions models;  ///< Its order may be left empty.
  bool stop_at_first_difference = false;

  /// Also count the inputs on which any output differs. That function can be far larger than the
  /// difference of any one output.
  bool count_total = false;

  /// Told of each output in turn, as soon as its result is final.
  std::function<void(std::size_t output, const Finding& difference)> on_output = {};
};

struct Comparison {
  /// Where each output differs. It ends early after the first difference if that was asked for.
  std::vector<Finding> outputs;
  std::optional<mpz_class> total;

  /// Why work ended early, if a limit or a signal ended it.
  std::optional<std::string> interruption;

  [[nodiscard]] std::size_t different() const;
  [[nodiscard]] std::size_t undecided() const;
};

/// Outputs that an interruption leaves open are simulated, which may still find an example.
Comparison compare(const Miter& miter, const EquivalenceOptions& options);

}  // namespace bddstream::check
