#pragma once

#include <functional>
#include <span>

#include "bddstream/detail/token.hpp"
#include "libsweep/storage/diagram.hpp"

namespace bddstream::sweep {

/// A subfunction at some depth of a stream's brackets.
struct Subtree {
  Wide edge;
  std::uint32_t depth;
};

/// Some tokens of one subtree, at least one.
struct Tokens {
  std::size_t subtree = 0;
  std::span<detail::Token> tokens;
  double covered = 0;  ///< The share of the space that the subtree's earlier tokens settle.
  bool is_first = false;
  bool is_last = false;
};

/// Serialises subtrees of a reduced function, each without its sign, as a Writer with no limit on
/// its table would: a node in full where it is first met, and after that by its ID. `depths` tells
/// the bracket depth of each level. There must be no more nodes than IDs.
///
/// `take` runs on the calling thread, while the second prepares the next tokens.
void serialise(const Diagram& f, std::span<const std::uint32_t> depths,
               std::span<const Subtree> subtrees, const std::function<void(const Tokens&)>& take);

}  // namespace bddstream::sweep
