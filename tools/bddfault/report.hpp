#pragma once

#include <span>

#include "bddstream/output.hpp"
#include "libproblem/check/faults.hpp"
#include "libproblem/check/finding.hpp"

namespace bddstream::tools {

struct FaultReport {
  const check::Wiring& wiring;
  std::span<const check::FaultClass> classes;
  std::span<const check::Finding> tests;  ///< For each class.
};

void write_fault_table(const FaultReport& report, Output& output);
void write_fault_json(const FaultReport& report, Output& output);

}  // namespace bddstream::tools
