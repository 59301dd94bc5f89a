#include "libformats/formula/lexer.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/text.hpp"
#include "libformats/formula/formula.hpp"

namespace bddstream::formula {
namespace {

/// Longer spellings come before their prefixes.
constexpr std::pair<std::string_view, TokenKind> kSymbols[] = {
    {"~", TokenKind::negation},      {"&&", TokenKind::conjunction},
    {"&", TokenKind::conjunction},   {"||", TokenKind::disjunction},
    {"|", TokenKind::disjunction},   {"(", TokenKind::open},
    {")", TokenKind::close},         {",", TokenKind::comma},
    {"^", TokenKind::parity},        {"->", TokenKind::implication},
    {"=>", TokenKind::implication},  {"<->", TokenKind::equivalence},
    {"<=>", TokenKind::equivalence}, {"<=", TokenKind::comparison},
    {"<", TokenKind::comparison},    {">=", TokenKind::comparison},
    {">", TokenKind::comparison},    {"==", TokenKind::comparison},
    {"!=", TokenKind::comparison},   {"!", TokenKind::negation},
    {"+", TokenKind::sign},          {"-", TokenKind::sign},
    {"*", TokenKind::times},         {":=", TokenKind::definition},
    {":", TokenKind::colon},         {"..", TokenKind::range},
    {";", TokenKind::semicolon},
};

bool is_continuation_byte(char c) {
  return (static_cast<unsigned char>(c) & 0xc0) == 0x80;
}

/// The length of the letter, digit or underscore that starts `text`, or 0. Beyond ASCII everything
/// is a letter but U+0080 to U+00BF and U+2000 to U+2FFF: a pasted no-break space, logic symbol or
/// arrow must be an error, and not quietly join two names into one.
std::size_t name_character(std::string_view text) {
  if (text.empty()) return 0;
  const auto c = static_cast<unsigned char>(text[0]);
  if (c < 0x80) return is_digit(text[0]) || c == '_' || is_letter(text[0]);
  const bool sequence = text.size() > 1 && is_continuation_byte(text[1]);
  return sequence && (c == 0xc2 || c == 0xe2) ? 0 : 1;
}

std::size_t count_digits(std::string_view text) {
  return std::ranges::find_if_not(text, is_digit) - text.begin();
}

/// The length of the `12` or `1.25` that starts `text`.
std::size_t decimal_length(std::string_view text) {
  const std::size_t whole = count_digits(text);
  const std::size_t places =
      text.substr(whole).starts_with('.') ? count_digits(text.substr(whole + 1)) : 0;
  return places == 0 ? whole : whole + 1 + places;
}

/// The length of the `[12]` that starts `text`, or 0.
std::size_t subscript(std::string_view text) {
  if (!text.starts_with('[')) return 0;
  const std::size_t digits = count_digits(text.substr(1));
  return digits > 0 && text.substr(1 + digits).starts_with(']') ? digits + 2 : 0;
}

std::size_t word_length(std::string_view text) {
  for (std::string_view rest = text;;) {
    std::size_t length = name_character(rest);
    if (length == 0) length = subscript(rest);
    if (length == 0 && rest.starts_with('.')) length = name_character(rest.substr(1));
    if (length == 0) return text.size() - rest.size();
    rest.remove_prefix(length);
  }
}

std::string_view first_character(std::string_view text) {
  std::size_t length = 1;
  while (length < text.size() && is_continuation_byte(text[length])) ++length;
  return text.substr(0, length);
}

}  // namespace

const Token& Lexer::peek_second() {
  return second_ ? *second_ : second_.emplace(scan());
}

Token Lexer::take() {
  return std::exchange(token_, second_ ? *std::exchange(second_, std::nullopt) : scan());
}

bool Lexer::take_if(TokenKind kind) {
  if (token_.kind != kind) return false;
  take();
  return true;
}

Error Lexer::error(Position position, std::string_view cause) const {
  return error_at_column(lines_.name(), position.line, position.column, cause);
}

Error Lexer::unexpected(std::string_view wanted) const {
  const bool at_end = token_.kind == TokenKind::end || token_.kind == TokenKind::line_end;
  return error(token_.position, "expected " + std::string(wanted) + ", found " +
                                    (at_end ? "the end" : quote(token_.text)));
}

Token Lexer::scan() {
  while (true) {
    if (!in_line_) {
      const auto line = lines_.next();
      if (!line) return cut(TokenKind::end, 0);
      rest_ = *line;
      in_line_ = true;
      position_ = {lines_.line(), 1};
    }
    skip(std::ranges::find_if_not(rest_, is_space) - rest_.begin());
    if (!rest_.empty() && rest_[0] != '#') return scan_token();
    rest_ = {};
    in_line_ = false;
    if (open_brackets_ == 0) return cut(TokenKind::line_end, 0);
  }
}

Token Lexer::scan_token() {
  if (rest_[0] == '"') return scan_quoted_name();
  if (name_character(rest_) != 0) {
    const std::size_t length = word_length(rest_);
    if (!is_digit(rest_[0])) return cut(TokenKind::word, length);
    if (length == decimal_length(rest_)) return cut(TokenKind::number, length);
    throw error(position_, quote(rest_.substr(0, length)) +
                               " is not a number of the language: a term is written as in 3*a or "
                               "0.25*a, and such a name goes in double quotes");
  }
  for (const auto& [spelling, kind] : kSymbols) {
    if (!rest_.starts_with(spelling)) continue;
    if (kind == TokenKind::open) ++open_brackets_;
    if (kind == TokenKind::close && open_brackets_ > 0) --open_brackets_;
    return cut(kind, spelling.size());
  }
  throw error(position_,
              "unexpected character " + quote(first_character(rest_)) +
                  (rest_[0] == '=' ? "; write == to compare, or := to define"
                                   : "; the operators are ~ ! & ^ | -> <-> + - * < <= == != >= >"));
}

Token Lexer::scan_quoted_name() {
  const std::size_t close = rest_.find('"', 1);
  if (close == std::string_view::npos) throw error(position_, "this quote is never closed");
  if (close == 1) throw error(position_, "a name cannot be empty");
  const Position start = position_;
  skip(1);
  Token name = cut(TokenKind::quoted_name, close - 1);
  skip(1);
  return {name.kind, std::move(name.text), start};
}

/// Makes a token of the next `length` bytes.
Token Lexer::cut(TokenKind kind, std::size_t length) {
  const std::size_t longest = kind == TokenKind::number ? network::kLongestNumber : kLongestName;
  if (length > longest) {
    throw error(position_, "longer than the limit of " + std::to_string(longest) + " bytes");
  }
  Token token{kind, std::string(rest_.substr(0, length)), position_};
  skip(length);
  return token;
}

void Lexer::skip(std::size_t length) {
  position_.column += length - std::ranges::count_if(rest_.substr(0, length), is_continuation_byte);
  rest_.remove_prefix(length);
}

}  // namespace bddstream::formula
