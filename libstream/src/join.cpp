// Every solution of a slice comes before the first solution of the next. So the join copies one
// slice at a time, and needs to know just one thing about the next: the path to its first solution.
// Only the nodes on those paths can hold solutions of more than one slice.

#include "bddstream/join.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "bddstream/detail/hand_over.hpp"
#include "bddstream/error.hpp"
#include "bddstream/page_array.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"

namespace bddstream {
namespace {

constexpr Edge kNoSolution = Edge::constant(false);

/// A slice, and the path from its root to the place that is being read.
class SliceCursor {
 public:
  SliceCursor(Reader reader, Writer& writer) : reader_(std::move(reader)), writer_(writer) {}

  [[nodiscard]] const std::string& name() const { return reader_.name(); }
  [[nodiscard]] Edge here() const { return here_; }
  [[nodiscard]] std::size_t depth() const { return path_.size(); }
  [[nodiscard]] bool went_high(std::size_t depth) const { return path_[depth].went_high; }

  /// Descends to the first subtree that starts with a solution. Returns false if there is none.
  bool find_first_solution() {
    here_ = reader_.root();
    if (here_ == kNoSolution) return false;
    while (!here_.sign()) {
      if (!here_.is_unread()) throw Error(name() + ": the slice is not in canonical form");
      go_low(here_.level());
      if (here_ == kNoSolution) go_high();
    }
    return true;
  }

  void go_low(Level level) {
    Cofactors parts{here_, here_};
    if (!here_.is_unread() && here_.level() == level) parts = reader_.cofactors(here_);
    path_.push_back({here_, parts.high, false});
    here_ = here_.is_unread() ? reader_.low(here_) : parts.low;
  }

  /// From the low child, once that has been read, to its sibling.
  void go_high() {
    Step& step = path_.back();
    step.went_high = true;
    here_ = step.node.is_unread() ? reader_.high(step.node) : step.stored_high;
  }

  /// From the high child, once that has been read. What the writer made of a node on the path may
  /// include other slices, so it is not kept.
  void go_up() {
    const Edge node = path_.back().node;
    path_.pop_back();
    if (node.is_unread()) remember(reader_.close(node), Handle::temporary());
  }

  /// Reads to the end, and returns whether no solution was left from here on.
  bool finish() {
    while (here_ == kNoSolution && !path_.empty()) {
      if (path_.back().went_high) {
        go_up();
      } else {
        go_high();
      }
    }
    if (here_ != kNoSolution) return false;
    expect_end();
    return true;
  }

  void expect_end() { reader_.finish(); }
  Reader take_reader() { return std::move(reader_); }

  Handle copy_here() { return copy(here_); }

  void forget_handles() { std::fill_n(handles_.data(), handles_.capacity(), Handle::temporary()); }

 private:
  struct Step {
    Edge node;
    Edge stored_high;  ///< Of use only if the node is not unread.
    bool went_high;
  };

  Handle copy(Edge f) {
    if (f.is_constant()) return Handle::constant(f.sign());
    return f.is_unread() ? copy_unread(f) : copy_stored(f);
  }

  Handle copy_unread(Edge f) {
    writer_.open();
    writer_.set_low(copy(reader_.low(f)));
    const Handle result = writer_.close(copy(reader_.high(f)));
    remember(reader_.close(f), result);
    return result;
  }

  Handle copy_stored(Edge f) {
    const Handle known = handles_[f.index()];
    if (writer_.alive(known)) return known ^ f.sign();
    const Cofactors parts = reader_.cofactors(f);
    const Handle result = writer_.node(
        f.level(), [&] { return copy(parts.low); }, [&] { return copy(parts.high); });
    remember(f, result);
    return result;
  }

  void remember(Edge f, Handle handle) {
    if (f.is_temporary()) return;
    handles_.reach(f.index(), reader_.table() + 1);
    handles_[f.index()] = handle ^ f.sign();
  }

  Reader reader_;
  Writer& writer_;
  Edge here_;
  std::vector<Step> path_;
  PageArray<Handle> handles_;  // By the reader's ID, and set whenever that is defined.
};

class SliceJoin {
 public:
  SliceJoin(Writer& writer, std::size_t count, const std::function<Reader(std::size_t)>& open)
      : writer_(writer), count_(count), open_(open) {}

  Handle run() {
    const auto registration = writer_.on_wrap([this] {
      if (current_) current_->forget_handles();
    });
    next_ = open_next();
    const Handle root = next_ ? write_shared(0) : Handle::constant(false);
    writer_.set_root(root);
    if (current_) current_->expect_end();
    return root;
  }

  void take_readers(std::vector<Reader>& readers) {
    if (current_) readers.push_back(current_->take_reader());
    if (next_) readers.push_back(next_->take_reader());
  }

 private:
  /// The subtree at this depth on the path to the next slice's first solution. Afterwards the
  /// current slice is the last one with a solution in it, and has read all of it.
  Handle write_shared(std::size_t depth) {
    if (depth == next_->depth()) {
      advance();
      return next_ && fork_ == depth ? write_shared(depth) : current_->copy_here();
    }
    if (current_) current_->go_low(writer_.next_level());
    writer_.open();
    const bool next_starts_high = next_->went_high(depth);
    writer_.set_low(next_starts_high ? copy_current() : write_shared(depth + 1));

    if (current_) current_->go_high();
    const bool is_shared = next_starts_high || (next_ && fork_ == depth);
    const Handle result = writer_.close(is_shared ? write_shared(depth + 1) : copy_current());
    current_->go_up();
    return result;
  }

  Handle copy_current() { return current_ ? current_->copy_here() : Handle::constant(false); }

  /// At the next slice's first solution: makes that slice the current one.
  void advance() {
    if (current_ && !current_->finish()) refuse_order();
    current_ = std::move(next_);
    next_ = open_next();
    if (!next_) return;

    const std::size_t shorter = std::min(current_->depth(), next_->depth());
    fork_ = 0;
    while (fork_ < shorter && current_->went_high(fork_) == next_->went_high(fork_)) ++fork_;
    const bool starts_inside = fork_ == current_->depth();
    const bool starts_after = fork_ < shorter && next_->went_high(fork_);
    if (!starts_inside && !starts_after) refuse_order();
  }

  /// The next slice that has a solution, if there is one.
  std::unique_ptr<SliceCursor> open_next() {
    while (opened_ < count_) {
      auto slice = std::make_unique<SliceCursor>(open_(opened_++), writer_);
      if (slice->find_first_solution()) return slice;
      slice->expect_end();
      writer_.poll();
    }
    return nullptr;
  }

  [[noreturn]] void refuse_order() const {
    throw Error(next_->name() + ": its solutions do not all follow those of " + current_->name() +
                ", so the two are not slices of one problem");
  }

  Writer& writer_;
  std::size_t count_;
  const std::function<Reader(std::size_t)>& open_;
  std::size_t opened_ = 0;
  std::unique_ptr<SliceCursor> current_;  // Null before the first solution.
  std::unique_ptr<SliceCursor> next_;     // Waits at its first solution; null after the last slice.
  std::size_t fork_ = 0;                  // Where the paths to their first solutions part.
};

}  // namespace

Handle join_slices(Writer& writer, std::size_t count,
                   const std::function<Reader(std::size_t)>& open) {
  return SliceJoin(writer, count, open).run();
}

Handle detail::join_slices(Writer& writer, std::size_t count,
                           const std::function<Reader(std::size_t)>& open,
                           std::vector<Reader>& unfinished) {
  // Only one of the two open slices has a table to speak of.
  const std::function<Reader(std::size_t)> open_limited = [&](std::size_t index) {
    Reader reader = open(index);
    limit_tables({&reader, 1}, Splice(writer).max_id(), Reader::kBytesPerId + sizeof(Handle));
    return reader;
  };
  SliceJoin join(writer, count, open_limited);
  try {
    return join.run();
  } catch (const Stopped&) {
    join.take_readers(unfinished);
    throw;
  }
}

}  // namespace bddstream
