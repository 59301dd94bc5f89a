#pragma once

// JSON for the commands that print it. It is all inline, so that no other has to compile it.

#include <algorithm>
#include <nlohmann/json.hpp>
#include <string>

#include "bddstream/output.hpp"

namespace bddstream::tools {

using Json = nlohmann::ordered_json;

/// A number with exactly these digits. A share of 2^2000 inputs is too small for a double.
inline Json json_number(const std::string& digits) {
  return Json::binary({digits.begin(), digits.end()});
}

/// On one line, with a space after each comma and colon. Bytes that are not UTF-8 become U+FFFD.
inline std::string json_line(const Json& value) {
  if (value.is_binary()) return {value.get_binary().begin(), value.get_binary().end()};
  if (!value.is_structured()) return value.dump(-1, ' ', false, Json::error_handler_t::replace);
  std::string text;
  for (auto item = value.begin(); item != value.end(); ++item) {
    if (!text.empty()) text += ", ";
    if (value.is_object()) text += json_line(item.key()) + ": ";
    text += json_line(*item);
  }
  return value.is_object() ? '{' + text + '}' : '[' + text + ']';
}

/// A name as one word of a report: as it is, or as a JSON string if it has spaces or controls.
inline std::string format_name(const std::string& name) {
  const auto is_plain = [](unsigned char c) { return c > ' ' && c != '"' && c != 0x7F; };
  return std::ranges::all_of(name, is_plain) ? name : json_line(name);
}

/// Writes an object with a line for each member, and last the array `key` with a line for each of
/// `count` items. Those are made one at a time, since together they can be larger than the memory.
template <class MakeItem>
void write_json(Output& output, const Json& members, const std::string& key, std::size_t count,
                MakeItem make_item) {
  output.write("{\n");
  for (auto member = members.begin(); member != members.end(); ++member) {
    output.write("  " + json_line(member.key()) + ": " + json_line(*member) + ",\n");
  }
  output.write("  " + json_line(key) + ": [");
  for (std::size_t i = 0; i < count; ++i) {
    output.write((i == 0 ? "\n    " : ",\n    ") + json_line(make_item(i)));
  }
  output.write("\n  ]\n}\n");
}

}  // namespace bddstream::tools
