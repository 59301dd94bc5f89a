#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "bddstream/detail/token.hpp"
#include "bddstream/detail/weight_tokens.hpp"
#include "bracket_run.hpp"

namespace bddstream::detail {

/// Tokens as text. Each call writes at `out` and returns the new end; it may scribble on the 16
/// bytes after that.
class TextEncoder {
 public:
  static std::string start(const std::string& header_lines, std::uint64_t max_id);
  char* put(std::span<const Token> tokens, char* out);
  /// The same for a number stream. A weight waits for its last token.
  char* put_with_weights(std::span<const Token> tokens, char* out);
  char* put(const BracketRun& run, char* out);
  char* raise(std::uint32_t max_id, char* out);
  static char* end(Token mark, char* out);

 private:
  char* put_weight(Int128 weight, char* out);

  bool after_number_ = false;
  WeightJoiner weight_;
};

}  // namespace bddstream::detail
