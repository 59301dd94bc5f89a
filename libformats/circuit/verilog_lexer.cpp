#include "libformats/circuit/verilog_lexer.hpp"

#include <algorithm>
#include <array>

#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/circuit/module.hpp"

namespace bddstream::circuit {
namespace {

// Bytes above ASCII count as letters, so that names may have accents.
bool is_word_byte(char c) {
  return is_letter(c) || static_cast<unsigned char>(c) >= 0x80 || is_digit(c) || c == '_' ||
         c == '$';
}

/// The end of the run of such bytes that starts at `from`.
template <class Belongs>
std::size_t run_end(std::string_view text, std::size_t from, Belongs belongs) {
  while (from < text.size() && belongs(text[from])) ++from;
  return from;
}

}  // namespace

VerilogLexer::VerilogLexer(Input& input)
    : file_(input.name()),
      source_(std::make_shared<std::string>(read_text(input))),
      rest_(*source_) {
  advance();
}

std::string_view VerilogLexer::take(std::size_t length) {
  const std::string_view taken = rest_.substr(0, length);
  rest_.remove_prefix(taken.size());
  rest_line_ += std::ranges::count(taken, '\n');
  return taken;
}

bool VerilogLexer::skip_between(std::string_view open, std::string_view close) {
  if (!rest_.starts_with(open)) return false;
  const std::size_t end = rest_.find(close, open.size());
  if (end == std::string_view::npos) throw error_at(rest_line_, quote(open) + " is never closed");
  take(end + close.size());
  return true;
}

bool VerilogLexer::skip_attributes() {
  const std::string_view before = rest_;
  if (rest_.starts_with("(*)") || !skip_between("(*", "*)")) return false;
  attributes_.push_back(before.substr(2, before.size() - rest_.size() - 4));
  return true;
}

std::optional<VerilogLexer> VerilogLexer::attribute(std::string_view name) const {
  for (const std::string_view text : attributes_) {
    if (text.find(name) == std::string_view::npos) continue;
    VerilogLexer inner = *this;
    inner.rest_ = text;
    inner.rest_line_ = line_;
    for (inner.advance(); inner.type_ != Type::end; inner.advance()) {
      if (inner.accept(name) && inner.accept("=")) return inner;
    }
  }
  return std::nullopt;
}

bool VerilogLexer::skip_directive() {
  constexpr std::string_view kHarmless =
      "`timescale `default_nettype `celldefine `endcelldefine `resetall";
  if (!rest_.starts_with('`')) return false;
  const std::string_view directive = rest_.substr(0, run_end(rest_, 1, is_word_byte));
  if (!is_listed(directive, kHarmless)) {
    throw error_at(rest_line_, quote(directive) + " is not supported; preprocess the file first");
  }
  take(std::min(rest_.find('\n'), rest_.substr(0, rest_.find('\n')).find("/*")));
  return true;
}

bool VerilogLexer::skip_ignored() {
  if (rest_.empty()) return false;
  if (rest_[0] == '/') return skip_between("//", "\n") || skip_between("/*", "*/");
  return rest_[0] == '(' ? rest_.starts_with("(*") && skip_attributes()
                         : rest_[0] == '`' && skip_directive();
}

// 12, 0.5, '1, 'b1 or 8 'h ff
std::size_t VerilogLexer::number_length() const {
  const std::size_t size = run_end(rest_, 0, [](char c) { return is_word_byte(c) || c == '.'; });
  std::size_t end = run_end(rest_, size, is_space);
  if (!rest_.substr(end).starts_with('\'')) return size;
  if (end == 0 && is_listed(to_lower(rest_.substr(1, 1)), "0 1 x z")) return 2;
  end += to_lower(rest_.substr(end + 1, 1)) == "s" ? 3 : 2;
  return run_end(rest_, run_end(rest_, end, is_space), is_word_byte);
}

std::size_t VerilogLexer::string_length() const {
  for (std::size_t at = 1; at < rest_.size(); at += rest_[at] == '\\' ? 2 : 1) {
    if (rest_[at] == '"') return at + 1;
  }
  throw error("the string is never closed");
}

std::size_t VerilogLexer::symbol_length() const {
  static constexpr std::array<std::string_view, 19> kLongSymbols{
      "===", "!==", ">>>", "<<<", "==", "!=", "&&", "||", "~^", "^~",
      "~&",  "~|",  "<<",  ">>",  "<=", ">=", "**", "+:", "-:"};
  if (rest_[0] == '(' || rest_[0] == ')' || rest_[0] == '.' || rest_[0] == ',') return 1;
  for (const std::string_view symbol : kLongSymbols) {
    if (rest_[0] == symbol[0] && rest_.starts_with(symbol)) return symbol.size();
  }
  return 1;
}

void VerilogLexer::advance() {
  throw_if_stop_requested();
  attributes_.clear();
  do {
    take(run_end(rest_, 0, is_space));
  } while (skip_ignored());

  if (rest_.empty()) {
    type_ = Type::end;
    token_ = {};
    return;
  }
  line_ = rest_line_;
  if (rest_[0] == '\\') {
    type_ = Type::escaped_name;
    token_ = take(run_end(rest_, 0, [](char c) { return !is_space(c); })).substr(1);
    if (token_.empty()) throw error("expected a name after the backslash");
  } else if (is_digit(rest_[0]) || rest_[0] == '\'') {
    type_ = Type::number;
    token_ = take(number_length());
  } else if (is_word_byte(rest_[0])) {
    type_ = Type::word;
    token_ = take(run_end(rest_, 0, is_word_byte));
  } else if (rest_[0] == '"') {
    type_ = Type::string;
    token_ = take(string_length());
  } else {
    type_ = Type::symbol;
    token_ = take(symbol_length());
  }
}

bool VerilogLexer::is_followed_by(std::string_view bytes) const {
  const std::size_t next = run_end(rest_, 0, is_space);
  return next < rest_.size() && std::ranges::find(bytes, rest_[next]) != bytes.end();
}

bool VerilogLexer::at_any(std::string_view spellings) const {
  return type_ != Type::escaped_name && is_listed(token_, spellings);
}

void VerilogLexer::expect(std::string_view spelling) {
  if (!accept(spelling)) throw unexpected(quote(spelling));
}

std::string VerilogLexer::expect_name() {
  if (!at_name()) throw unexpected("a name");
  std::string name(token_);
  advance();
  return name;
}

void VerilogLexer::skip_past(std::string_view spelling) {
  while (type_ != Type::end && !at(spelling)) advance();
  expect(spelling);
}

void VerilogLexer::skip_delay() {
  if (!accept("#")) return;
  if (at("(")) return skip_past(")");
  advance();
}

Error VerilogLexer::not_gate_level(const std::string& what) const {
  return error(what + " is not gate-level Verilog; synthesise the file first");
}

Error VerilogLexer::unsupported_assertion() const {
  return error(
      "an assertion or assumption must stand outside any block, as in 'assert property "
      "(EXPRESSION);'; convert others with Yosys's 'read_verilog -formal' and 'write_blif'");
}

Error VerilogLexer::error(std::string_view cause) const {
  return error_at(line_, cause);
}

Error VerilogLexer::error_at(std::uint64_t line, std::string_view cause) const {
  return error_at_line(file_, line, cause);
}

Error VerilogLexer::unexpected(std::string_view what) const {
  return error("expected " + std::string(what) + ", found " +
               (type_ == Type::end ? "the end of the file" : quote(token_)));
}

}  // namespace bddstream::circuit
