#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/int128.hpp"

namespace bddstream {

/// A variable's place in the order: x1 is on top.
using Level = std::uint32_t;

inline constexpr Level kMaxLevel = 4'000'000;

/// The level of the constants, below every variable.
inline constexpr Level kConstantLevel = (1U << 22) - 1;

/// Marks a stream as one part of a larger function, and false outside that part.
struct Slice {
  std::uint64_t index = 1;  ///< From 1 to count.
  std::uint64_t count = 1;
  std::string problem;  ///< One word, shared by exactly the slices that belong together.
  bool operator==(const Slice&) const = default;
};

/// What the lines before MaxID say. A default Header is written as no lines at all.
struct Header {
  /// How many variables counts range over. A deeper level in the body raises it.
  std::optional<Level> vars;

  /// The levels that bracket depths 1, 2, ... stand for, ascending. Without it depth is level.
  std::optional<std::vector<Level>> levels;

  /// Variable names: any non-empty text.
  std::map<Level, std::string> names;

  /// The numbers that the variables had in their source, such as a DIMACS file.
  std::map<Level, std::uint64_t> numbers;

  std::optional<Slice> slice;

  /// Lines with no known key, '#' included. Only relay() passes them on.
  std::vector<std::string> comments;

  /// Set exactly for a number stream, whose values are its sums of weights divided by this.
  std::optional<Int128> denominator;

  bool operator==(const Header&) const = default;
};

/// The header's lines, each with its line end.
std::string format_header(const Header& header);

/// Adds one line, '#' included, to `header`. Errors give the cause alone, with no position.
void parse_header_line(std::string_view line, Header& header);

/// Widens `merged` to the header of a Boolean function of both it and `other`, which is no slice
/// and has no comments. Throws, naming `other_name`, if the two disagree on what a level is.
void merge_header(Header& merged, const Header& other, std::string_view other_name);

}  // namespace bddstream
