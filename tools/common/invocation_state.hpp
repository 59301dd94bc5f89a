#pragma once

#include <optional>

#include "tools/common/arguments.hpp"
#include "tools/common/command.hpp"
#include "tools/common/console.hpp"

namespace bddstream::tools {

struct Invocation::State {
  explicit State(std::string_view command) : console(command) {}

  Console console;
  Arguments arguments;
  std::optional<Output> output;
  bool stdin_taken = false;
  bool stream_promised = false;
  std::optional<Level> expected_vars;
  bool expects_numbers = false;
  bool is_kind_in_doubt = false;
  Writer* writer = nullptr;  ///< While write_stream drives one.

  std::size_t streams_opened = 0;
};

}  // namespace bddstream::tools
