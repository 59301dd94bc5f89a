#pragma once

#include <optional>

#include "bddstream/function.hpp"
#include "bddstream/reader.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// The Boolean function that --at-most and --at-least leave of a stream.
struct WithinBounds {
  WithinBounds(Invocation& call, Reader operand, std::optional<Input>& costs_file);

  Handle drive(Writer& writer) const { return bddstream::drive(function, writer); }

  Header header;
  Bounds<Function> function;
};

}  // namespace bddstream::tools
