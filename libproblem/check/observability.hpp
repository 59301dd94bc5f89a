#pragma once

#include <functional>
#include <span>

#include "libproblem/check/faults.hpp"
#include "libproblem/check/finding.hpp"

namespace bddstream::check {

/// Finds the tests of each fault in one shared BDD, and reports them with the fault's place in
/// `faults`, in an order of its own. Throws std::bad_alloc when that BDD does not fit.
void find_tests_in_memory(const Wiring& wiring, std::span<const Fault> faults,
                          const solve::CountOptions& options,
                          const std::function<void(std::size_t, Finding)>& report);

}  // namespace bddstream::check
