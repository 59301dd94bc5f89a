#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/header.hpp"
#include "bddstream/line_reader.hpp"

namespace bddstream::convert {

/// What a DDDMP file says before its nodes, checked and in our terms.
struct DddmpHeader {
  bool binary = false;
  bool is_numeric = false;  ///< It says that it is an ADD.
  std::uint64_t nodes = 0;
  Header variables;
  std::vector<Level> support;  ///< Ascending. A node names its variable by a position here.
  std::vector<std::int64_t> roots;
  std::vector<std::string> root_names;  ///< As many as roots, perhaps empty.
};

/// Reads up to and including the line ".nodes".
DddmpHeader read_dddmp_header(LineReader& lines);

/// A decimal integer with perhaps a minus. Errors give the cause alone.
std::int64_t parse_dddmp_integer(std::string_view word);

/// A name in DDDMP is one word. These comment lines give the full names of the variables at some
/// levels, and other programs ignore them.
std::string full_name_comments(const std::map<Level, std::string>& names);

}  // namespace bddstream::convert
