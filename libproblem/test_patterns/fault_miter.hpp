#pragma once

// The question whether a fault changes an output, put to SAT or as a network to be counted. The
// miter of the fault-free circuit and the faulty cone is the one of T. Larrabee, "Test pattern
// generation using Boolean satisfiability", IEEE Transactions on CAD, 1992.

#include <cstddef>
#include <cstdint>
#include <span>

#include "libcompile/sat/sat.hpp"
#include "libproblem/test_patterns/fault_network.hpp"

namespace bddstream::test_patterns {

struct TestSearch {
  sat::SatSolver::Answer answer = sat::SatSolver::Answer::unknown;
  network::Cube test;  ///< If it is satisfiable. The other inputs may have any value.
};

TestSearch search_for_test(const FaultNetwork& circuit, std::size_t fault, std::uint64_t conflicts);

/// A root for each of the first few faults, which is true for its tests. They share one copy of the
/// fault-free circuit.
network::Network fault_miter(const FaultNetwork& circuit, std::span<const std::size_t> faults);

}  // namespace bddstream::test_patterns
