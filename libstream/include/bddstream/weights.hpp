#pragma once

#include <gmpxx.h>

#include <array>
#include <map>
#include <string>
#include <vector>

#include "bddstream/header.hpp"
#include "bddstream/input.hpp"

namespace bddstream {

/// For some levels, an exact number for the value 0 and one for the value 1.
using Weights = std::map<Level, std::array<mpq_class, 2>>;

/// Reads the weights of a DIMACS file, or rows "VARIABLE WEIGHT_OF_1 [WEIGHT_OF_0]" as typed or as
/// a spreadsheet saves them, for the variables of `header`. A value with no weight gets 1 less the
/// other's; none may be negative.
Weights read_weights(Input& input, const Header& header);

/// The same, but any sign will do, and a value with no cost gets 0.
Weights read_costs(Input& input, const Header& header);

/// These also add what the user should be told, such as that a column was ignored.
Weights read_weights(Input& input, const Header& header, std::vector<std::string>& notices);
Weights read_costs(Input& input, const Header& header, std::vector<std::string>& notices);

}  // namespace bddstream
