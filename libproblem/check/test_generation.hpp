#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "libproblem/check/faults.hpp"
#include "libproblem/check/finding.hpp"

namespace bddstream::check {

struct TestOptions {
  solve::CountOptions models;  ///< Its order may be left empty.

  /// Without counts, a fault that random simulation detects needs no BDD.
  bool count_tests = true;

  /// Told how many faults are finished, after each.
  std::function<void(std::size_t finished)> on_progress = {};
};

struct TestSet {
  /// The patterns that detect each fault. A fault that has none is redundant.
  std::vector<Finding> tests;

  /// Why work ended early, if a limit or a signal ended it.
  std::optional<std::string> interruption;
};

/// A pattern detects a fault if it makes an output wrong where that output is specified.
TestSet generate_tests(const Wiring& wiring, std::span<const Fault> faults,
                       const TestOptions& options);

}  // namespace bddstream::check
