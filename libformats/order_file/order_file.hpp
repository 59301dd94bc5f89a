#pragma once

#include <cstdint>
#include <vector>

#include "bddstream/header.hpp"
#include "bddstream/input.hpp"

namespace bddstream::order_file {

/// A change of variable order.
struct Reordering {
  std::vector<Level> moved_to;  ///< By old level; entry 0 is unused.
  Header header;                ///< The variables at their new levels, with no list of levels.
};

/// Reads the new order of the variables of `header`, which gives their number. The input is a list
/// of variables from the top down, or a stream whose header is to be matched. Variables that it
/// does not mention go below the others, in their present order.
Reordering read_reordering(Input input, const Header& header);

/// The same for a problem, whose variables are levels 1 to `header.vars` and no others. Returns
/// them all from the top down, counted from 0.
std::vector<std::uint32_t> read_order(Input input, const Header& header);

}  // namespace bddstream::order_file
