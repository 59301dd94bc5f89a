#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bddstream/output.hpp"
#include "libproblem/check/faults.hpp"
#include "libproblem/check/finding.hpp"

namespace bddstream::tools {

struct FaultReport {
  const check::Wiring& wiring;
  std::span<const check::FaultClass> classes;
  std::span<const check::Finding> tests = {};  ///< For each class.

  /// With a test set to grade: for each class, what that set detects.
  std::optional<std::vector<check::Finding>> graded = {};
};

void write_fault_table(const FaultReport& report, Output& output);
void write_test_set(const FaultReport& report, std::span<const network::Pattern> patterns,
                    Output& output);
void write_fault_json(const FaultReport& report, Output& output);

}  // namespace bddstream::tools
