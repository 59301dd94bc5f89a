#pragma once

#include <algorithm>
#include <string_view>

#include "bddstream/header.hpp"

namespace bddstream::detail {

/// Marks a stream that ended before it was known whether its values are Boolean or numbers. It
/// passes for a Boolean stream of which nothing is known, but its sum may be negative.
inline constexpr std::string_view kUnknownKind = "# unknown kind";

inline bool has_unknown_kind(const Header& header) {
  return std::ranges::count(header.comments, kUnknownKind) > 0;
}

inline void set_unknown_kind(Header& header, bool is_unknown) {
  std::erase(header.comments, kUnknownKind);
  if (is_unknown) header.comments.emplace_back(kUnknownKind);
}

}  // namespace bddstream::detail
