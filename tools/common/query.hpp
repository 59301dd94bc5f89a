#pragma once

#include "bddstream/assignment.hpp"
#include "bddstream/reader.hpp"
#include "tools/common/command.hpp"

// What the commands that answer questions about streams have in common.
namespace bddstream::tools {

inline constexpr Option kDimacsOption{"dimacs", "", "print literals by source number: 1 -2 4 0"};
inline constexpr Option kNamesOption{"names", "", "print values by name: a=1 b=0 d=1"};

/// How a command that has those two options is to print assignments.
inline Notation notation_of(const Invocation& invocation) {
  if (!invocation.has("dimacs")) return invocation.has("names") ? Notation::names : Notation::cube;
  if (invocation.has("names")) throw UsageError("--dimacs and --names exclude each other");
  return Notation::dimacs;
}

inline std::string amount_read(const Reader& reader) {
  return std::to_string(reader.nodes()) + " nodes, " + std::to_string(reader.bytes()) +
         " bytes read from " + reader.name();
}

/// `reader` must stay where it is from now on.
inline void show_reading(Invocation& invocation, Reader& reader) {
  reader.tap([&](auto /*tokens*/) { invocation.progress([&] { return amount_read(reader); }); });
}

/// A listener for Workspace::on_progress.
inline auto show_nodes_made(Invocation& invocation) {
  return [&invocation](std::uint64_t nodes) {
    invocation.progress([&] { return std::to_string(nodes) + " nodes made"; });
  };
}

}  // namespace bddstream::tools
