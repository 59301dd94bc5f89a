#pragma once

#include <array>
#include <string>

#include "bddstream/output.hpp"
#include "libproblem/equivalence/equivalence.hpp"

namespace bddstream::tools {

/// Puts the comparison of two files into words or JSON.
struct ComparisonReport {
  const equivalence::Miter& miter;
  std::array<std::string, 2> files;
  bool with_bounds = true;

  [[nodiscard]] bool is_different(const equivalence::Comparison& comparison) const;
  [[nodiscard]] std::string output_text(const equivalence::Difference& difference) const;
  [[nodiscard]] std::string early_text(const equivalence::Difference& difference) const;
  [[nodiscard]] std::string verdict_text(const equivalence::Comparison& comparison) const;
  void write_as_json(const equivalence::Comparison& comparison, Output& output) const;
};

}  // namespace bddstream::tools
