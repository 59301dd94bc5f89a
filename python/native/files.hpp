#pragma once

#include <array>
#include <cstdint>
#include <optional>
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
Loaded load_circuit(Session& session, const std::string& path,
                    const std::vector<std::string>& libraries);
Loaded load_fault_tree(Session& session, const std::vector<std::string>& paths, double mission_time,
                       bool with_probabilities);

/// `format` is "dot" or "dddmp".
void dump(const Session& session, const NamedFunctions& roots, std::string_view format,
          Output& output);

/// Writes the JSON format of `dd`. `names`, by variable, and the roots' `keys` are JSON strings.
void dump_json(const Session& session, const std::vector<std::string>& names,
               const NamedFunctions& roots, const std::optional<std::vector<std::string>>& keys,
               Output& output);

/// A node's position in the order, and its low and high child.
using NodeRow = std::array<std::int64_t, 3>;

/// The functions of a table whose rows are numbered from 2, children first. The number 1 is true,
/// and a negative number is a complement.
std::vector<Function> from_rows(Session& session, const std::vector<sbdd::Var>& order,
                                const std::vector<NodeRow>& rows,
                                const std::vector<std::int64_t>& roots);

}  // namespace bddstream::python
