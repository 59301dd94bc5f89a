#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "libcompile/order/circuit_order.hpp"
#include "libproblem/make_build/selection.hpp"
#include "libproblem/make_build/stored_network.hpp"

namespace bddstream::make_build {

/// What is to be built. It holds no netlist, whose memory is better spent on BDDs.
struct BuildInput {
  network::Network network;  ///< Input i is variable i + 1, and root r is results[r].
  std::vector<std::string> input_names;
  std::vector<Result> results;
  order::Order order;
};

/// `order` and `seed` are as for choose_order.
BuildInput make_build_input(network::Netlist netlist, const Selection& selection,
                            const std::string& order, std::uint64_t seed);

/// The circuit with its inputs at the levels that `order` gives them.
StoredNetwork stored_network_of(const BuildInput& input, const order::Order& order);

/// A name as a field of a tab-separated file.
std::string tsv_field(const std::string& name);

/// The text of each index file, by name. outputs.tsv is always among them.
std::map<std::string, std::string> index_files(const std::vector<Result>& results);

}  // namespace bddstream::make_build
