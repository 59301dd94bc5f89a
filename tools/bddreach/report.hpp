#pragma once

#include <string>

#include "bddstream/output.hpp"
#include "libproblem/reach/named_machine.hpp"
#include "libproblem/reach/reachable.hpp"
#include "libproblem/reach/safety.hpp"

namespace bddstream::tools {

std::string states_report(const reach::NamedMachine& named, const reach::ReachableStates& reached,
                          bool as_json);

void write_safety(Output& output, const reach::NamedMachine& named, const reach::Safety& safety);
void write_safety_json(Output& output, const reach::NamedMachine& named,
                       const reach::Safety& safety);

/// In the format of AIGER 1.9, which also has a form for a result without a trace.
void write_witness(Output& output, const reach::NamedMachine& named, const reach::Safety& safety);

}  // namespace bddstream::tools
