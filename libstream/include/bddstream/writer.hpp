#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "bddstream/detail/node_table.hpp"
#include "bddstream/detail/token.hpp"
#include "bddstream/handle.hpp"
#include "bddstream/header.hpp"
#include "bddstream/output.hpp"
#include "bddstream/writer_options.hpp"

namespace bddstream {

namespace detail {
class TokenWriter;
class ProgressMeter;
class Splice;
}  // namespace detail

/// Writes the one stream that a function has for a given header and MaxID. A driver walks the
/// function depth first and gives each decision to node():
///
///     Handle write(Function f) {
///       if (f is constant) return Handle::constant(its value);
///       if (the cache has a handle for f, and writer.alive(handle)) return handle;
///       return writer.node(f.level, [&] { return write(f.low); }, [&] { return write(f.high); });
///     }
///
/// The walk need not be reduced and the cache may forget anything: that changes only the time
/// taken. Any call may throw Stopped, after which only stop() and progress() are of use.
class Writer {
 public:
  Writer(Output& output, const Header& header, const WriterOptions& options = {});
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  ~Writer();

  /// "If x(level) then high() else low()". Each callback returns a constant, a handle that is
  /// alive, or the result of its one call of node(), with a deeper level. If levels are passed over
  /// on the way to `level` and the result gets no ID, the format repeats it, and so the callbacks
  /// are called again, in the same order. That never happens for next_level().
  template <class Low, class High>
  [[gnu::always_inline]] Handle node(Level level, Low&& low, High&& high) {
    open(level);
    set_low(low());
    return close(high(), [&] { return node(level, low, high); });
  }

  /// node(next_level(), ...) in three steps, for drivers that do not recurse or that feed several
  /// writers from one walk.
  void open() { open_at(next_depth()); }
  void set_low(Handle low) {
    top_->low = low;
    top_->has_low = true;
    written_ = std::min(written_, top_);
  }
  [[gnu::always_inline]] Handle close(Handle high) { return close_frame(high); }

  /// The same steps for any level. `repeat` gives the whole node again, as node() would.
  [[gnu::always_inline]] void open(Level level) { open_at(depth_of(level)); }
  template <class Repeat>
  [[gnu::always_inline]] Handle close(Handle high, Repeat&& repeat) {
    const std::uint32_t depth = top_->depth;
    const Handle result = close_frame(high);
    if (written_ <= top_ || depth == top_->depth + 1) return result;
    return table_.alive(result) ? skip_to(depth, result) : repeat_to(depth, result, repeat);
  }

  /// In a number stream, the only constant is false, and a handle stands for a function whose value
  /// at all zeros is 0. This gives the weight of the innermost open node's 1-edge, after its
  /// set_low(). With no node open it gives the root's, which must come before any node.
  void set_weight(Int128 weight);

  /// As node() and close(), which a number stream does not use: the node is "if x(level) then
  /// weight + high() else low()".
  template <class Low, class High>
  Handle node(Level level, Low&& low, Int128 weight, High&& high) {
    open(level);
    set_low(low());
    set_weight(weight);
    const Handle child = high();
    const std::uint32_t depth = top_->depth;
    const Handle result = close_weighted(child);
    if (written_ <= top_ || depth == top_->depth + 1) return result;
    const auto repeat = [&] { return node(level, low, weight, high); };
    return table_.alive(result) ? skip_to(depth, result) : repeat_weighted(depth, result, repeat);
  }
  Handle close_weighted(Handle high);

  /// A node with one constant child.
  struct Link {
    Level level;
    bool has_constant_low;
    bool constant;
    Handle result;  ///< Set by chain().
  };

  /// Whether so many nodes, each the parent of the one before, are sure to get IDs.
  [[nodiscard]] bool has_room_for_chain(std::size_t links) const {
    return table_.has_room_for_chain(links) && nodes_ + links <= next_review_ - 1;
  }

  /// The same as node() for each link, from the top down, but quicker. `below` is the
  /// last link's other child, a constant or alive. There must be room for the chain.
  Handle chain(std::span<Link> links, Handle below);

  /// The header's first level below the open nodes.
  [[nodiscard]] Level next_level() const {
    return levels_.empty() ? top_->depth + 1 : levels_[top_->depth];
  }

  [[nodiscard]] bool alive(Handle handle) const { return table_.alive(handle); }

  /// A driver that keeps handles must drop them all when `forget` is called, which is when a
  /// timestamp wraps. The registration lasts as long as the returned object.
  [[nodiscard]] std::shared_ptr<void> on_wrap(std::function<void()> forget);

  /// Checks for a stop request, and ten times a second flushes and reports progress. node() calls
  /// it often enough; a driver that works for long between nodes should too.
  void poll();

  /// Hands everything that is settled to the output's reader.
  void flush();

  /// Gives the whole function, so that even stop() writes all of it. Optional before finish().
  void set_root(Handle root);

  /// Ends the stream with '.'. The caller commits the Output.
  void finish(Handle root);

  /// Writes what is known, and ends the stream with '?'.
  void stop(StopReason reason);

  [[nodiscard]] Progress progress() const;

 private:
  friend class detail::Splice;

  /// An open node. Its bracket waits until something below it has to be written.
  struct Frame {
    Handle low;
    std::uint32_t depth;
    bool has_low;
  };

  [[nodiscard]] std::uint32_t next_depth() const { return top_->depth + 1; }
  [[nodiscard, gnu::always_inline]] std::uint32_t depth_of(Level level) const {
    const std::uint32_t depth = !listed_ ? level : level < depths_.size() ? depths_[level] : 0;
    if (depth <= top_->depth) [[unlikely]]
      refuse_level(level);
    return depth;
  }

  [[gnu::always_inline]] void open_at(std::uint32_t depth) {
    if (--steps_to_poll_ == 0) [[unlikely]]
      poll();
    if (top_ == last_frame_) [[unlikely]]
      grow_frames();
    *++top_ = {{}, depth, false};
  }

  /// Leaves written_ above top_ if the node is in the stream, which tells its parent so.
  [[gnu::always_inline]] Handle close_frame(Handle high) {
    const Handle low = top_->low;
    if (written_ < top_) {
      // Only a node with nothing new below it can be in the table already.
      if (low == high) return pop(low);
      const Handle found = table_.find(detail::NodeTable::key_of(top_->depth, low, high));
      if (!found.is_constant()) return pop(found ^ low.sign());
    }
    return write_node(high);
  }
  Handle pop(Handle result) {
    --top_;
    return result;
  }

  /// The levels that were passed over above a node just written have brackets too. A saved node is
  /// skipped to; a temporary one must be written again as each level's high child.
  Handle skip_to(std::uint32_t depth, Handle saved);
  template <class Repeat>
  [[gnu::noinline]] Handle repeat_to(std::uint32_t depth, Handle result, Repeat& repeat) {
    while (--depth > top_->depth) {
      open_at(depth);
      written_ = top_;
      set_low(result);
      result = close_frame(repeat());
    }
    return result;
  }

  Handle repeat_weighted(std::uint32_t depth, Handle result, const std::function<Handle()>& repeat);

  template <bool kIsWeighted = false>
  Handle write_node(Handle high);
  [[nodiscard]] bool is_weighted() const { return !weights_.empty(); }
  void put_weight(const Frame& frame);
  Handle review(const Frame& frame, Handle node);
  [[nodiscard]] double repeats() const;
  [[nodiscard]] bool has_room_to_grow() const;
  void start_afresh(std::uint64_t max_id, std::uint64_t table);
  void write_known_frames();
  void tell_wrap_listeners();
  void open_new_links(std::span<const Link> links, Handle below);
  Handle close_new_links(std::span<Link> links, Handle below);
  template <bool kIsWeighted = false>
  void write_waiting_frames(Frame* last);
  void put(detail::Token token);
  void put_reference(Handle handle, bool sign);
  void drain_tokens();
  void grow_frames();
  void forget_handles(std::uint32_t id);
  [[nodiscard]] double covered() const;
  [[noreturn]] static void refuse_level(Level level);

  Frame* top_ = nullptr;      // frames_[0] stands above the root, which is its low child.
  Frame* written_ = nullptr;  // The deepest frame whose bracket is in the stream.
  Frame* last_frame_ = nullptr;
  std::uint32_t steps_to_poll_ = 1;
  bool listed_;
  StopReason stopped_ = StopReason::none;
  std::size_t token_count_ = 0;
  std::uint64_t nodes_ = 0;
  std::uint64_t next_review_;  // 0 for never.
  std::uint32_t deepest_ = 0;
  Level vars_;
  detail::NodeTable table_;
  std::vector<Frame> frames_;
  std::vector<Level> levels_;          // By depth, from 0.
  std::vector<std::uint32_t> depths_;  // By level; 0 if it is not listed.
  std::vector<Int128> weights_;        // By depth. Empty in a Boolean stream.
  std::vector<std::weak_ptr<std::function<void()>>> wrap_listeners_;
  std::unique_ptr<detail::TokenWriter> sink_;
  std::unique_ptr<detail::ProgressMeter> meter_;

  WriterOptions options_;  // With the present MaxID.
  std::uint64_t nodes_before_table_ = 0;
  /// Set while the driver can finish by other means. It tells whether that wants to, early.
  std::function<bool(const Progress&)> hands_over_;
  bool must_grow_ = false;
  Frame interrupted_{};  // The depth and, as `low`, the handle of the node before a hand-over.
  std::uint64_t most_nodes_ = 0;
  double spliced_share_ = 0;  // Of the space, within the subtree that is being spliced in.

  std::array<detail::Token, 2048> tokens_{};
};

/// Writes the function that `drive` returns, or a partial stream if it throws Stopped. Either way
/// the caller commits the Output; Progress::stopped tells which it was.
Progress write_stream(Output& output, const Header& header, const WriterOptions& options,
                      const std::function<Handle(Writer&)>& drive);

}  // namespace bddstream
