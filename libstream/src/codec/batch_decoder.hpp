#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <variant>

#include "binary_decoder.hpp"
#include "byte_window.hpp"
#include "preamble.hpp"
#include "text_decoder.hpp"

namespace bddstream::detail {

using AnyDecoder = std::variant<TextDecoder, BinaryDecoder>;

/// Some consecutive tokens, and what it takes to find the position of one: they are decoded again.
struct Batch {
  static constexpr std::size_t kMostTokens = binary::kBlockOperations + 256;

  [[nodiscard]] std::span<const Token> tokens() const { return {storage.data(), size}; }
  [[nodiscard]] bool is_last() const { return token::is_mark(storage[size - 1]); }

  /// The offset in the stream of a token's first byte.
  [[nodiscard]] std::uint64_t offset_of(const Token* token) const;

  std::array<Token, kMostTokens + token::kLookAhead>
      storage{};  ///< token::kEndOfBatch follows the last token.
  std::size_t size = 0;
  AnyDecoder decoder_before{TextDecoder(false)};
  std::uint64_t offset = 0;
  std::string_view bytes;
};

/// Turns the body of a stream of either form into batches.
class BatchDecoder {
 public:
  /// With `accept_cut`, a cut reads as token::kPartial.
  BatchDecoder(ByteWindow& window, const Preamble& preamble, bool accept_cut);

  /// Gives at least one token. The batch's bytes are good until the next call.
  void fill(Batch& batch);

  /// Looks ahead, before the first batch, for token::kEnd within so many bytes. If it is there,
  /// tells how deep the brackets go.
  std::optional<std::size_t> depth_within(std::size_t bytes);

 private:
  ByteWindow& window_;
  AnyDecoder decoder_;
  bool accept_cut_;
};

}  // namespace bddstream::detail
