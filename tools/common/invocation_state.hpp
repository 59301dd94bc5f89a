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
  Writer* writer = nullptr;  ///< While write_stream drives one.

  // What is known of the input streams, for advice when memory runs out.
  std::size_t streams_at_once = 1;
  std::size_t streams_opened = 0;
  std::uint64_t largest_table = 0;
  std::string largest_table_source;
};

}  // namespace bddstream::tools
