#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "libnetwork/netlist.hpp"

namespace bddstream::approximation {

/// Outputs that are read together as a binary number.
struct Word {
  std::string name;
  std::vector<std::size_t> bits;  ///< Places among the outputs, lowest bit first.
};

/// Each vector of outputs, such as `sum[0]` to `sum[7]`, is a word, and so is each output beside
/// them. Where there is no vector, all outputs are one word: by their numbers if they are named
/// like `o0` to `o15`, and else with the first as the lowest bit.
///
/// Verilog may declare a vector `[0:7]`, so there the order of the ports decides, and not the
/// index.
std::vector<Word> words_of(const network::Netlist& netlist, bool is_verilog);

/// One word of the vectors and outputs that have these names, the highest first.
Word concatenation(const network::Netlist& netlist, bool is_verilog,
                   std::span<const std::string> names);

}  // namespace bddstream::approximation
