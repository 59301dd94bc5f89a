#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "libproblem/build/design.hpp"
#include "libproblem/build/order.hpp"
#include "libproblem/build/selection.hpp"

namespace bddstream::build {

/// What is to be built. It holds no netlist, whose memory is better spent on BDDs.
struct Problem {
  Network network;  ///< Input i is variable i + 1, and root r is results[r].
  std::vector<std::string> input_names;
  std::vector<Result> results;
  Order order;
};

/// `order` and `seed` are as for choose_order.
Problem make_problem(circuit::Netlist netlist, const Selection& selection, const std::string& order,
                     std::uint64_t seed);

/// The problem with its inputs at the levels that `order` gives them.
Design design_of(const Problem& problem, const Order& order);

/// A name as a field of a tab-separated file.
std::string tsv_field(const std::string& name);

/// The text of each index file, by name. outputs.tsv is always among them.
std::map<std::string, std::string> index_files(const std::vector<Result>& results);

}  // namespace bddstream::build
