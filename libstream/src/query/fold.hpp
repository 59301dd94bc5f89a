#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "bddstream/reader.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::detail {

/// Computes a value for each node of a stream, children first, in one pass. An Algebra has
///
///     Value load(Edge f);                   // Of a constant or a stored edge.
///     void store(Edge f, const Value&);
///     Value join(Level, const Value& low, const Value& high);
///
/// and joining a value with itself gives that value. The open nodes are kept in a vector, not on
/// the call stack, because they are all that a partial stream has to say.
template <class Algebra>
class Fold {
 public:
  using Value = typename Algebra::Value;

  /// Reads to the end of the stream, or until it is told to stop.
  Fold(Reader& reader, Algebra& algebra) : algebra_(algebra) {
    try {
      root_ = walk(reader);
      reader.finish();
    } catch (const Stopped& stop) {
      stopped_ = stop.reason();
    }
  }

  /// The root's value, if all that was left open has the value `unknown`.
  Value result(const Value& unknown) {
    if (root_) return *root_;
    Value value = unknown;
    for (auto node = open_.rbegin(); node != open_.rend(); ++node) {
      const Level level = node->edge.level();
      value = node->has_low ? algebra_.join(level, node->low, value)
                            : algebra_.join(level, value, unknown);
    }
    return value;
  }

  /// The root's values if what was left open is false, and if it is true.
  Value lower() { return result(algebra_.load(Edge::constant(false))); }
  Value upper() { return result(algebra_.load(Edge::constant(true))); }

  [[nodiscard]] StopReason stopped() const { return stopped_; }
  [[nodiscard]] Level deepest() const { return deepest_; }

 private:
  struct OpenNode {
    explicit OpenNode(Edge f) : edge(f) {}
    Edge edge;
    bool has_low = false;
    Value low{};
  };

  Value walk(Reader& reader) {
    Edge f = reader.root();
    for (;;) {
      for (; f.is_unread(); f = reader.low(f)) {
        deepest_ = std::max(deepest_, f.level());
        open_.emplace_back(f);
      }
      Value value = algebra_.load(f);
      while (!open_.empty() && open_.back().has_low) close(reader, value);
      if (open_.empty()) return value;
      open_.back().low = std::move(value);
      open_.back().has_low = true;
      f = reader.high(open_.back().edge);
    }
  }

  /// Turns the value of the innermost node's high child into the node's own.
  void close(Reader& reader, Value& value) {
    const OpenNode& node = open_.back();
    const Level level = node.edge.level();
    const Edge closed = reader.close(node.edge);
    const bool saved = closed.level() == level;
    if (saved || closed.is_temporary()) value = algebra_.join(level, node.low, value);
    if (saved) algebra_.store(closed, value);
    open_.pop_back();
  }

  Algebra& algebra_;
  std::vector<OpenNode> open_;
  std::optional<Value> root_;
  StopReason stopped_ = StopReason::none;
  Level deepest_ = 0;
};

}  // namespace bddstream::detail
