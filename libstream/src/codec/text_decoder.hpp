#pragma once

#include <cstdint>

#include "bddstream/detail/weight_tokens.hpp"
#include "decoder.hpp"

namespace bddstream::detail {

/// The body of the text form. It needs at most a few dozen bytes at once, however much white space
/// there is, and gives out no token that more input could change.
class TextDecoder {
 public:
  explicit TextDecoder(bool use_vectors, bool has_weights = false)
      : use_vectors_(use_vectors), has_weights_(has_weights) {}

  void decode(Decoding& work);

 private:
  enum class State : std::uint8_t { plain, after_not, after_close, after_colon };

  bool step(Decoding& work);
  bool step_plain(Decoding& work);
  bool step_bracket(Decoding& work);
  static bool step_raise(Decoding& work);
  bool step_id(Decoding& work);
  bool step_weight(Decoding& work);

  bool use_vectors_;
  bool has_weights_;
  State state_ = State::plain;
  Token repeated_ = 0;
  std::uint32_t repeats_left_ = 0;
  WeightSplitter weight_;
};

}  // namespace bddstream::detail
