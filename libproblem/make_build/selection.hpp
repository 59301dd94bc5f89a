#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "bddstream/header.hpp"
#include "libnetwork/netlist.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::make_build {

/// Which functions of a circuit are wanted. Each list holds arguments as users give them: a name,
/// or several separated by commas.
struct Selection {
  std::vector<std::string> outputs;  ///< With no outputs and no nets named, all outputs.
  std::vector<std::string> nets;
  bool all_nets = false;
  std::vector<std::string> fixed;  ///< "NAME=0" or "NAME=1".
};

/// A stream to make, and its row in one of the folder's indexes.
struct Result {
  enum class Kind : std::uint8_t { output, dont_care, net };

  Kind kind = Kind::output;
  std::size_t position = 0;  ///< From 1, among the circuit's outputs or its named nets.
  std::string name;
  network::NetId net = 0;
};

/// Outputs first, in the circuit's order, then their don't cares, then nets.
std::vector<Result> select_results(const network::Netlist& netlist, const Selection& selection);

/// Input i is variable i + 1.
network::Cube select_fixed_inputs(const network::Netlist& netlist, const Selection& selection);

}  // namespace bddstream::make_build
