#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bddstream/detail/lists.hpp"
#include "bddstream/input.hpp"
#include "libnetwork/sum.hpp"

namespace bddstream::dimacs {

inline constexpr std::size_t kLongestName = 4096;

/// The `min:` or `max:` of an OPB file. Its terms name products, as those of Cnf::sums do.
struct OpbObjective {
  bool maximise = false;
  std::vector<network::Term> terms;
  std::uint64_t line = 0;
};

/// A DIMACS or OPB file, in its own numbering: variables from 1, negative literals negated.
struct Cnf {
  std::uint32_t variables = 0;
  detail::Lists<std::int32_t> clauses;
  detail::Lists<std::int32_t> parities;  ///< Of each, an odd number of the literals hold.

  /// Node n of their operands is the AND of products[n - 1], which is mostly one literal.
  std::vector<network::Sum> sums;
  detail::Lists<std::int32_t> products;

  /// It has no bearing on the solutions.
  std::optional<OpbObjective> objective;

  /// The variables to project onto, if the file has `c p show` or `c ind` lines.
  std::optional<std::vector<std::uint32_t>> shown;

  /// From `c 7 NAME` lines.
  std::map<std::uint32_t, std::string> names;

  /// What is odd about the file, but leaves its meaning clear.
  std::vector<std::string> notices;
};

/// Weights are passed over: they are for whoever counts the stream.
Cnf read_dimacs(Input& input);

/// The format of the pseudo-Boolean competitions. Errors read "NAME:LINE:COLUMN: CAUSE".
Cnf read_opb(Input& input);

/// Either of the two, as the first line shows.
Cnf read_constraints(Input& input);

/// Reads an order file, where a number means the variable with that number whatever its name.
/// Returns all variables, top first.
std::vector<std::uint32_t> read_order(Input input, const Cnf& cnf);

}  // namespace bddstream::dimacs
