#pragma once

#include "bddstream/detail/number_streams.hpp"
#include "tools/common/sweeping.hpp"

// For the commands that take or make number streams.
namespace bddstream::tools {

inline bool has_numbers(const Reader& reader) {
  return reader.header().denominator.has_value();
}

inline int write_numbers(Invocation& call, const detail::NumberStream& stream) {
  return call.write_stream(stream.header(), [&](Writer& writer) { return stream.drive(writer); });
}

/// Gives `manager` the variables that --vars asks for, which must include those of the stream.
inline void extend_to_vars(FunctionManager& manager, std::optional<Level> vars,
                           const std::string& stream_name) {
  if (vars && *vars < manager.variables()) {
    throw Error(stream_name + ": the stream has " + std::to_string(manager.variables()) +
                " variables, not " + std::to_string(*vars));
  }
  while (manager.variables() < vars.value_or(0)) manager.add_variable();
}

}  // namespace bddstream::tools
