#pragma once

// For the commands that take --costs. It is inline, so that no other links the OPB reader.

#include "libformats/dimacs/objective.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// It is opened before the stream is read, so that the order in which fifos are fed never matters.
inline std::optional<Input> open_costs(Invocation& invocation) {
  const auto path = invocation.text("costs");
  if (!path) return std::nullopt;
  return invocation.open_input(*path);
}

/// With no file, the objective is the fewest ones.
inline Objective read_objective(Invocation& invocation, std::optional<Input>& file,
                                const Header& header) {
  if (!file) return {};
  std::vector<std::string> notices;
  Objective objective = dimacs::read_objective(*file, header, notices);
  for (const std::string& notice : notices) invocation.notice(notice);
  return objective;
}

}  // namespace bddstream::tools
