#pragma once

#include <string>
#include <utility>
#include <vector>

#include "session.hpp"

namespace bddstream::python {

using NamedFunctions = std::vector<std::pair<std::string, Function>>;

struct Loaded {
  NamedFunctions functions;
  std::vector<std::string> notices = {};
  std::vector<std::pair<std::string, double>> probabilities = {};  ///< Of basic events.
};

// Each of these declares the file's variables, in the order that suits the file.

/// A stream or a DDDMP file.
Loaded load_diagram(Session& session, const std::string& path);
Loaded load_cnf(Session& session, const std::string& path);
Loaded load_circuit(Session& session, const std::string& path);
Loaded load_fault_tree(Session& session, const std::vector<std::string>& paths,
                       double mission_time);

/// `format` is "dot" or "dddmp".
void dump(const Session& session, const NamedFunctions& roots, std::string_view format,
          Output& output);

}  // namespace bddstream::python
