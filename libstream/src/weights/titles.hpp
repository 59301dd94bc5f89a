#pragma once

// What the title of a column says about it, in a table of weights or costs.

#include <string_view>

namespace bddstream::detail {

enum class ColumnRole {
  for_zero,  ///< "0", "cost if false", "w0"
  for_one,   ///< "1", "cost if true", "w1"
  amount,    ///< "cost", "unit price (EUR)": for the value 1, unless another column claims that.
  unclear,   ///< "one-off cost": it may or may not speak of the value 0.
  other,
};

ColumnRole role_of_title(std::string_view title, bool costs);

/// Whether the column holds the variables.
bool titles_variables(std::string_view title);

}  // namespace bddstream::detail
