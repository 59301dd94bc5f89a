#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "bddstream/context.hpp"
#include "bddstream/sbdd/manager.hpp"

namespace bddstream::sbdd {

/// A function inside one engine, until its next collection. Equal functions have equal edges.
using Edge = std::uint64_t;
inline constexpr Edge kFalse = 0;
inline constexpr Edge kTrue = 1;
inline constexpr Edge kNoEdge = ~Edge{0};

/// A node's place in its table. Children always come before their parents.
using Index = std::uint32_t;

struct Branch {
  Level level;
  Edge low;
  Edge high;
};

/// Calls its argument on every edge that must survive a collection, so that it can be updated.
using RootWalk = std::function<void(const std::function<void(Edge&)>&)>;

enum class Stack { ordinary, deep };

/// Thrown by a recursion that has gone as far as is safe on an ordinary stack.
class NeedsDeepStack : public std::exception {};

/// One representation of the graph, and the recursions that must be compiled for it. It knows
/// levels and not variables, and never collects garbage by itself: an operation that finds no room
/// throws, leaving only unreachable nodes behind.
class Engine {
 public:
  virtual ~Engine() = default;

  [[nodiscard]] virtual Branch branch(Edge f) const = 0;
  /// The node that `f` points at, below end(); 0 for constants and truth tables.
  [[nodiscard]] virtual Index node_of(Edge f) const = 0;
  [[nodiscard]] virtual Index end() const = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual std::uint64_t cache_misses() const = 0;

  /// Comes before each of the operations below, which throw NodeLimit past `ceiling` nodes, and
  /// StepLimit after `steps` cache misses. One that turns out long opens `phase`, which would
  /// double the time of the shortest.
  virtual void begin(std::size_t ceiling, Stack stack = Stack::ordinary,
                     std::uint64_t steps = kNoStepLimit, std::optional<Phase>* phase = nullptr) = 0;
  /// `level` must be above both children.
  virtual Edge make(Level level, Edge low, Edge high) = 0;
  virtual Edge ite(Edge f, Edge g, Edge h) = 0;
  virtual Edge restrict(Edge f, Edge cube) = 0;
  virtual Edge simplify(Edge f, Edge care) = 0;
  /// `g` has no variable above `level`.
  virtual Edge substitute(Edge f, Level level, Edge g) = 0;
  virtual Edge and_exists(Edge f, Edge g, Edge cube) = 0;
  /// Replaces level l by by_level[l], unless that is kNoEdge or past the end. Calls with the same
  /// `id` share their cached results, and so must have the same replacements.
  virtual Edge compose(Edge f, std::span<const Edge> by_level, std::uint64_t id) = 0;

  /// Lets the operation cache grow to so many entries, however few the nodes are.
  virtual void allow_cache(std::size_t entries) = 0;

  /// Keeps what the roots and the nodes from `keep_from` on can reach. Allocates nothing.
  virtual void collect(const RootWalk& roots, Index keep_from) = 0;
  /// Frees what begin() can rebuild.
  virtual void release_tables() = 0;
};

/// `levels` matters only with truth-table leaves, which take the last four.
std::unique_ptr<Engine> make_engine(Edges edges, bool leaves, Level levels);

}  // namespace bddstream::sbdd
