#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "bddstream/input.hpp"
#include "bddstream/wide_float.hpp"
#include "libnetwork/netlist.hpp"

namespace bddstream::open_psa {

/// The probabilities of false and of true. Both are carried, since 1 - p would lose a tiny one.
using Chance = std::array<WideFloat, 2>;

struct ReadOptions {
  double mission_time = 8760;  ///< A year, in hours.

  /// The gates to analyse. Without any, each gate that no other in its fault tree uses.
  std::vector<std::string> tops = {};

  /// If so, it is an error that a top event depends on a basic event with no probability.
  bool needs_probabilities = true;
};

struct Model {
  /// The inputs are independent basic events, and the outputs are top events. A member of a
  /// common-cause group is the OR of the events "[A]", "[A B]" and so on, in which just those fail.
  network::Netlist netlist;

  std::vector<Chance> chances;  ///< By input.
  std::vector<std::string> notices;

  /// If not, some probability is missing, and all the chances are a half.
  bool has_probabilities = true;
};

/// One model in the Open-PSA Model Exchange Format, from any number of files in any order. Throws
/// Error with the file, the line and the cause.
Model read_model(std::span<Input> files, const ReadOptions& options = {});

}  // namespace bddstream::open_psa
