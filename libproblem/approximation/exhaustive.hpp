#pragma once

#include <cstdint>
#include <vector>

#include "libcompile/effort/fallback.hpp"
#include "libproblem/approximation/error_network.hpp"
#include "libproblem/approximation/tally.hpp"

namespace bddstream::approximation {

/// Simulates every input pattern, 4,096 at a time.
class ExhaustiveSimulation {
 public:
  /// Past this many inputs that matter, it would take days.
  static constexpr std::size_t kMostInputs = 46;

  /// The network must outlive this.
  explicit ExhaustiveSimulation(const ErrorNetwork& error);

  /// What all of it takes, or kNoStepLimit if there are too many inputs.
  [[nodiscard]] effort::Steps steps() const;

  /// The result is the same for any number of threads.
  Tally run(unsigned jobs);

  /// Of the patterns so far, also after run() has thrown Stopped.
  [[nodiscard]] const Tally& tally() const { return tally_; }

 private:
  [[nodiscard]] Tally tally_of(std::uint64_t first, std::uint64_t end) const;

  const ErrorNetwork& error_;
  std::vector<network::Variable> inputs_;  // Those that matter, the slowest to change first.
  std::uint64_t blocks_ = 0;
  Tally tally_;
};

/// The worst error among some thousands of random patterns. Its sums are empty.
Tally worst_of_random_patterns(const ErrorNetwork& error);

}  // namespace bddstream::approximation
