#pragma once

#include <string>
#include <string_view>

namespace bddstream::detail {

/// Text in quotes for Graphviz, which expands escapes and entities inside quotes, so both are
/// spelled out.
inline std::string dot_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    if (c == '&') quoted += "amp;";
  }
  return quoted + '"';
}

}  // namespace bddstream::detail
