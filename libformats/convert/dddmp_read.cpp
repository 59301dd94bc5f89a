#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/byte_order_mark.hpp"
#include "bddstream/detail/decimal.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/convert/dddmp_header.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/convert/multi_terminal.hpp"

namespace bddstream::convert {
namespace {

std::optional<bool> truth_value(std::string_view word) {
  const std::string lower = to_lower(word);
  return is_listed(lower, "1 t 0 f") ? std::optional(is_listed(lower, "1 t")) : std::nullopt;
}

// The two kinds of diagram that a file may hold. Errors give the cause alone.

struct BddBuilder {
  using Value = Edge;

  static Edge leaf(std::string_view word) {
    if (const auto value = truth_value(word)) return Edge::constant(*value);
    throw Error("the terminal " + quote(word) +
                " is neither true nor false; a file with numeric terminals needs an .add line");
  }
  Edge node(Level level, Edge low, Edge high) { return store.node(level, low, high); }
  static Edge complement(Edge f) { return ~f; }

  detail::NodeStore& store;
};

struct AddBuilder {
  using Value = std::uint64_t;

  Value leaf(std::string_view word) {
    const auto value = truth_value(word);
    return diagram.add_leaf(value ? mpq_class(*value ? 1 : 0) : detail::parse_number(word));
  }
  Value node(Level level, Value low, Value high) { return diagram.add_node(level, low, high); }
  static Value complement(Value /*node*/) {
    throw Error("an edge of a diagram with numeric terminals cannot be complemented");
  }

  MultiTerminal& diagram;
};

/// The nodes of a file by their ids, which count from 1. Errors give the cause alone.
template <class Builder>
class DddmpNodes {
 public:
  struct Node {
    typename Builder::Value value;
    std::int64_t position;  ///< Of its variable in the support.
  };

  DddmpNodes(const DddmpHeader& header, Builder builder, std::size_t memory)
      : header_(header), builder_(builder), nodes_(memory) {}

  [[nodiscard]] std::int64_t next_id() const { return count_ + 1; }
  [[nodiscard]] bool complete() const { return std::cmp_equal(count_, header_.nodes); }

  void add_leaf(std::string_view word) {
    nodes_.set(++count_, {builder_.leaf(word), std::ssize(header_.support)});
  }

  void add(std::int64_t position, std::int64_t then_id, std::int64_t else_id) {
    if (position < 0 || position >= std::ssize(header_.support)) {
      throw Error("variable " + std::to_string(position) + " is not among the " +
                  std::to_string(header_.support.size()) + " of the support");
    }
    const Node high = at(then_id);
    const Node low = at(else_id);
    if (position >= std::min(high.position, low.position)) {
      throw Error("node " + std::to_string(next_id()) + " is not above its children in the order");
    }
    const Level level = header_.support[position];
    nodes_.set(++count_, {builder_.node(level, low.value, high.value), position});
    if (count_ % 4096 == 0) throw_if_stop_requested();
  }

  /// A negative id stands for the complement.
  Node at(std::int64_t id) {
    if (id == 0 || std::abs(id) > count_) {
      throw Error("node " + std::to_string(std::abs(id)) + " is used before it is defined");
    }
    const Node node = nodes_.get(std::abs(id));
    return id > 0 ? node : Node{Builder::complement(node.value), node.position};
  }

 private:
  const DddmpHeader& header_;
  Builder builder_;
  SpillArray<Node> nodes_;
  std::int64_t count_ = 0;
};

/// "ID [INFO] VARIABLE THEN ELSE". Files disagree with their own .varinfo, so fields are counted.
template <class Nodes>
void parse_text_node(std::string_view line, Nodes& nodes) {
  const auto words = split_words(line);
  if (words.size() != 4 && words.size() != 5) throw Error("a node needs four or five fields");
  if (parse_dddmp_integer(words[0]) != nodes.next_id()) {
    throw Error("expected node " + std::to_string(nodes.next_id()) + ", not " + quote(words[0]));
  }
  const std::string_view variable = words[words.size() - 3];
  const std::int64_t then_id = parse_dddmp_integer(words[words.size() - 2]);
  const std::int64_t else_id = parse_dddmp_integer(words.back());
  if (then_id == 0 && else_id == 0) return nodes.add_leaf(variable);
  nodes.add(parse_dddmp_integer(variable), then_id, else_id);
}

template <class Nodes>
void read_text_nodes(LineReader& lines, Nodes& nodes) {
  bool ended = false;
  while (const auto raw = lines.next()) {
    const std::string_view line = trim(*raw);
    if (line.empty() || line.starts_with('#')) continue;
    if (ended) throw lines.error("there is text after .end");
    ended = line.starts_with('.') && to_lower(line) == ".end";
    if (ended != nodes.complete()) {
      throw lines.error(ended ? "there are fewer nodes than .nnodes says"
                              : "expected .end after the nodes that .nnodes declares");
    }
    if (!ended) at_line(lines.name(), lines.line(), [&] { parse_text_node(line, nodes); });
  }
  if (!ended) throw lines.error("the file ends before .end");
}

/// Mode B. A node is a byte of four codes (variable, then, complement, else) and up to three
/// numbers.
class BinaryDddmpReader {
 public:
  BinaryDddmpReader(Input& input, std::uint64_t offset) : input_(input), offset_(offset) {}

  void read(DddmpNodes<BddBuilder>& nodes) {
    try {
      while (!nodes.complete()) read_node(nodes);
      for (const char expected : std::string_view(".end")) {
        if (raw_byte() != expected) throw Error("expected .end after the last node");
      }
    } catch (const Error& error) {
      throw error_at_byte(input_.name(), offset_, error.what());
    }
  }

 private:
  enum Code { kTerminal, kAbsolute, kRelative, kPrevious };

  void read_node(DddmpNodes<BddBuilder>& nodes) {
    const int codes = byte();
    const int variable_code = codes >> 5 & 3;
    if (variable_code == kTerminal) return nodes.add_leaf("1");
    const std::int64_t variable = variable_code == kPrevious ? 1 : number();
    const std::int64_t then_id = child(codes >> 3 & 3, nodes.next_id());
    const std::int64_t else_id = child(codes & 3, nodes.next_id());
    const std::int64_t below = std::min(nodes.at(then_id).position, nodes.at(else_id).position);
    nodes.add(variable_code == kAbsolute ? variable : below - variable, then_id,
              (codes & 4) != 0 ? -else_id : else_id);
  }

  std::int64_t child(int code, std::int64_t parent) {
    if (code == kTerminal) return 1;
    if (code == kAbsolute) return number();
    return std::max<std::int64_t>(parent - (code == kPrevious ? 1 : number()), 0);
  }

  /// Seven bits a byte, high ones first, above a bit that says whether more follow.
  std::int64_t number() {
    std::int64_t value = 0;
    for (int digits = 0; digits < 8; ++digits) {
      const int next = byte();
      value = value << 7 | next >> 1;
      if ((next & 1) == 0) return value;
    }
    throw Error("a number is too long");
  }

  /// The bytes that text mode would alter are written as 0 and a position in this list.
  int byte() {
    constexpr std::array kEscaped{0x00, 0x0a, 0x0d, 0x1a};
    if (const int first = raw_byte(); first != 0) return first;
    const std::size_t position = raw_byte();
    if (position >= kEscaped.size()) throw Error("an escape is not valid");
    return kEscaped[position];
  }

  int raw_byte() {
    if (next_ == filled_) {
      filled_ = input_.read(buffer_);
      next_ = 0;
      if (filled_ == 0) throw Error("the file ends before .end");
    }
    ++offset_;
    return static_cast<unsigned char>(buffer_[next_++]);
  }

  Input& input_;
  std::uint64_t offset_;
  std::array<char, 4096> buffer_{};
  std::size_t next_ = 0;
  std::size_t filled_ = 0;
};

/// Consumes the header of a mode B file, whose nodes a LineReader would spoil.
std::optional<std::string> take_binary_header(Input& input) {
  const std::string start = to_lower(input.peek(4096));
  const std::size_t mode = start.find(".mode");
  if (mode == std::string::npos ||
      !trim(std::string_view(start).substr(mode + 5)).starts_with('b')) {
    return std::nullopt;
  }
  std::string header;
  for (char c = 0; !header.ends_with("\n.nodes\n") && !header.ends_with("\n.nodes\r\n");) {
    if (input.read({&c, 1}) == 0) break;
    header += c;
  }
  return header;
}

}  // namespace

bool is_dddmp(Input& input) {
  constexpr std::size_t kLongestPreamble = 1 << 16;
  const std::string_view start = input.peek(3);
  const std::size_t mark = start.size() - detail::without_byte_order_mark(start).size();
  bool in_comment = false;
  for (std::size_t at = mark; at < kLongestPreamble; ++at) {
    const std::string_view seen = input.peek(at + 1);
    if (seen.size() <= at) break;
    const char c = seen[at];
    in_comment = c == '#' || (in_comment && c != '\n' && c != '\r');
    if (!in_comment && !is_space(c)) return c == '.';
  }
  return false;
}

/// CUDD says so with an .add line. Other packages do not, but put their leaves first.
bool has_numeric_leaves(Input& input) {
  Input start = Input::from_string(std::string(input.peek(std::size_t{1} << 16)), input.name());
  if (take_binary_header(start)) return false;
  bool is_in_nodes = false;
  for (LineReader lines(start); const auto line = lines.next();) {
    const auto words = split_words(*line);
    if (words.empty() || words[0].starts_with('#')) continue;
    if (to_lower(words[0]) == ".add") return true;
    const bool is_leaf =
        is_in_nodes && words.size() >= 4 && words.back() == "0" && words.end()[-2] == "0";
    if (is_leaf && !truth_value(words.end()[-3]).has_value()) return true;
    is_in_nodes |= to_lower(words[0]) == ".nodes";
  }
  return false;
}

MultiTerminal read_numeric_dddmp(Input& input) {
  const Phase phase("reading " + input.name());
  LineReader lines(input);
  const DddmpHeader header = read_dddmp_header(lines);
  if (header.binary) throw lines.error("mode B has no way to give numeric terminals");
  MultiTerminal diagram;
  diagram.header = header.variables;
  DddmpNodes nodes(header, AddBuilder{diagram}, cache_allowance() / 8);
  read_text_nodes(lines, nodes);
  try {
    for (std::size_t i = 0; i < header.roots.size(); ++i) {
      diagram.roots.push_back({header.root_names[i], nodes.at(header.roots[i]).value});
    }
    static_cast<void>(diagram.stream_header());
  } catch (const Error& error) {
    throw Error(input.name() + ": " + error.what());
  }
  return diagram;
}

void read_dddmp(Input& input, Diagram& diagram) {
  const Phase phase("reading " + input.name());
  const auto binary_header = take_binary_header(input);
  Input header_alone = Input::from_string(binary_header.value_or(""), input.name());
  LineReader lines(binary_header ? header_alone : input);
  DddmpHeader header = read_dddmp_header(lines);
  if (header.binary != binary_header.has_value()) {
    throw Error(input.name() + ": the .mode line must be in the first 4096 bytes, and only once");
  }
  if (header.is_numeric) {
    throw Error(input.name() +
                ": this is an ADD, with numeric terminals, and a BDD is needed here");
  }
  const auto read_into = [&](Diagram& target) {
    DddmpNodes nodes(header, BddBuilder{target.store}, target.memory / 8);
    if (binary_header) {
      BinaryDddmpReader(input, binary_header->size()).read(nodes);
    } else {
      read_text_nodes(lines, nodes);
    }
    for (std::size_t i = 0; i < header.roots.size(); ++i) {
      target.roots.push_back({header.root_names[i], nodes.at(header.roots[i]).value, {}});
    }
  };

  const detail::LevelMap moved_to = diagram.widen(header.variables, input.name());
  const auto new_level = [&](Level level) { return moved_to.empty() ? level : moved_to[level]; };
  if (std::ranges::is_sorted(header.support, {}, new_level)) {
    std::ranges::transform(header.support, header.support.begin(), new_level);
    return read_into(diagram);
  }
  Diagram apart(cache_allowance() / 4);
  read_into(apart);
  diagram.take_reordered(apart, moved_to, input.name());
}

}  // namespace bddstream::convert
