// Libraries describe the latch of a clock-gating cell by a table such as
//   statetable ("CK E", "IQ") { table : "L L : - : L,  L H : - : H,  H - : - : N"; }
// A row has the inputs, the present value and the next. The first row that fits counts.

#include <algorithm>

#include "bddstream/text.hpp"
#include "libformats/circuit/cell_library.hpp"

namespace bddstream::circuit {
namespace {

constexpr std::size_t kMostTableInputs = 8;

/// What one row gives where the inputs spell `pattern`: L, H or N (no change), nothing if the row
/// does not fit, and X for all that a latch does not have. "L/H" stands for two rows.
std::optional<char> row_value(std::string_view row, std::size_t inputs, unsigned pattern) {
  const std::vector<std::string_view> fields = split_at(row, ':');
  const std::vector<std::string_view> levels = split_words(fields[0]);
  const auto is_level = [](std::string_view word) { return is_listed(word, "L H - L/H H/L"); };
  if (fields.size() != 3 || fields[1] != "-" || !is_listed(fields[2], "L H N L/H H/L") ||
      levels.size() != inputs || !std::ranges::all_of(levels, is_level)) {
    return 'X';
  }
  for (const bool is_second : {false, true}) {
    const auto letter = [&](std::string_view word) { return is_second ? word.back() : word[0]; };
    bool fits = true;
    for (std::size_t i = 0; i < inputs; ++i) {
      fits = fits && letter(levels[i]) != ((pattern >> i & 1) != 0 ? 'L' : 'H');
    }
    if (fits) return letter(fields[2]);
  }
  return std::nullopt;
}

/// The next value for each pattern of the inputs.
std::string next_values(std::string_view table, std::size_t inputs) {
  const std::vector<std::string_view> rows = split_at(table, ',');
  std::string values;
  for (unsigned pattern = 0; pattern < 1U << inputs; ++pattern) {
    std::optional<char> value;
    for (auto row = rows.begin(); row != rows.end() && !value; ++row) {
      value = row_value(*row, inputs, pattern);
    }
    values += value.value_or('X');
  }
  return values;
}

/// The sum of the minterms that give H, without the enable.
std::string data_function(const std::string& values, std::span<const std::string_view> inputs,
                          std::size_t enable) {
  std::string function = "0";
  for (const CoverRow& row : minterms(values, inputs.size(), 'H')) {
    function += " + 1";
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (i != enable) function.append(row[i] == '1' ? " & " : " & !").append(inputs[i]);
    }
  }
  return function;
}

}  // namespace

std::optional<LibraryCell::Storage> latch_of_state_table(std::string_view inputs,
                                                         std::string_view nodes,
                                                         std::string_view table) {
  const std::vector<std::string_view> pins = split_words(inputs);
  if (pins.size() > kMostTableInputs || split_words(nodes).size() != 1) return std::nullopt;
  const std::string values = next_values(table, pins.size());
  const std::vector<CoverRow> held = minterms(values, pins.size(), 'N');
  if (values.find('X') != std::string::npos || 2 * held.size() != values.size())
    return std::nullopt;
  for (std::size_t i = 0; i < pins.size(); ++i) {
    const auto differs = [&](const CoverRow& row) { return row[i] != held[0][i]; };
    if (std::ranges::any_of(held, differs)) continue;
    return LibraryCell::Storage{std::string(trim(nodes)),
                                {},
                                false,
                                data_function(values, pins, i),
                                (held[0][i] == '1' ? "!" : "") + std::string(pins[i])};
  }
  return std::nullopt;
}

}  // namespace bddstream::circuit
