#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "bddstream/error.hpp"
#include "bddstream/line_reader.hpp"

namespace bddstream::formula {

enum class TokenKind : std::uint8_t {
  word,
  quoted_name,
  number,
  negation,
  definition,
  colon,
  open,
  close,
  comma,
  range,
  semicolon,
  line_end,
  end,

  // The binary operators come last, and each binds more tightly than those before it.
  equivalence,
  implication,
  disjunction,
  parity,
  conjunction,
  comparison,
  sign,
  times,
};

struct Position {
  std::uint64_t line = 1;
  std::uint64_t column = 1;  ///< In characters, not bytes.
};

struct Token {
  TokenKind kind = TokenKind::end;
  std::string text;
  Position position;
};

/// The tokens of a formula. Inside brackets a line end is white space.
class Lexer {
 public:
  explicit Lexer(Input& input) : lines_(input) { token_ = scan(); }

  [[nodiscard]] const Token& peek() const { return token_; }
  const Token& peek_second();
  Token take();
  bool take_if(TokenKind kind);

  [[nodiscard]] Error error(Position position, std::string_view cause) const;

  /// An error at the next token, which is not what was `wanted`.
  [[nodiscard]] Error unexpected(std::string_view wanted) const;

 private:
  Token scan();
  Token scan_token();
  Token scan_quoted_name();
  Token cut(TokenKind kind, std::size_t length);
  void skip(std::size_t length);

  LineReader lines_;
  std::string_view rest_;
  bool in_line_ = false;
  Position position_;
  std::uint64_t open_brackets_ = 0;
  Token token_;
  std::optional<Token> second_;
};

}  // namespace bddstream::formula
