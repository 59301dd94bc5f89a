#pragma once

#include <cstdint>
#include <functional>

#include "bddstream/detail/poll.hpp"
#include "engine.hpp"

namespace bddstream::sbdd {

/// The bottom-up evaluation of a diagram in memory: a value for each node, made of its children's.
/// The algebra is of the form that libsweep runs on levels and on streams.
///
/// `graph.branch(f)` gives a node's level and children, and the terminals are kFalse and kTrue.
/// `sign_bit` complements an edge, or is 0 to take each edge as a node of its own. `memo` has
/// find() and add() as an EdgeMap does. The recursion is as deep as the diagram.
template <class Graph, class Algebra, class Memo>
auto fold(Graph& graph, Edge sign_bit, Edge root, Algebra&& algebra, Memo&& memo) {
  using Value = decltype(algebra.of_false());
  detail::Poll poll;
  // Most edges need no recursion, so they are told apart before the call.
  const auto value_of = [&, sign_bit](const auto& expand, Edge f) -> Value {
    if (f <= kTrue) return f == kTrue ? algebra.complement(algebra.of_false()) : algebra.of_false();
    const Edge node = f & ~sign_bit;
    const auto known = memo.find(node);
    const Value value = known ? *known : expand(expand, node);
    return f == node ? value : algebra.complement(value);
  };
  const auto expand_node = [&](const auto& self, Edge node) -> Value {
    poll();
    const auto [level, low, high] = graph.branch(node);
    const Value of_low = value_of(self, low);
    const Value value = algebra.join(level, of_low, value_of(self, high));
    memo.add(node, value);
    return value;
  };
  return value_of(expand_node, root);
}

/// The algebra that copies a diagram. A value is an edge of the copy: a word that is 0 for false,
/// and whose lowest bit complements it.
struct Copying {
  using Join = std::function<std::uint64_t(Level level, std::uint64_t low, std::uint64_t high)>;

  static std::uint64_t of_false() { return 0; }
  static std::uint64_t complement(std::uint64_t word) { return word ^ 1; }

  const Join& join;
};

}  // namespace bddstream::sbdd
