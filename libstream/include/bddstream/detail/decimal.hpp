#pragma once

// Exact numbers as programs and spreadsheets write them. Errors give the cause alone.

#include <gmpxx.h>

#include <optional>
#include <string_view>

namespace bddstream::detail {

/// Removes a sign from the front, and returns whether it was a minus.
bool take_minus(std::string_view& text);

/// 2, -0.25, 1/3 or 1e-9.
mpq_class parse_number(std::string_view text);

/// Whether a cell is meant as a number: one of those, or 1.234,5 or 25% or $4.50.
bool looks_numeric(std::string_view cell);

/// The point or comma that can only be the cell's decimal mark. 1,500 has none.
std::optional<char> certain_decimal_mark(std::string_view cell);

/// Throws if the cell needs a decimal mark and none is given.
mpq_class parse_cell(std::string_view cell, std::optional<char> decimal_mark);

}  // namespace bddstream::detail
