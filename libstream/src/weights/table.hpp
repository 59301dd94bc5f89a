#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "bddstream/variables.hpp"

namespace bddstream::detail {

struct TextRow {
  std::uint64_t line;
  std::string text;
};

/// A variable, and what a row gives for its values 0 and 1.
struct WeightRow {
  std::uint64_t line;
  Level level;
  std::array<std::optional<mpq_class>, 2> numbers;
};

/// Finds the separator, the titles, the columns and the decimal mark of a list of weights or costs.
std::vector<WeightRow> read_weight_table(const std::string& file, const std::vector<TextRow>& rows,
                                         const Variables& variables, bool costs,
                                         std::vector<std::string>& notices);

}  // namespace bddstream::detail
