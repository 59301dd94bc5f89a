#pragma once

#include <span>
#include <vector>

#include "bddstream/input.hpp"
#include "libcompile/counting/finding.hpp"
#include "libproblem/test_patterns/fault_network.hpp"

namespace bddstream::test_patterns {

using TestSet = std::vector<network::Pattern>;

/// Few patterns that detect every fault that has an example in `tests`. At a stop request it ends
/// early, with more patterns that detect as much.
TestSet compact_tests(const FaultNetwork& circuit, std::span<const counting::Finding> tests);

/// For each fault, the first of the patterns that detects it as its example, if any does.
std::vector<counting::Finding> grade(const FaultNetwork& circuit,
                                     std::span<const network::Pattern> patterns);

/// A line of 0 and 1 for each pattern, perhaps separated by white space or commas. # starts a
/// comment.
TestSet read_test_set(Input& input, std::size_t inputs);

}  // namespace bddstream::test_patterns
