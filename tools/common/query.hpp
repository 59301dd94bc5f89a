#pragma once

#include "bddstream/assignment.hpp"
#include "bddstream/context.hpp"
#include "bddstream/reader.hpp"
#include "tools/common/command.hpp"

// What the commands that answer questions about streams have in common.
namespace bddstream::tools {

inline constexpr Option kDimacsOption{"dimacs", "", "print literals by source number: 1 -2 4 0"};
inline constexpr Option kNamesOption{"names", "", "print values by name: a=1 b=0 d=1"};
inline constexpr Option kGivenOption{"given", "VAR=0,...",
                                     "consider only the solutions with these values"};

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

/// `reader` must stay where it is for as long as this lasts.
[[nodiscard]] inline Phase reading(const Reader& reader) {
  return Phase("reading", [&reader] { return amount_read(reader); });
}

/// The values of --given, for the variables of `header`.
inline std::map<Level, bool> given_values(const Invocation& invocation, const Header& header) {
  auto given = parse_assignment(invocation.texts("given"), header);
  if (given.empty() || given.rbegin()->first <= header.vars.value_or(kMaxLevel)) return given;
  throw Error('x' + std::to_string(given.rbegin()->first) + " is given, but the stream has " +
              std::to_string(header.vars.value_or(0)) + " variables; give --vars");
}

}  // namespace bddstream::tools
