#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "bddstream/line_reader.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"

namespace bddstream::circuit {

/// The tokens of a Liberty file. It goes line by line, since nearly all of a library is tables of
/// timing that need not be kept.
class LibertyLexer {
 public:
  explicit LibertyLexer(Input& input) : lines_(input) { advance(); }

  [[nodiscard]] bool at_end() const { return at_end_; }
  [[nodiscard]] bool at(char symbol) const { return symbol_ == symbol; }
  [[nodiscard]] bool at_text() const { return symbol_ == 0 && !at_end_; }
  [[nodiscard]] bool at_word(std::string_view word) const { return to_lower(text_) == word; }
  [[nodiscard]] bool starts_line() const { return starts_line_; }
  [[nodiscard]] const LineReader& lines() const { return lines_; }

  /// The token, without its quotes.
  std::string take() {
    std::string text = text_;
    advance();
    return text;
  }

  bool accept(char symbol) {
    if (!at(symbol)) return false;
    advance();
    return true;
  }

  [[nodiscard]] Error unexpected(const std::string& what) const {
    return lines_.error("expected " + what + ", found " +
                        (at_end_ ? "the end of the file" : quote(text_)));
  }

  void advance() {
    text_.clear();
    symbol_ = 0;
    at_end_ = !skip_blanks();
    if (at_end_) return;
    if (rest_[0] == '"') return read_enclosed("\"", "\"");
    const std::size_t length = std::ranges::find_if(rest_, ends_word) - rest_.begin();
    if (length == 0) symbol_ = rest_[0];
    text_ = rest_.substr(
        0, std::max<std::size_t>(std::min(length, rest_.substr(0, length).find("/*")), 1));
    rest_.remove_prefix(text_.size());
  }

 private:
  static bool ends_word(char c) {
    return is_space(c) || c == '(' || c == ')' || c == '{' || c == '}' || c == ':' || c == ';' ||
           c == ',' || c == '"';
  }

  bool next_line() {
    throw_if_stop_requested();
    const auto line = lines_.next();
    rest_ = trim(line.value_or(""));
    starts_line_ = starts_line_ || !continues_;
    continues_ = rest_.ends_with('\\');
    rest_.remove_suffix(continues_ ? 1 : 0);
    return line.has_value();
  }

  bool skip_blanks() {
    for (starts_line_ = false;;) {
      rest_ = trim(rest_);
      if (rest_.starts_with("/*")) {
        read_enclosed("/*", "*/");
        text_.clear();
      } else if (!rest_.empty() && !rest_.starts_with("//")) {
        return true;
      } else if (!next_line()) {
        return false;
      }
    }
  }

  void read_enclosed(std::string_view open, std::string_view close) {
    const std::uint64_t first_line = lines_.line();
    const bool started_line = starts_line_;
    rest_.remove_prefix(open.size());
    std::size_t end = 0;
    while ((end = find_unescaped(close)) == std::string_view::npos) {
      text_.append(rest_).append(" ");
      if (text_.size() > LineReader::kLongestLine || !next_line()) {
        throw error_at_line(lines_.name(), first_line,
                            quote(open) + " is not closed within 64 MiB or before the end");
      }
    }
    text_.append(rest_.substr(0, end));
    rest_.remove_prefix(end + close.size());
    starts_line_ = started_line;
  }

  [[nodiscard]] std::size_t find_unescaped(std::string_view close) const {
    std::size_t at = rest_.find(close);
    while (close == "\"" && at != std::string_view::npos && at > 0 && rest_[at - 1] == '\\') {
      at = rest_.find(close, at + 1);
    }
    return at;
  }

  LineReader lines_;
  std::string_view rest_;
  std::string text_;
  char symbol_ = 0;
  bool at_end_ = false;
  bool starts_line_ = false;
  bool continues_ = false;
};

}  // namespace bddstream::circuit
