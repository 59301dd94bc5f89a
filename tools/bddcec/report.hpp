#pragma once

#include <array>
#include <string>

#include "libproblem/check/equivalence.hpp"

namespace bddstream::tools {

/// Puts the comparison of two files into words or JSON.
class ComparisonReport {
 public:
  ComparisonReport(const check::Miter& miter, std::array<std::string, 2> files)
      : miter_(miter), files_(std::move(files)) {}

  [[nodiscard]] std::string output_text(std::size_t output, const check::Finding& difference) const;
  [[nodiscard]] std::string verdict_text(const check::Comparison& comparison) const;
  [[nodiscard]] std::string json(const check::Comparison& comparison) const;

 private:
  [[nodiscard]] std::string output_json(std::size_t output, const check::Finding& difference) const;
  [[nodiscard]] std::string extent_text(const mpz_class& count) const;
  [[nodiscard]] bool first_value(std::size_t output, const std::vector<bool>& inputs) const;

  const check::Miter& miter_;
  std::array<std::string, 2> files_;
};

}  // namespace bddstream::tools
