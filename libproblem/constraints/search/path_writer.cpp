#include "libproblem/constraints/search/path_writer.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "bddstream/writer.hpp"

namespace bddstream::solve {
namespace {

Var common_length(PathView a, PathView b) {
  const Var shorter = std::min(a.length, b.length);
  for (Var block = 0; 64 * block < shorter; ++block) {
    const Word difference = a.words[block] ^ b.words[block];
    if (difference != 0) return std::min<Var>(shorter, 64 * block + std::countr_zero(difference));
  }
  return shorter;
}

}  // namespace

PathWriter::PathWriter(Writer& writer, Var variables, std::size_t cache_bytes)
    : writer_(writer),
      words_(PathView::words_for(variables)),
      segments_(cache_bytes),
      on_wrap_(writer.on_wrap([this] { segments_.clear(); })) {}

void PathWriter::arrive(const State& state, Var length) {
  if (length <= length_) return;
  for (Var block = length_ / 64; 64 * block < length; ++block) words_[block] = state.ones(block);
  length_ = length;
}

bool PathWriter::poll(const State& state, Var length) {
  arrive(state, length);
  open_nodes();
  writer_.poll();
  return true;
}

void PathWriter::turn(Handle low) {
  assert(length_ > 0 && !path()[length_ - 1]);
  open_nodes();
  writer_.set_low(low);
  words_[(length_ - 1) / 64] |= CompiledProblem::bit_of(length_ - 1);
}

Handle PathWriter::retreat(Var length, Handle result) {
  const Var unbranched = std::max(length, opened_);
  result = recall_segments(unbranched, result);
  open_nodes();
  return close_nodes(length, close_segments(unbranched, result));
}

bool PathWriter::alive(Handle handle) const {
  return writer_.alive(handle);
}

void PathWriter::move_to(PathView path, Handle result) {
  const Var common = common_length(this->path(), path);
  if (common < length_) turn(retreat(common + 1, result));
  std::copy_n(path.words, PathView::words_for(path.length), words_.begin());
  length_ = path.length;
}

void PathWriter::open_nodes() {
  const PathView values = path();
  for (Var var = opened_; var < values.length; ++var) {
    writer_.open();
    if (values[var]) writer_.set_low(Handle::constant(false));
  }
  opened_ = length_;
}

bool PathWriter::ends_in_segment_below(Var length) const {
  return length_ > length && Segment::start_before(length_) >= length;
}

/// Cuts the path back towards `length` for as long as its last segment is known.
Handle PathWriter::recall_segments(Var length, Handle result) {
  for (; ends_in_segment_below(length); length_ = Segment::start_before(length_)) {
    const Segment last(path(), length_, result);
    const KnownSegment& known = segments_.at(last.hash());
    if (known.segment != last || !writer_.alive(known.function)) break;
    result = known.function;
  }
  return result;
}

/// Closes and remembers the whole segments below `length`, which have no turn in them.
Handle PathWriter::close_segments(Var length, Handle result) {
  while (ends_in_segment_below(length)) {
    const Segment segment(path(), length_, result);
    result = close_nodes(Segment::start_before(length_), result);
    if (writer_.alive(segment.below) && writer_.alive(result))
      segments_.insert(segment.hash(), {segment, result});
  }
  return result;
}

Handle PathWriter::close_nodes(Var length, Handle result) {
  const PathView values = path();
  for (Var var = length_; var-- > length;) {
    if (values[var]) {
      result = writer_.close(result);
    } else {
      writer_.set_low(result);
      result = writer_.close(Handle::constant(false));
    }
  }
  length_ = opened_ = length;
  return result;
}

}  // namespace bddstream::solve
