#pragma once

#include <array>
#include <string>

#include "bddstream/output.hpp"
#include "libproblem/check/equivalence.hpp"

namespace bddstream::tools {

/// Puts the comparison of two files into words or JSON.
struct ComparisonReport {
  const check::Miter& miter;
  std::array<std::string, 2> files;
  bool with_bounds = true;

  [[nodiscard]] std::string output_text(const check::Difference& difference) const;
  [[nodiscard]] std::string early_text(const check::Difference& difference) const;
  [[nodiscard]] std::string verdict_text(const check::Comparison& comparison) const;
  void write_as_json(const check::Comparison& comparison, Output& output) const;
};

}  // namespace bddstream::tools
