#pragma once

#include <string>
#include <vector>

#include "libformats/convert/diagram.hpp"

namespace bddstream::convert {

/// A diagram's variables and roots under names that are distinct, and are one word in BLIF, PLA and
/// DDDMP. Characters that those formats reserve become '_'.
struct Ports {
  struct Output {
    std::string name;
    Level input = 0;  ///< The level of a variable, if the output is nothing but that variable.
  };

  explicit Ports(Diagram& diagram);
  Ports(const Header& header, const std::vector<Output>& roots);

  [[nodiscard]] const std::string& input_at(Level level) const { return inputs[level - 1]; }

  std::vector<std::string> inputs;   ///< By level - 1.
  std::vector<Level> source_order;   ///< The levels, by their variables' numbers.
  std::vector<std::string> outputs;  ///< One shares an input's name only if it is that input.
};

/// A keyword and words after it, as a line.
std::string keyword_line(std::string keyword, const std::vector<std::string>& words);

/// The input names in source order.
std::vector<std::string> inputs_in_source_order(const Ports& ports);

}  // namespace bddstream::convert
