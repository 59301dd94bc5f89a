#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/token.hpp"

namespace bddstream::detail {

/// This many brackets in a row are written as a count, in both forms.
inline constexpr std::size_t kShortestRun = 32;

/// Whether two tokens are equal brackets with nothing between them in the text form.
constexpr bool brackets_adjoin(Token left, Token right) {
  return (right == token::kOpen && token::is_open(left)) ||
         (left == token::kClose && token::is_close(right));
}

/// Adjoining brackets. Only the first can have a '~', and only the last an ID.
struct BracketRun {
  Token first = 0;
  Token last = 0;
  std::uint32_t length = 0;

  [[nodiscard]] Token operator[](std::uint32_t at) const {
    if (at == 0) return first;
    if (at + 1 == length) return last;
    return token::is_open(first) ? token::kOpen : token::kClose;
  }
};

}  // namespace bddstream::detail
