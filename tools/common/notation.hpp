#pragma once

#include "bddstream/assignment.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

inline constexpr Option kDimacsOption{"dimacs", "", "print literals by source number: 1 -2 4 0"};
inline constexpr Option kNamesOption{"names", "", "print values by name: a=1 b=0 d=1"};

/// How a command that has those two options is to print assignments.
inline Notation notation_of(const Invocation& invocation) {
  if (!invocation.has("dimacs")) return invocation.has("names") ? Notation::names : Notation::cube;
  if (invocation.has("names")) throw UsageError("--dimacs and --names exclude each other");
  return Notation::dimacs;
}

}  // namespace bddstream::tools
