#pragma once

#include <functional>
#include <string>
#include <vector>

#include "libformats/convert/diagram.hpp"

namespace bddstream::convert {

/// A diagram's variables and roots under names that are distinct, and are one word in BLIF, PLA and
/// DDDMP. Characters that those formats reserve become '_'.
struct Ports {
  explicit Ports(Diagram& diagram);
  /// `as_input` tells the level of an output that is nothing but that variable, and otherwise 0.
  Ports(const Header& header, const std::vector<std::string>& root_names,
        const std::function<Level(std::size_t root)>& as_input = {});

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
