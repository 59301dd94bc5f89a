#pragma once

#include <algorithm>
#include <string_view>

#include "bddstream/header.hpp"

namespace bddstream::detail {

/// Marks a stream that ended before its variables were known. Unlike one that merely declares none,
/// it may have any number, and so may whatever is made from it. So merge_header passes the mark
/// on. A count beside the mark is only the least that there may be.
inline constexpr std::string_view kUnknownVars = "# unknown vars";

inline bool has_unknown_vars(const Header& header) {
  return std::ranges::count(header.comments, kUnknownVars) > 0;
}

/// Whether the header's count can be taken to hold for the unread part of a stream too, when the
/// rest has reached `deepest`. A count that has been passed once is no limit.
inline bool limits_vars(const Header& header, Level deepest) {
  return header.vars && deepest <= *header.vars && !has_unknown_vars(header);
}

inline void mark_unknown_vars(Header& header) {
  if (!has_unknown_vars(header)) header.comments.emplace_back(kUnknownVars);
}

/// The header of a stream of which nothing is known but, perhaps, the number of variables.
inline Header bare_header(std::optional<Level> vars) {
  Header header;
  header.vars = vars;
  if (!vars) mark_unknown_vars(header);
  return header;
}

}  // namespace bddstream::detail
