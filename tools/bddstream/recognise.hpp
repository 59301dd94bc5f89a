#pragma once

#include <string>
#include <vector>

#include "bddstream/input.hpp"

namespace bddstream::tools {

struct Advice {
  std::string command;  ///< FILE stands for the file.
  std::string effect;
};

struct Recognised {
  std::string what;  ///< "a circuit with 3 inputs and 2 outputs"
  std::vector<Advice> advice;
};

/// Tells what a file is by reading it as the commands would. If the file is of a known kind and is
/// broken, it throws that reader's error.
Recognised recognise(Input input);

}  // namespace bddstream::tools
