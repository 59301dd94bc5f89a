#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "batch_decoder.hpp"
#include "bddstream/error.hpp"
#include "bddstream/input.hpp"
#include "read_ahead.hpp"

namespace bddstream::detail {

/// A stream of either form as batches of tokens. It knows nothing of the grammar above them.
class TokenReader {
 public:
  /// Reads the header and MaxID. The flags are those of ReaderOptions.
  TokenReader(Input input, bool accept_cut, bool may_read_ahead);

  [[nodiscard]] const Preamble& preamble() const { return preamble_; }
  Header& header() { return preamble_.header; }
  Input& input() { return window_.input(); }
  [[nodiscard]] const std::string& name() const { return window_.name(); }
  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

  [[nodiscard]] std::uint64_t batch_offset() const { return batch_->offset; }
  std::optional<std::size_t> depth_within(std::size_t bytes) {
    return decoder_.depth_within(bytes);
  }

  /// At least one token, followed by token::kEndOfBatch. An end mark ends its batch.
  std::span<const Token> next_batch();

  /// After an end mark, waits for the end of the input. Only white space may come before it.
  void expect_end();

  /// An error at the position of a token in the current batch.
  [[nodiscard]] Error error_at(const Token* token, std::string_view cause) const;

 private:
  ByteWindow window_;
  Preamble preamble_;
  BatchDecoder decoder_;
  bool may_read_ahead_;
  std::uint64_t bytes_;
  Batch own_batch_;
  const Batch* batch_ = &own_batch_;
  std::unique_ptr<ReadAhead> read_ahead_;
};

}  // namespace bddstream::detail
