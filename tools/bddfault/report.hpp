#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bddstream/output.hpp"
#include "libcompile/counting/finding.hpp"
#include "libproblem/test_patterns/faults.hpp"

namespace bddstream::tools {

struct FaultReport {
  const test_patterns::Wiring& wiring;
  std::span<const test_patterns::FaultClass> classes;
  std::span<const counting::Finding> tests = {};  ///< For each class.

  /// With a test set to grade: for each class, what that set detects.
  std::optional<std::vector<counting::Finding>> graded = {};
};

void write_fault_table(const FaultReport& report, Output& output);
void write_test_set(const FaultReport& report, std::span<const network::Pattern> patterns,
                    Output& output);
void write_fault_json(const FaultReport& report, Output& output);

}  // namespace bddstream::tools
