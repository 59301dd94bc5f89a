#include <algorithm>
#include <cassert>
#include <utility>

#include "bddstream/detail/hand_over.hpp"
#include "bddstream/detail/scoped_value.hpp"
#include "bddstream/writer.hpp"
#include "codec/token_writer.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

bool walk_until_outgrown(Writer& writer, const std::function<void()>& walk,
                         const std::function<bool(const Progress&)>& gives_up) {
  const ScopedValue hands_over(Splice(writer).hands_over(), [&](const Progress& progress) {
    return gives_up && gives_up(progress);
  });
  try {
    walk();
  } catch (const Stopped& stopped) {
    if (stopped.reason() != kOutgrown) throw;
    return false;
  }
  return true;
}

std::function<bool(const Progress&)>& Splice::hands_over() {
  return writer_.hands_over_;
}

std::uint64_t Splice::max_id() const {
  return writer_.options_.table;
}

bool Splice::may_grow() const {
  return writer_.options_.may_grow;
}

bool Splice::is_fresh() const {
  return writer_.nodes_ == 0 && writer_.top_->depth == 0 && !root();
}

bool Splice::must_grow() const {
  return writer_.must_grow_;
}

void Splice::note_grown_operand(std::uint64_t table) {
  writer_.must_grow_ |= may_grow() && table > max_id();
}

std::optional<Handle> Splice::root() const {
  const Writer::Frame& above_root = writer_.frames_.front();
  return above_root.has_low ? std::optional(above_root.low) : std::nullopt;
}

std::uint32_t Splice::depth_of(Level level) const {
  if (!writer_.listed_) return level;
  if (level >= writer_.depths_.size() || writer_.depths_[level] == 0) Writer::refuse_level(level);
  return writer_.depths_[level];
}

Level Splice::level_at(std::uint32_t depth) const {
  return writer_.listed_ ? writer_.levels_[depth - 1] : depth;
}

std::uint32_t Splice::open_depth() const {
  return writer_.top_->depth;
}

/// A level that the driver skipped becomes a node that waits for its low child.
Path Splice::resume() {
  Writer& writer = writer_;
  const Writer::Frame last = std::exchange(writer.interrupted_, {});
  assert(last.has_low == (writer.written_ > writer.top_));
  const std::uint32_t depth = last.has_low ? last.depth - 1 : writer.top_->depth;
  const std::uint32_t written = last.has_low ? last.depth : writer.written_->depth;
  std::vector<Writer::Frame> frames(depth + tuning::kFramesAtATime);
  for (std::uint32_t at = 0; at <= depth; ++at) frames[at].depth = at;
  for (const Writer::Frame* frame = writer.frames_.data(); frame <= writer.top_; ++frame) {
    frames[frame->depth] = *frame;
  }
  writer.frames_ = std::move(frames);
  writer.top_ = &writer.frames_[depth];
  writer.written_ = &writer.frames_[written];
  writer.last_frame_ = &writer.frames_.back();

  if (last.has_low) {
    const std::uint64_t review = std::exchange(writer.next_review_, 0);
    deliver(last.low);
    writer.next_review_ = std::max(review, writer.nodes_ + 1);
  }
  Path path;
  for (const Writer::Frame* frame = &writer.frames_[1]; frame <= writer.top_; ++frame) {
    path.turns.push_back({level_at(frame->depth), frame->has_low});
  }
  return path;
}

void Splice::deliver(Handle child) {
  while (writer_.top_->has_low) {
    child = writer_.is_weighted() ? writer_.close_weighted(child) : writer_.close(child);
  }
  writer_.top_->depth == 0 ? writer_.set_root(child) : writer_.set_low(child);
}

void Splice::take_over_ids(std::uint64_t max_id) {
  writer_.start_afresh(max_id, 0);
  writer_.next_review_ = 0;
}

void Splice::expect(std::uint64_t nodes, std::uint32_t depth) {
  writer_.most_nodes_ = writer_.nodes_ + open_depth() + nodes;
  writer_.deepest_ = std::max(writer_.deepest_, depth);
}

/// The brackets that still wait all lead to this subtree by their low sides, and so share its sign.
void Splice::begin_subtree(bool sign) {
  Writer& writer = writer_;
  writer.write_known_frames();
  if (writer.is_weighted()) writer.put_weight(*writer.written_);
  writer.drain_tokens();
  sign_ = sign;
  complements_next_ = sign != writer.written_->low.sign();
  std::vector<Token> brackets(writer.top_->depth - writer.written_->depth, token::kOpen);
  writer.written_ = writer.top_;
  if (!brackets.empty()) put(brackets, 0);
}

void Splice::put(std::span<Token> tokens, double covered) {
  Token& first = tokens.front();
  if (std::exchange(complements_next_, false)) {
    first = token::is_open(first) ? token::kOpenNot : first | 1;
  }
  writer_.spliced_share_ = covered;
  writer_.poll();
  writer_.sink_->write(tokens);
  writer_.nodes_ += std::ranges::count_if(
      tokens, [](Token token) { return token::is_close(token) & (token != token::kClose); });
  writer_.nodes_before_table_ = writer_.nodes_;
}

void Splice::end_subtree() {
  writer_.spliced_share_ = 0;
  writer_.written_ = writer_.top_ + 1;
  deliver(Handle::temporary() ^ sign_);
}

}  // namespace bddstream::detail
