#pragma once

#include <cstdint>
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
  conjunction,
  parity,
  disjunction,
  implication,
  equivalence,
  comparison,
  sign,
  times,
  definition,
  colon,
  open,
  close,
  comma,
  range,
  semicolon,
  line_end,
  end,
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

/// The tokens of a formula, one ahead. Inside brackets a line end is white space.
class Lexer {
 public:
  explicit Lexer(Input& input);

  [[nodiscard]] const Token& peek() const { return token_; }
  Token take();
  bool take_if(TokenKind kind);

  [[nodiscard]] Error error(Position position, std::string_view cause) const;

  /// An error at the next token, which is not what was `wanted`.
  [[nodiscard]] Error unexpected(std::string_view wanted) const;

 private:
  void advance();
  void scan_token();
  void scan_quoted_name();
  void emit(TokenKind kind, std::size_t length);
  void skip(std::size_t length);

  LineReader lines_;
  std::string_view rest_;
  bool in_line_ = false;
  Position position_;
  std::uint64_t open_brackets_ = 0;
  Token token_;
};

}  // namespace bddstream::formula
