#pragma once

// The question whether a fault changes an output, put to SAT or as a network to be counted.

#include <cstddef>
#include <cstdint>
#include <span>

#include "libproblem/check/fault_network.hpp"
#include "libproblem/network/sat.hpp"

namespace bddstream::check {

struct TestSearch {
  network::SatSolver::Answer answer = network::SatSolver::Answer::unknown;
  network::Cube test;  ///< If it is satisfiable. The other inputs may have any value.
};

TestSearch search_for_test(const FaultNetwork& circuit, std::size_t fault, std::uint64_t conflicts);

/// A root for each of the first few faults, which is true for its tests. They share one copy of the
/// sound circuit.
network::Network fault_miter(const FaultNetwork& circuit, std::span<const std::size_t> faults);

}  // namespace bddstream::check
