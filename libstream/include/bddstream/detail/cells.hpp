#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace bddstream::detail {

/// What a spreadsheet puts in a cell that it cannot compute. These are no comments.
inline constexpr std::array kSpreadsheetErrors{"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                               "#NUM!",   "#REF!", "#VALUE!"};

/// The cells of a row, trimmed and without their quotes, up to a '#' comment after a number. With
/// the separator ' ', any run of white space separates them. An unclosed quote is kept as text.
std::vector<std::string> split_cells(std::string_view row, char separator);

/// Whether the line ends inside a quoted cell, so that the row goes on in the next.
bool ends_in_quotes(std::string_view line);

}  // namespace bddstream::detail
