#pragma once

#include <span>
#include <vector>

#include "bddstream/input.hpp"
#include "libproblem/check/fault_network.hpp"
#include "libproblem/check/finding.hpp"

namespace bddstream::check {

using TestSet = std::vector<network::Pattern>;

/// Few patterns that detect every fault that has an example in `tests`. At a stop request it ends
/// early, with more patterns that detect as much.
TestSet compact_tests(const FaultNetwork& circuit, std::span<const Finding> tests);

/// For each fault, the first of the patterns that detects it as its example, if any does.
std::vector<Finding> grade(const FaultNetwork& circuit, std::span<const network::Pattern> patterns);

/// A line of 0 and 1 for each pattern, perhaps parted by white space or commas. # starts a comment.
TestSet read_test_set(Input& input, std::size_t inputs);

}  // namespace bddstream::check
