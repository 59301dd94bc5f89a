#pragma once

#include <string>
#include <vector>

#include "bddstream/input.hpp"
#include "bddstream/solutions.hpp"

namespace bddstream::dimacs {

/// The objective of an OPB file, or else the costs of a file that read_costs() takes, which are to
/// be minimised. Either is for the variables of `header`.
Objective read_objective(Input& input, const Header& header, std::vector<std::string>& notices);

}  // namespace bddstream::dimacs
