#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>

#include "bddstream/detail/token.hpp"
#include "flow.hpp"

namespace bddstream::sweep {

/// Takes the tokens of one subtree after another.
struct TokenSink {
  std::function<void(std::size_t subtree)> begin;
  /// At least one token. `covered` is the share of the space that the subtree's earlier ones
  /// settle.
  std::function<void(std::span<detail::Token> tokens, double covered)> put;
  std::function<void()> end;
};

/// Spells out subtrees of a reduced function, each without its sign, as a Writer with no limit on
/// its table would: a node in full where it is first met, and after that by its ID. `depths` tells
/// the bracket depth of each row. There must be no more nodes than IDs.
void spell_out(const Diagram& f, std::span<const std::uint32_t> depths,
               std::span<const Subtree> subtrees, const TokenSink& sink);

}  // namespace bddstream::sweep
