#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <variant>

#include "bddstream/detail/token.hpp"
#include "bddstream/header.hpp"
#include "bddstream/output.hpp"
#include "bddstream/writer_options.hpp"
#include "binary_encoder.hpp"
#include "bracket_run.hpp"
#include "text_encoder.hpp"
#include "token_tally.hpp"

namespace bddstream::detail {

/// Turns tokens into a stream of either form. It finds the runs of brackets and holds the size
/// limit. The bytes do not depend on how the tokens are split into calls.
class TokenWriter {
 public:
  /// Writes the header and MaxID.
  TokenWriter(Output& output, const Header& header, const WriterOptions& options);

  /// Throws Stopped at the first token that would leave no room for an end mark.
  void write(std::span<const Token> tokens);

  /// Writes token::raise, which write() does not take.
  void raise(std::uint32_t max_id);

  /// Brackets that may yet grow into a run stay behind, and so does an unfinished binary group.
  void flush() { output_.flush(); }

  /// Throws Stopped only for token::kEnd, and token::kPartial can then follow.
  void end(Token mark);

  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

  /// Whether the size limit was reached. Only then are covered() and nodes() known.
  [[nodiscard]] bool is_full() const { return full_; }
  [[nodiscard]] double covered() const { return tally_.covered(); }
  [[nodiscard]] std::uint64_t nodes() const { return tally_.nodes(); }

 private:
  using Encoder = std::variant<TextEncoder, BinaryEncoder>;

  void write_plain(std::span<const Token> tokens);
  void write_run();
  template <class Step>
  bool try_write(Step step);
  [[noreturn]] void stop_at_limit();

  Output& output_;
  Encoder encoder_;
  BracketRun run_;
  std::string buffer_;
  std::uint64_t bytes_ = 0;
  std::uint64_t size_limit_;
  bool has_weights_;
  bool full_ = false;
  TokenTally tally_;
};

}  // namespace bddstream::detail
