#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "../tuning.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/stop.hpp"
#include "given.hpp"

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

  /// Reads to the end of the stream, or until it is told to stop. The values are those of the
  /// function with the `given` variables fixed.
  Fold(Reader& reader, Algebra& algebra, Given given = {})
      : algebra_(algebra),
        given_(std::move(given)),
        false_(algebra.load(Edge::constant(false))),
        true_(algebra.load(Edge::constant(true))),
        deepest_(given_.deepest()) {
    try {
      root_ = walk(reader);
      reader.finish();
    } catch (const Stopped& stop) {
      stopped_ = stop.reason();
      if (stopped_ == StopReason::partial_input) return;
      while (open_.size() > tuning::kMostOpenNodesAtStop) open_.pop_back();
    }
  }

  /// The root's value, if all that was left open has the value `unknown`.
  Value result(const Value& unknown) {
    if (root_) return *root_;
    Value value = unknown;
    for (auto node = open_.rbegin(); node != open_.rend(); ++node) {
      const Level level = node->edge.level();
      value = node->has_low ? join(level, node->low, value) : join(level, value, unknown);
    }
    return value;
  }

  /// The root's values if what was left open is false, and if it is true.
  Value lower() { return result(false_); }
  Value upper() { return result(true_); }

  [[nodiscard]] StopReason stopped() const { return stopped_; }
  [[nodiscard]] Level deepest() const { return deepest_; }

 private:
  struct OpenNode {
    explicit OpenNode(Edge f) : edge(f) {}
    Edge edge;
    bool has_low = false;
    Value low{};
  };

  [[gnu::always_inline]] Value join(Level level, const Value& low, const Value& high) {
    if (const auto value = given_[level]) [[unlikely]]
      return *value ? high : low;
    return algebra_.join(level, low, high);
  }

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
    if (++closed_ % tuning::kNodesBetweenPolls == 0) throw_if_stop_requested();
    const OpenNode& node = open_.back();
    const Level level = node.edge.level();
    const Edge closed = reader.close(node.edge);
    const bool saved = closed.level() == level;
    if (saved || closed.is_temporary()) value = join(level, node.low, value);
    if (saved) algebra_.store(closed, value);
    open_.pop_back();
  }

  Algebra& algebra_;
  Given given_;
  Value false_;  // Loaded first: after a stop there may be no room to page them in.
  Value true_;
  std::uint64_t closed_ = 0;
  std::vector<OpenNode> open_;
  std::optional<Value> root_;
  StopReason stopped_ = StopReason::none;
  Level deepest_;
};

}  // namespace bddstream::detail
