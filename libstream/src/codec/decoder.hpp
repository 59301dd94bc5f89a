#pragma once

#include <cstddef>
#include <string>

#include "bddstream/detail/token.hpp"

namespace bddstream::detail {

/// Decoders may load, but never use, this many bytes on either side of their input.
inline constexpr std::size_t kDecoderPadding = 64;

/// One call of a decoder. It moves `next` over whole tokens only, and `out` over what it makes of
/// them, until it runs out of either, has decoded an end mark, or meets a fault.
struct Decoding {
  const char* next;
  const char* end;
  Token* out;
  Token* out_end;
  std::string fault;  ///< What is wrong at `next`, if anything.
};

}  // namespace bddstream::detail
