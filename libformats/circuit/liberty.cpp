#include <algorithm>
#include <utility>

#include "bddstream/line_reader.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/circuit/cell_library.hpp"

namespace bddstream::circuit {
namespace {

/// Goes line by line, since nearly all of a library is tables of timing that need not be kept.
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
    return is_space(c) || std::string_view("(){}:;,\"").find(c) != std::string_view::npos;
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

/// Everything in Liberty is `name : value;`, `name (arguments);` or `name (arguments) { ... }`.
class LibertyParser {
 public:
  explicit LibertyParser(Input& input) : lexer_(input) {}

  LibraryCells run() {
    while (!lexer_.at_end()) {
      if (!lexer_.at_word("library"))
        throw lexer_.unexpected("Liberty's 'library' or genlib's 'GATE'");
      if (!parse_statement().opens_group) throw lexer_.unexpected("'{'");
      parse_group([&](const Statement& item) { return read_library_item(item); });
    }
    return std::move(cells_);
  }

 private:
  struct Statement {
    std::uint64_t line;
    std::string name;
    std::string value = {};
    std::vector<std::string> arguments = {};
    bool opens_group = false;
  };

  [[nodiscard]] Error error(const Statement& statement, const std::string& cause) const {
    return error_at_line(lexer_.lines().name(), statement.line, cause);
  }

  Statement parse_statement() {
    if (!lexer_.at_text()) throw lexer_.unexpected("an attribute or a group");
    const std::uint64_t line = lexer_.lines().line();
    Statement statement{line, to_lower(lexer_.take())};
    if (lexer_.accept(':')) {
      statement.value = parse_value();
    } else if (lexer_.accept('(')) {
      while (!lexer_.accept(')')) {
        if (lexer_.at_end() || lexer_.at('{') || lexer_.at('}')) throw lexer_.unexpected("')'");
        if (!lexer_.accept(',')) statement.arguments.push_back(lexer_.take());
      }
      statement.opens_group = lexer_.accept('{');
    } else {
      throw lexer_.unexpected("':' or '(' after " + quote(statement.name));
    }
    skip_semicolons();
    return statement;
  }

  // Real libraries often leave out the semicolon at the end of a line.
  std::string parse_value() {
    std::string value;
    for (bool first = true; !lexer_.at_end() && !lexer_.at(';') && !lexer_.at('}'); first = false) {
      if (!first && lexer_.starts_line()) break;
      value.append(" ").append(lexer_.take());
    }
    return std::string(trim(value));
  }

  void skip_semicolons() {
    while (lexer_.accept(';')) continue;
  }

  /// To the group's closing brace. `read` returns whether it has read the group that an item opens.
  template <class Reader>
  void parse_group(const Reader& read) {
    while (!lexer_.accept('}')) {
      if (lexer_.at_end()) throw lexer_.unexpected("'}'");
      const Statement item = parse_statement();
      if (!read(item) && item.opens_group) skip_group();
    }
    skip_semicolons();
  }

  void skip_group() {
    for (std::uint64_t open = 1; open > 0; lexer_.advance()) {
      if (lexer_.at_end()) throw lexer_.unexpected("'}'");
      if (lexer_.at('{')) ++open;
      if (lexer_.at('}')) --open;
    }
    skip_semicolons();
  }

  bool read_library_item(const Statement& item) {
    if (item.name == "include_file") {
      throw error(item, "'include_file' is not supported; put that file's text in its place");
    }
    if (item.name != "cell" || !item.opens_group) return false;
    if (item.arguments.size() != 1) throw error(item, "a cell needs one name");
    if (cells_.size() == kMostCells) {
      throw error(item, "more than the limit of " + std::to_string(kMostCells) + " cells");
    }
    LibraryCell cell{lexer_.lines().name(), item.line};
    parse_group(
        [&](const Statement& part) { return part.opens_group && read_cell_group(part, cell); });
    cells_.emplace(item.arguments[0], std::move(cell));
    return true;
  }

  bool read_cell_group(const Statement& group, LibraryCell& cell) {
    if (is_listed(group.name, "pin pg_pin")) {
      read_pin(group, cell);
      return true;
    }
    if (is_listed(group.name, "ff latch")) {
      read_storage(group, cell);
      return true;
    }
    if (is_listed(group.name, "bus bundle ff_bank latch_bank statetable memory"))
      refuse(group, cell);
    return false;
  }

  static void refuse(const Statement& statement, LibraryCell& cell) {
    cell.unsupported = "has a " + quote(statement.name) + ", which is not supported";
  }

  void read_pin(const Statement& group, LibraryCell& cell) {
    std::string function;
    parse_group([&](const Statement& item) {
      if (item.name == "function") function = item.value;
      if (item.name == "three_state") refuse(item, cell);
      return false;
    });
    if (group.arguments.size() * function.size() > LineReader::kLongestLine) {
      throw error(group, "the pins' functions pass the limit of 64 MiB");
    }
    for (const std::string& name : group.arguments) cell.pins[name] = function;
  }

  void read_storage(const Statement& group, LibraryCell& cell) {
    if (group.arguments.size() != 2) {
      throw error(group, quote(group.name) + " needs the names of the state and of its complement");
    }
    LibraryCell::Storage storage{group.arguments[0], group.arguments[1], group.name == "ff"};
    parse_group([&](const Statement& item) {
      if (is_listed(item.name, "next_state data_in")) storage.next = item.value;
      if (is_listed(item.name, "clocked_on enable")) storage.clock = item.value;
      if (item.name == "clear") storage.clear = item.value;
      if (item.name == "preset") storage.preset = item.value;
      if (item.name == "clear_preset_var1") storage.both = item.value;
      if (is_listed(item.name, "clocked_on_also enable_also")) refuse(item, cell);
      return false;
    });
    cell.storage.push_back(std::move(storage));
  }

  LibertyLexer lexer_;
  LibraryCells cells_;
};

}  // namespace

LibraryCells parse_liberty(Input& input) {
  return LibertyParser(input).run();
}

}  // namespace bddstream::circuit
