#pragma once

#include <cmath>
#include <vector>

#include "libsweep/streams/serialise.hpp"
#include "libsweep/tuning.hpp"

namespace bddstream::sweep {

/// A Tokens with the memory for its tokens.
struct TokenBatch : Tokens {
  std::vector<detail::Token> room;
};

/// The depth-first walk of a function, a batch at a time. In a batch, a reference and a closing
/// bracket hold their node's place plus 1, which leaves IDs to the other thread.
///
/// `Nodes` tells whether a node is met for the first time, and then gives its children:
///
///     uint32_t place_of(Word edge);
///     bool take(Word edge, uint32_t place, Node<Word>& node);
template <class Word, class Nodes>
class Serialiser {
 public:
  Serialiser(const LevelFile& file, std::span<const std::uint32_t> depths,
             std::span<const Subtree> subtrees, Nodes& nodes)
      : file_(file), depths_(depths), subtrees_(subtrees), nodes_(nodes), frames_(file.levels()) {}

  /// False after the last.
  bool fill(TokenBatch& batch) {
    if (subtree_ == subtrees_.size()) return false;
    if (top_ == 0) {
      frames_[0] = {.depth = subtrees_[subtree_].depth};
      next_ = subtrees_[subtree_].edge & ~Wide{1};
    }
    batch.subtree = subtree_;
    batch.covered = covered();
    batch.is_first = top_ == 0;
    // One step opens or closes at most all the brackets there are.
    const std::size_t wanted = file_.store().block_bytes() / tuning::kBlockBytesForAToken;
    batch.room.resize(wanted + (depths_.size() > 1 ? depths_[1] : 0) + 1);
    batch.tokens = {batch.room.data(), walk(batch.room.data(), batch.room.data() + wanted)};
    batch.is_last = top_ == 0;
    if (batch.is_last) ++subtree_;
    return true;
  }

 private:
  /// An open node. Frame 0 stands for the parent of the subtree.
  struct Frame {
    Word high = 0;
    std::uint32_t place = 0;
    std::uint32_t depth = 0;
    bool is_high = false;
  };

  /// Goes on until the tokens have passed `enough`, or the subtree ends.
  detail::Token* walk(detail::Token* out, const detail::Token* enough) {
    namespace token = detail::token;
    Frame* const root = frames_.data();
    Frame* top = root + top_;
    Word edge = next_;
    do {
      const std::uint32_t place = nodes_.place_of(edge);
      if (Node<Word> node; edge > 1 && nodes_.take(edge, place, node)) {
        const std::uint32_t depth = depths_[file_.level_index(edge)];
        *out++ = token::open((edge & 1) != 0);
        out = skip(out, depth - top->depth, token::kOpen);
        *++top = {node[1], place, depth, false};
        edge = node[0];
        continue;
      }
      *out++ = token::reference(edge > 1 ? place + 1 : 0, (edge & 1) != 0);
      for (; top->is_high; --top) {
        *out++ = token::close(top->place + 1);
        out = skip(out, top->depth - top[-1].depth, token::kClose);
      }
      top->is_high = true;
      edge = top->high;
    } while (top != root && out < enough);
    top_ = top - root;
    next_ = edge;
    return out;
  }

  /// The brackets of the levels between a parent and a child that is `drop` deeper.
  static detail::Token* skip(detail::Token* out, std::uint32_t drop, detail::Token bracket) {
    while (--drop > 0) *out++ = bracket;
    return out;
  }

  [[nodiscard]] double covered() const {
    constexpr std::size_t kFramesThatShow = 1024;
    double sum = 0;
    for (const Frame& frame : std::span(frames_).subspan(1, std::min(top_, kFramesThatShow))) {
      if (frame.is_high) sum += std::ldexp(1.0, -static_cast<int>(frame.depth));
    }
    return sum;
  }

  const LevelFile& file_;
  std::span<const std::uint32_t> depths_;
  std::span<const Subtree> subtrees_;
  Nodes& nodes_;
  std::vector<Frame> frames_;
  std::size_t subtree_ = 0;
  std::size_t top_ = 0;
  Word next_ = 0;
};

}  // namespace bddstream::sweep
