#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/graph/formats.hpp"

// GML, as in Himsolt's "GML: a portable graph file format": lists of keys with values, where a
// value is a number, a string or another list.
namespace bddstream::graph_file {
namespace {

std::string utf8_of(std::uint32_t code) {
  if (code < 0x80) return {static_cast<char>(code)};
  const int tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  std::string bytes{static_cast<char>(0xFF80 >> tail | code >> 6 * tail)};
  for (int at = tail; at-- > 0;) bytes += static_cast<char>(0x80 | (code >> 6 * at & 0x3F));
  return bytes;
}

/// The character that "amp" or "#233" stands for.
std::optional<std::string> entity(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, char>, 5> kNamed{
      {{"amp", '&'}, {"quot", '"'}, {"apos", '\''}, {"lt", '<'}, {"gt", '>'}}};
  for (const auto& [known, character] : kNamed) {
    if (name == known) return std::string{character};
  }
  if (!name.starts_with('#')) return std::nullopt;
  const bool is_hex = name.starts_with("#x");
  const char* const end = name.data() + name.size();
  std::uint32_t code = 0;
  const auto parsed = std::from_chars(name.data() + (is_hex ? 2 : 1), end, code, is_hex ? 16 : 10);
  if (parsed.ptr != end || code == 0 || code > 0x10FFFF) return std::nullopt;
  return utf8_of(code);
}

/// Strings spell quotes and all that is not ASCII as entities. A stray ampersand stays as it is.
std::string without_entities(std::string_view text) {
  constexpr std::size_t kLongestEntity = 10;
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, kLongestEntity).find(';') : 0;
    const auto character =
        end > 0 && end != std::string_view::npos ? entity(text.substr(1, end - 1)) : std::nullopt;
    plain += character.value_or(std::string{text[0]});
    text.remove_prefix(character ? end + 1 : 1);
  }
  return plain;
}

class GmlLexer {
 public:
  enum class Kind { word, string, open, close, end, unclosed_string };

  struct Token {
    Kind kind;
    std::string text;
    std::uint64_t line;
  };

  explicit GmlLexer(std::span<const Line> lines) : lines_(lines) {}

  Token next() {
    while ((rest_ = trim(rest_)).empty() || rest_[0] == '#') {
      if (!next_line()) return {Kind::end, "", line_};
    }
    if (rest_[0] == '"') return next_string();
    const std::size_t length = std::max<std::size_t>(1, rest_.find_first_of("[]\" \t"));
    const std::string text(rest_.substr(0, length));
    rest_.remove_prefix(text.size());
    return {text == "[" ? Kind::open : text == "]" ? Kind::close : Kind::word, text, line_};
  }

 private:
  bool next_line() {
    if (lines_.empty()) return false;
    rest_ = lines_[0].text;
    line_ = lines_[0].number;
    lines_ = lines_.subspan(1);
    return true;
  }

  Token next_string() {
    const std::uint64_t first_line = line_;
    std::string text;
    for (rest_.remove_prefix(1); rest_.find('"') == std::string_view::npos;) {
      text.append(rest_) += ' ';
      rest_ = {};
      if (!next_line()) return {Kind::unclosed_string, "", first_line};
    }
    text += rest_.substr(0, rest_.find('"'));
    rest_.remove_prefix(rest_.find('"') + 1);
    return {Kind::string, without_entities(text), first_line};
  }

  std::span<const Line> lines_;
  std::string_view rest_;
  std::uint64_t line_ = 1;
};

class GmlReader {
 public:
  GmlReader(std::span<const Line> lines, GraphFile& graph) : lexer_(lines), graph_(graph) {}

  void read() {
    bool has_graph = false;
    graph_.direction = Direction::undirected;
    read_list(0, [&](const std::string& key, const Token& value) {
      if (key != "graph" || value.kind != Kind::open) return skip(value);
      if (std::exchange(has_graph, true)) {
        throw error(value.line, "the file has a second graph; keep only one");
      }
      read_graph(value.line);
    });
    // Nodes may come after the edges that name them.
    for (const Record& edge : edges_) add_edge(edge);
  }

 private:
  using Kind = GmlLexer::Kind;
  using Token = GmlLexer::Token;

  /// The plain values of a node or an edge, by their keys in lower case.
  struct Record {
    std::uint64_t line;
    std::map<std::string, std::string> values = {};
  };

  [[nodiscard]] Error error(std::uint64_t line, const std::string& cause) const {
    return error_at_line(graph_.name, line, cause);
  }

  /// `opened` is the line of the open list, or 0 if there is none.
  Token next(std::uint64_t opened) {
    Token token = lexer_.next();
    if (token.kind == Kind::unclosed_string) throw error(token.line, "this string is not closed");
    if (token.kind == Kind::end && opened != 0) throw error(opened, "this list is not closed");
    return token;
  }

  /// Calls take(key, value) for each pair. It must read or skip a value that opens a list.
  template <class Take>
  void read_list(std::uint64_t opened, Take take) {
    for (Token key = next(opened); key.kind != (opened == 0 ? Kind::end : Kind::close);
         key = next(opened)) {
      if (key.kind != Kind::word)
        throw error(key.line, "a key is missing before " + quote(key.text));
      const Token value = next(opened);
      if (value.kind == Kind::close || value.kind == Kind::end) {
        throw error(key.line, quote(key.text) + " has no value");
      }
      throw_if_stop_requested();
      take(to_lower(key.text), value);
    }
  }

  void skip(const Token& value) {
    for (std::size_t depth = value.kind == Kind::open ? 1 : 0; depth > 0;) {
      const Kind kind = next(value.line).kind;
      if (kind == Kind::open) ++depth;
      if (kind == Kind::close) --depth;
    }
  }

  void read_graph(std::uint64_t opened) {
    read_list(opened, [&](const std::string& key, const Token& value) {
      if (key == "directed") read_direction(value);
      if (value.kind != Kind::open || (key != "node" && key != "edge")) return skip(value);
      Record record{value.line};
      read_list(value.line, [&](const std::string& inner, const Token& item) {
        if (item.kind == Kind::open) return skip(item);
        record.values.emplace(inner, trim(item.text));
      });
      key == "node" ? add_node(record) : edges_.push_back(std::move(record));
    });
  }

  void read_direction(const Token& value) {
    if (value.text != "0" && value.text != "1") {
      throw error(value.line, "directed must be 0 or 1, not " + quote(value.text));
    }
    graph_.direction = value.text == "1" ? Direction::directed : Direction::undirected;
  }

  [[nodiscard]] const std::string& value_of(const Record& record, const std::string& key) const {
    const auto found = record.values.find(key);
    if (found == record.values.end()) throw error(record.line, "this list lacks its " + quote(key));
    return found->second;
  }

  void add_node(const Record& node) {
    Vertex& vertex = graph_.declare_vertex(value_of(node, "id"), node.line);
    for (const char* key : {"name", "label"}) {
      if (node.values.contains(key)) vertex.label = value_of(node, key);
    }
  }

  void add_edge(const Record& edge) {
    const std::uint32_t from = graph_.declared_vertex(value_of(edge, "source"), edge.line);
    const std::uint32_t to = graph_.declared_vertex(value_of(edge, "target"), edge.line);
    const std::uint32_t number = graph_.add_edge(from, to, graph_.direction, edge.line);
    for (const auto& [key, value] : edge.values) {
      if (key != "source" && key != "target") graph_.attribute(key).values[number] = value;
    }
  }

  GmlLexer lexer_;
  GraphFile& graph_;
  std::vector<Record> edges_;
};

}  // namespace

/// A few pairs, such as the file's creator, may come before the graph.
bool is_gml(std::span<const Line> lines) {
  constexpr int kMostTokens = 32;
  GmlLexer lexer(lines);
  bool follows_graph = false;
  for (int count = 0; count < kMostTokens; ++count) {
    const GmlLexer::Token token = lexer.next();
    if (token.kind == GmlLexer::Kind::open) return follows_graph;
    if (token.text.find('{') != std::string::npos && token.kind == GmlLexer::Kind::word) break;
    follows_graph = to_lower(token.text) == "graph";
  }
  return false;
}

void read_gml(std::span<const Line> lines, GraphFile& graph) {
  GmlReader(lines, graph).read();
}

}  // namespace bddstream::graph_file
