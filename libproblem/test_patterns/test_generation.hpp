#pragma once

#include <optional>
#include <string>
#include <vector>

#include "libcompile/counting/finding.hpp"
#include "libproblem/test_patterns/fault_network.hpp"

namespace bddstream::test_patterns {

struct TestOptions {
  counting::Counting counting;

  /// Without counts, a fault needs no BDD unless SAT finds it hard.
  bool count_tests = true;

  unsigned jobs = 1;  ///< It changes no result.
};

struct Tests {
  /// The patterns that detect each fault. A fault that has none is redundant.
  std::vector<counting::Finding> of_fault;

  /// Why work ended early, if a limit or a signal ended it.
  std::optional<std::string> interruption;
};

/// A pattern detects a fault if it makes an output wrong where that output is specified. `known` is
/// empty, or has for each fault what is known already.
Tests generate_tests(const FaultNetwork& circuit, const TestOptions& options,
                     std::vector<counting::Finding> known = {});

}  // namespace bddstream::test_patterns
