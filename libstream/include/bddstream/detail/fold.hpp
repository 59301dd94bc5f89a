#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "bddstream/detail/given.hpp"
#include "bddstream/detail/hand_over.hpp"
#include "bddstream/detail/threshold.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::detail {

/// With numbers of a million digits, this many nodes are a few milliseconds of work.
inline constexpr Threshold<std::uint32_t> kNodesBetweenPolls{256, 1};

/// Bounds cost a long addition for each node that is open. So that a request to stop acts soon,
/// only this many of the outermost count; the rest hold less than 2^-4096 of the space.
inline constexpr std::size_t kMostOpenNodesAtStop = 4096;

/// Computes a value for each node of a stream, children first, in one pass. A Table has
///
///     Value load(Edge f);                   // Of a constant or a stored edge.
///     void store(Edge f, const Value&);
///     Value join(Level, const Value& low, const Value& high);
///
/// and joining a value with itself gives that value. The open nodes are kept in a vector, not on
/// the call stack, because they are all that a partial stream has to say.
template <class Table>
class Fold {
 public:
  using Value = typename Table::Value;

  /// Reads to the end of the stream, or until it is told to stop, or until `is_outgrown` says so
  /// just after a node. The values are those of the function with the `given` variables fixed.
  Fold(Reader& reader, Table& table, Given given = {}, std::function<bool()> is_outgrown = {})
      : table_(table),
        given_(std::move(given)),
        is_outgrown_(std::move(is_outgrown)),
        false_(table.load(Edge::constant(false))),
        true_(table.load(Edge::constant(true))),
        deepest_(given_.deepest()) {
    try {
      last_ = walk(reader);
      if (open_.empty()) reader.finish();
    } catch (const Stopped& stopped) {
      stopped.reason() == kOutgrown ? note_outgrown_reader() : stop(stopped.reason());
    }
  }

  [[nodiscard]] bool has_handed_over() const {
    return stopped_ == StopReason::none && !open_.empty();
  }

  /// After a hand-over, the root's value. `rest` has those of the children that were not begun,
  /// outermost first.
  Value result_with(std::span<const Value> rest) {
    auto next = rest.rbegin();
    Value value = close_all([&]() -> const Value& { return *next++; });
    assert(next == rest.rend());
    return value;
  }

  /// Leaves open all that has not been read.
  void stop(StopReason reason) {
    stopped_ = reason;
    if (reason == StopReason::partial_input) return;
    for (; open_.size() > kMostOpenNodesAtStop; open_.pop_back()) last_.reset();
  }

  /// The root's value, if all that was left open has the value `unknown`.
  Value result(const Value& unknown) {
    return close_all([&]() -> const Value& { return unknown; });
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
    return table_.join(level, low, high);
  }

  /// The root's value. next() gives those of the children that were not begun, innermost first.
  template <class Next>
  Value close_all(Next next) {
    Value value = last_ ? *last_ : next();
    for (auto node = open_.rbegin(); node != open_.rend(); ++node) {
      const Level level = node->edge.level();
      value = node->has_low ? join(level, node->low, value) : join(level, value, next());
    }
    return value;
  }

  Value walk(Reader& reader) {
    Edge f = reader.root();
    for (;;) {
      for (; f.is_unread(); f = reader.low(f)) {
        deepest_ = std::max(deepest_, f.level());
        open_.emplace_back(f);
      }
      Value value = table_.load(f);
      while (!open_.empty() && open_.back().has_low) {
        close(reader, value);
        if (--until_poll_ == 0 && poll()) [[unlikely]]
          return value;
      }
      if (open_.empty()) return value;
      open_.back().low = std::move(value);
      open_.back().has_low = true;
      f = reader.high(open_.back().edge);
    }
  }

  /// The reader has stopped before a child. Before a high one, it stands just after the low one.
  void note_outgrown_reader() {
    if (std::exchange(open_.back().has_low, false)) last_ = std::move(open_.back().low);
  }

  /// Whether to hand over.
  bool poll() {
    throw_if_stop_requested();
    until_poll_ = kNodesBetweenPolls;
    return is_outgrown_ && is_outgrown_();
  }

  /// Turns the value of the innermost node's high child into the node's own.
  void close(Reader& reader, Value& value) {
    const OpenNode& node = open_.back();
    const Level level = node.edge.level();
    const Edge closed = reader.close(node.edge);
    const bool saved = closed.level() == level;
    if (saved || closed.is_temporary()) value = join(level, node.low, value);
    if (saved) table_.store(closed, value);
    open_.pop_back();
  }

  Table& table_;
  Given given_;
  std::function<bool()> is_outgrown_;
  Value false_;  // Loaded first: after a stop there may be no room to page them in.
  Value true_;
  std::uint32_t until_poll_ = kNodesBetweenPolls;
  std::vector<OpenNode> open_;
  std::optional<Value> last_;  // Of the root, or of the subtree after which the fold handed over.
  StopReason stopped_ = StopReason::none;
  Level deepest_;
};

}  // namespace bddstream::detail
