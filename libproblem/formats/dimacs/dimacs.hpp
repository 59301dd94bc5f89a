#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bddstream/input.hpp"
#include "libproblem/common/lists.hpp"

namespace bddstream::dimacs {

/// A DIMACS file, in its own numbering: variables from 1, negative literals negated.
struct Cnf {
  std::uint32_t variables = 0;
  common::Lists<std::int32_t> clauses;

  /// The variables to project onto, if the file has `c p show` or `c ind` lines.
  std::optional<std::vector<std::uint32_t>> shown;

  /// From `c 7 NAME` lines.
  std::map<std::uint32_t, std::string> names;
};

/// Weights are passed over: they are for whoever counts the stream.
Cnf read_dimacs(Input& input);

/// Reads an order file, where a number means the variable with that number whatever its name.
/// Returns all variables, top first.
std::vector<std::uint32_t> read_order(Input input, const Cnf& cnf);

}  // namespace bddstream::dimacs
