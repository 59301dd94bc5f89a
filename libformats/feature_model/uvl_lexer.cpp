#include "libformats/feature_model/uvl_lexer.hpp"

#include <algorithm>

#include "bddstream/line_reader.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/feature_model/indentation.hpp"

namespace bddstream::feature_model::uvl {
namespace {

using Kind = Token::Kind;

Error error_at(const std::string& file, const Token& token, const std::string& cause) {
  return error_at_column(file, token.line, token.column, cause);
}

bool starts_word(char c) {
  return is_digit(c) || c == '_' || is_letter(c) || static_cast<unsigned char>(c) > 127;
}

/// The grammar allows a few signs inside a name, and its first version a hyphen too.
std::size_t word_length(std::string_view text) {
  const auto is_inside = [](char c) {
    return starts_word(c) || std::string_view("#%?\\';-").find(c) != std::string_view::npos;
  };
  return std::ranges::find_if_not(text, is_inside) - text.begin();
}

std::size_t symbol_length(std::string_view text) {
  for (const std::string_view symbol : {"<=>", "=>", "<=", ">=", "==", "!=", ".."}) {
    if (text.starts_with(symbol)) return symbol.size();
  }
  return 1;
}

class Lexer {
 public:
  explicit Lexer(Input& input) : lines_(input) {}

  Source read() && {
    while (const auto line = lines_.next()) {
      throw_if_stop_requested();
      line_ = rest_ = *line;
      while (skip_space()) add(next_token());
      if (open_.empty()) end_block();
    }
    if (comment_) throw error_at(lines_.name(), *comment_, "the comment is not closed");
    if (!open_.empty()) throw not_closed();
    return {lines_.name(), std::move(file_.children)};
  }

 private:
  [[nodiscard]] Token token_here(Kind kind, std::string_view text) const {
    return {kind, std::string(text), lines_.line(), line_.size() - rest_.size() + 1};
  }

  [[nodiscard]] Error not_closed() const {
    return error_at(lines_.name(), open_.back(), quote(open_.back().text) + " is not closed");
  }

  /// Skips white space and comments, and says whether a token follows on this line.
  bool skip_space() {
    while (!rest_.empty()) {
      if (comment_) {
        const std::size_t end = rest_.find("*/");
        if (end == std::string_view::npos) return false;
        rest_.remove_prefix(end + 2);
        comment_.reset();
      } else if (rest_.starts_with("/*")) {
        comment_ = token_here(Kind::symbol, "/*");
        rest_.remove_prefix(2);
      } else if (is_space(rest_[0])) {
        rest_.remove_prefix(1);
      } else {
        return !rest_.starts_with("//");
      }
    }
    return false;
  }

  Token next_token() {
    const char first = rest_[0];
    if (first != '"' && first != '\'') {
      const bool is_word = starts_word(first);
      const std::size_t length = is_word ? word_length(rest_) : symbol_length(rest_);
      Token token = token_here(is_word ? Kind::word : Kind::symbol, rest_.substr(0, length));
      rest_.remove_prefix(length);
      return token;
    }
    const std::size_t end = rest_.find(first, 1);
    Token token = token_here(first == '"' ? Kind::quoted : Kind::string, rest_.substr(1, end - 1));
    if (end == std::string_view::npos) {
      throw error_at(lines_.name(), token, "the quote is not closed on its line");
    }
    rest_.remove_prefix(end + 1);
    return token;
  }

  void add(Token token) {
    if (tokens_.empty()) begin_block();
    if (token.kind == Kind::symbol) match_bracket(token);
    tokens_.push_back(std::move(token));
  }

  void match_bracket(const Token& token) {
    constexpr std::string_view kOpening = "([{";
    constexpr std::string_view kClosing = ")]}";
    if (kOpening.find(token.text[0]) != std::string_view::npos) {
      if (open_.size() == kDeepestNesting) {
        throw lines_.error(over_limit(kDeepestNesting, "nested brackets"));
      }
      open_.push_back(token);
    } else if (const std::size_t kind = kClosing.find(token.text[0]); kind < kClosing.size()) {
      if (open_.empty())
        throw error_at(lines_.name(), token, quote(token.text) + " closes nothing");
      if (open_.back().text[0] != kOpening[kind]) throw not_closed();
      open_.pop_back();
    }
  }

  void begin_block() {
    at_line(lines_.name(), lines_.line(), [&] { path_.resize(indentation_.depth_of(line_) + 1); });
  }

  void end_block() {
    if (tokens_.empty()) return;
    tokens_.push_back(token_here(Kind::end, ""));
    path_.push_back(&path_.back()->children.emplace_back(Block{std::exchange(tokens_, {})}));
  }

  LineReader lines_;
  std::string_view line_;
  std::string_view rest_;
  std::optional<Token> comment_;  // The start of the block comment that is open.
  std::vector<Token> open_;       // The brackets that are open.
  std::vector<Token> tokens_;
  Indentation indentation_;
  Block file_;
  std::vector<Block*> path_{&file_};  // From the file down to the last block.
};

}  // namespace

Source read_source(Input& input) {
  return Lexer(input).read();
}

bool Cursor::at(std::string_view spellings) const {
  if (peek().kind == Kind::symbol) return is_listed(peek().text, spellings);
  return peek().kind == Kind::word && is_listed(to_lower(peek().text), spellings);
}

bool Cursor::skip_to(std::string_view spellings) {
  while (!at_end() && !at(spellings)) take();
  return !at_end();
}

bool Cursor::accept(std::string_view text) {
  if (!at(text)) return false;
  take();
  return true;
}

void Cursor::expect(std::string_view text) {
  if (!accept(text)) throw expected(quote(text));
}

void Cursor::expect_end() const {
  if (!at_end()) throw expected("the end of the line");
}

const Token& Cursor::take() {
  const Token& token = peek();
  if (!at_end()) rest_ = rest_.subspan(1);
  return token;
}

Cursor Cursor::take_item() {
  Cursor item = *this;
  for (int depth = 0; skip_to("( [ { ) ] } ,") && (depth > 0 || at("( [ {")); take()) {
    depth += at("( [ {") ? 1 : at(",") ? 0 : -1;
  }
  item.rest_ = {item.rest_.begin(), rest_.begin() + 1};
  return item;
}

std::vector<std::string> Cursor::take_reference() {
  std::vector<std::string> parts;
  do {
    if (!at_name()) throw expected("a name");
    parts.push_back(take().text);
  } while (accept("."));
  return parts;
}

Error Cursor::error(const std::string& cause) const {
  return error_at(source_->name, peek(), cause);
}

Error Cursor::expected(const std::string& what) const {
  return error("expected " + what + ", found " +
               (peek().kind == Kind::end ? "the end of the line" : quote(peek().text)));
}

std::string dotted(std::span<const std::string> parts) {
  std::string name;
  for (const std::string& part : parts) name += (&part == parts.data() ? "" : ".") + part;
  return name;
}

}  // namespace bddstream::feature_model::uvl
