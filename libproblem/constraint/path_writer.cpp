#include "libproblem/constraint/path_writer.hpp"

#include <algorithm>
#include <bit>

#include "bddstream/writer.hpp"

namespace bddstream::constraint {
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

PathWriter::PathWriter(Writer& writer, Var variables)
    : writer_(writer), words_(PathView::words_for(variables)) {}

/// Extends the path towards `length`, as far as `block` goes.
void PathWriter::extend(Var block, Word ones, Var length) {
  words_[block] = ones;
  const Var end = std::min(length, 64 * (block + 1));
  for (Var var = length_; var < end; ++var) {
    writer_.open();
    if ((ones & Network::bit_of(var)) != 0) writer_.set_low(Handle::constant(false));
  }
  length_ = end;
}

void PathWriter::arrive(const State& state, Var length) {
  while (length_ < length) extend(length_ / 64, state.ones(length_ / 64), length);
}

bool PathWriter::poll(const State& state, Var length) {
  arrive(state, length);
  writer_.poll();
  return true;
}

void PathWriter::turn(Handle low) {
  writer_.set_low(low);
  words_[(length_ - 1) / 64] |= Network::bit_of(length_ - 1);
}

Handle PathWriter::retreat(Var length, Handle result) {
  const PathView left = path();
  for (Var var = length_; var-- > length;) {
    if (left[var]) {
      result = writer_.close(result);
    } else {
      writer_.set_low(result);
      result = writer_.close(Handle::constant(false));
    }
  }
  length_ = length;
  return result;
}

bool PathWriter::alive(Handle handle) const {
  return writer_.alive(handle);
}

void PathWriter::move_to(PathView path, Handle result) {
  const Var common = common_length(this->path(), path);
  if (common < length_) turn(retreat(common + 1, result));
  while (length_ < path.length) extend(length_ / 64, path.words[length_ / 64], path.length);
}

}  // namespace bddstream::constraint
