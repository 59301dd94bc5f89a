#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "bddstream/error.hpp"
#include "bddstream/header.hpp"
#include "bddstream/input.hpp"
#include "binary_decoder.hpp"
#include "byte_window.hpp"
#include "preamble.hpp"
#include "text_decoder.hpp"

namespace bddstream::detail {

/// Turns a stream of either form into batches of tokens. It knows nothing of the grammar above
/// them.
class TokenReader {
 public:
  /// Reads the header and MaxID. With `accept_cut`, a cut reads as token::kPartial.
  TokenReader(Input input, bool accept_cut);

  [[nodiscard]] const Preamble& preamble() const { return preamble_; }
  ByteWindow& window() { return window_; }
  [[nodiscard]] const ByteWindow& window() const { return window_; }

  /// At least one token, followed by token::kEndOfBatch and preceded by the last of the batch
  /// before. An end mark ends its batch, and nothing but white space comes after it.
  std::span<const Token> next_batch();

  /// Looks ahead, before the first batch, for token::kEnd within so many bytes.
  bool is_whole_within(std::size_t bytes);

  /// Waits for the end of the input, after an end mark.
  void expect_end();

  /// An error at the position of a token in the current batch.
  [[nodiscard]] Error error_at(const Token* token, std::string_view cause) const;

 private:
  using Decoder = std::variant<TextDecoder, BinaryDecoder>;
  static constexpr std::size_t kBatchTokens = binary::kBlockOperations + 256;

  ByteWindow window_;
  bool accept_cut_;
  Preamble preamble_;
  Decoder decoder_;
  Decoder decoder_before_batch_;  // Positions are found by decoding the batch again.
  const char* batch_bytes_ = nullptr;
  std::size_t batch_size_ = 0;
  std::array<Token, kBatchTokens + 2> tokens_{token::kOpen};
};

}  // namespace bddstream::detail
