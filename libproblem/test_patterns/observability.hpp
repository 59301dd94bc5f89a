#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "bddstream/sbdd/manager.hpp"
#include "libnetwork/simulation.hpp"
#include "libproblem/test_patterns/fault_network.hpp"

namespace bddstream::test_patterns {

/// Simulates the patterns whose variables are set in `values`, which is by node. Reports those that
/// detect each of `faults`, in an order of its own, and leaves out the faults that none detects.
void simulate_faults(const FaultNetwork& circuit, std::span<network::Block> values,
                     std::span<const std::size_t> faults,
                     const std::function<void(std::size_t, const network::Block&)>& report);

/// Reports all the tests of each of `faults`, in an order of its own. The manager's variable v - 1
/// is the network's v. Throws as the manager does.
void build_tests(const FaultNetwork& circuit, const sbdd::Manager& manager,
                 std::span<const std::size_t> faults,
                 const std::function<void(std::size_t, const sbdd::Bdd&)>& report);

}  // namespace bddstream::test_patterns
