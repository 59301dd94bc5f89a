#include <algorithm>
#include <utility>

#include "bddstream/text.hpp"
#include "libformats/circuit/cell_library.hpp"
#include "libformats/circuit/liberty_lexer.hpp"

namespace bddstream::circuit {
namespace {

/// Everything in Liberty is `name : value;`, `name (arguments);` or `name (arguments) { items }`.
struct Statement {
  std::uint64_t line;
  std::string name;
  std::string value = {};
  std::vector<std::string> arguments = {};
  bool is_group = false;
  std::vector<Statement> items = {};

  /// The value of the last item that has one of these names. It is empty if there is none.
  [[nodiscard]] std::string value_of(std::string_view names) const {
    const auto is_named = [&](const Statement& item) { return is_listed(item.name, names); };
    const auto last = std::find_if(items.rbegin(), items.rend(), is_named);
    return last != items.rend() ? last->value : std::string();
  }
};

/// Holds one statement of the library at a time, such as a cell.
class LibertyParser {
 public:
  explicit LibertyParser(Input& input) : lexer_(input) {}

  LibraryCells run() {
    while (!lexer_.at_end()) {
      if (!lexer_.at_word("library"))
        throw lexer_.unexpected("Liberty's 'library' or genlib's 'GATE'");
      if (!parse_head().is_group) throw lexer_.unexpected("'{'");
      while (!accept_end_of_group()) read_library_item(parse_statement(0));
    }
    return std::move(cells_);
  }

 private:
  using Use = LibraryCell::Pin::Use;
  using Indices = std::pair<std::uint64_t, std::uint64_t>;  // Of a bus: from and to.

  static constexpr std::uint64_t kWidestBus = 4096;

  // The groups that bear on the logic. The deepest is a pin in a bus in a cell.
  static constexpr std::string_view kLogicGroups =
      "type cell pin pg_pin bus bundle ff latch ff_bank latch_bank statetable";
  static constexpr unsigned kDeepestGroup = 2;

  [[nodiscard]] Error error(const Statement& statement, const std::string& cause) const {
    return error_at_line(lexer_.lines().name(), statement.line, cause);
  }

  Statement parse_statement(unsigned depth) {
    Statement statement = parse_head();
    if (!statement.is_group) return statement;
    if (depth > kDeepestGroup || !is_listed(statement.name, kLogicGroups)) {
      skip_group();
    } else {
      while (!accept_end_of_group()) statement.items.push_back(parse_statement(depth + 1));
    }
    return statement;
  }

  /// A statement without its items.
  Statement parse_head() {
    if (!lexer_.at_text()) throw lexer_.unexpected("an attribute or a group");
    const std::uint64_t line = lexer_.lines().line();
    Statement statement{line, to_lower(lexer_.take())};
    if (lexer_.accept(':')) {
      statement.value = parse_value();
    } else if (lexer_.accept('(')) {
      while (!lexer_.accept(')')) {
        if (lexer_.at_end() || lexer_.at('{') || lexer_.at('}')) throw lexer_.unexpected("')'");
        if (lexer_.at(':') && !statement.arguments.empty()) {  // Within a range, as in D[3:0].
          statement.arguments.back() += lexer_.take();
          if (lexer_.at_text()) statement.arguments.back() += lexer_.take();
        } else if (!lexer_.accept(',')) {
          statement.arguments.push_back(lexer_.take());
        }
      }
      statement.is_group = lexer_.accept('{');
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

  bool accept_end_of_group() {
    if (lexer_.at_end()) throw lexer_.unexpected("'}'");
    if (!lexer_.accept('}')) return false;
    skip_semicolons();
    return true;
  }

  void skip_group() {
    for (std::uint64_t open = 1; open > 0; lexer_.advance()) {
      if (lexer_.at_end()) throw lexer_.unexpected("'}'");
      if (lexer_.at('{')) ++open;
      if (lexer_.at('}')) --open;
    }
    skip_semicolons();
  }

  void read_library_item(const Statement& item) {
    if (item.name == "include_file") {
      throw error(item, "'include_file' is not supported; put that file's text in its place");
    }
    if (item.is_group && item.name == "type") read_type(item);
    if (item.is_group && item.name == "cell") read_cell(item);
  }

  void read_cell(const Statement& group) {
    if (group.arguments.size() != 1) throw error(group, "a cell needs one name");
    if (cells_.size() == kMostCells) throw error(group, over_limit(kMostCells, "cells"));
    LibraryCell cell{lexer_.lines().name(), group.line};
    for (const Statement& part : group.items) {
      if (!part.is_group) continue;
      if (part.name == "type") read_type(part);
      if (is_listed(part.name, "pin pg_pin")) read_pin(part, cell);
      if (is_listed(part.name, "bus bundle")) read_pin_group(part, cell);
      if (is_listed(part.name, "ff latch ff_bank latch_bank")) read_storage(part, cell);
      if (part.name == "statetable") read_state_table(part, cell);
    }
    cells_.emplace(group.arguments[0], std::move(cell));
  }

  /// The cell cannot be used if the group has an item with one of these names.
  static void refuse(const Statement& group, std::string_view names, LibraryCell& cell) {
    for (const Statement& item : group.items) {
      if (!is_listed(item.name, names)) continue;
      cell.unsupported = "has a " + quote(item.name) + ", which is not supported";
    }
  }

  static std::optional<std::uint64_t> index_of(std::string_view text) {
    const auto index = parse_unsigned(trim(text));
    return index < kWidestBus ? index : std::nullopt;
  }

  /// A type that makes no sense is left out, which costs only the cells that use it.
  void read_type(const Statement& group) {
    auto from = index_of(group.value_of("bit_from"));
    auto to = index_of(group.value_of("bit_to"));
    if (const auto width = index_of(group.value_of("bit_width")); !from && !to && width > 0U) {
      (group.value_of("downto") == "true" ? from : to) = *width - 1;
    }
    if ((from || to) && !group.arguments.empty()) {
      types_[group.arguments[0]] = {from.value_or(0), to.value_or(0)};
    }
  }

  /// NAME[i] for each index between the two, by rising index.
  static std::vector<std::string> bits_named(const std::string& name, Indices indices) {
    std::vector<std::string> names;
    const auto [low, high] = std::minmax(indices.first, indices.second);
    for (std::uint64_t i = low; i <= high; ++i)
      names.push_back(name + '[' + std::to_string(i) + ']');
    return names;
  }

  /// The pins that a name such as A or D[3:0] stands for.
  static std::vector<std::string> pins_named(const std::string& name) {
    const std::size_t open = name.find('[');
    const std::size_t colon = name.find(':', open);
    if (colon == std::string::npos || !name.ends_with(']')) return {name};
    const auto from = index_of(name.substr(open + 1, colon - open - 1));
    const auto to = index_of(name.substr(colon + 1, name.size() - colon - 2));
    return from && to ? bits_named(name.substr(0, open), {*from, *to}) : std::vector{name};
  }

  /// What a pin, a bus or a bundle says of its pins.
  struct PinAttributes {
    PinAttributes(const Statement& group, LibraryCell& cell) {
      refuse(group, "three_state input_map", cell);
      for (const Statement& item : group.items) {
        const bool stands_in =
            function.empty() && is_listed(item.name, "state_function internal_node");
        if (item.name == "function" || stands_in) function = item.value;
        if (item.name == "direction") use = use_of(to_lower(item.value));
      }
      if (group.name == "pg_pin") use = Use::supply;
    }

    std::string function;
    std::optional<Use> use;
  };

  static Use use_of(std::string_view direction) {
    if (direction == "output") return Use::output;
    if (direction == "inout") return Use::inout;
    return direction == "internal" ? Use::internal : Use::input;
  }

  void apply(const PinAttributes& attributes, std::span<const std::string> names,
             const Statement& group, LibraryCell& cell) const {
    if (names.size() * attributes.function.size() > LineReader::kLongestLine) {
      throw error(group, "the pins' functions pass the limit of 64 MiB");
    }
    for (const std::string& name : names) {
      LibraryCell::Pin& pin = cell.pins[name];
      if (!attributes.function.empty()) pin.function = attributes.function;
      pin.use = attributes.use.value_or(pin.use);
    }
    if (cell.pins.size() > kMostPorts) throw error(group, "the cell has too many pins");
  }

  void read_pin(const Statement& group, LibraryCell& cell) {
    const PinAttributes attributes(group, cell);
    for (const std::string& name : group.arguments)
      apply(attributes, pins_named(name), group, cell);
  }

  /// A bus or a bundle. What its own pins say wins over what it says of them all.
  void read_pin_group(const Statement& group, LibraryCell& cell) {
    if (group.arguments.size() != 1) throw error(group, quote(group.name) + " needs one name");
    const std::string& name = group.arguments[0];
    LibraryCell::Group pins;
    for (const Statement& item : group.items) {
      if (item.name == "members") pins.members = item.arguments;
      if (item.name != "bus_type" || !types_.contains(item.value)) continue;
      const Indices indices = types_.at(item.value);
      pins = {bits_named(name, indices), indices.first >= indices.second};
    }
    apply(PinAttributes(group, cell), pins.members, group, cell);
    for (std::size_t i = 0; i < pins.members.size(); ++i) cell.pins[pins.members[i]].bit = i;
    const std::size_t known = cell.pins.size();
    for (const Statement& pin : group.items) {
      if (pin.name != "pin" || !pin.is_group) continue;
      const PinAttributes attributes(pin, cell);
      for (const std::string& member : pin.arguments) {
        apply(attributes, member == name ? pins.members : pins_named(member), pin, cell);
      }
    }
    if (pins.members.empty() || cell.pins.size() != known) {
      cell.unsupported =
          "has a " + quote(group.name) + " whose members are not clear: " + quote(name);
    }
    cell.groups[name] = std::move(pins);
  }

  void read_storage(const Statement& group, LibraryCell& cell) {
    const bool is_bank = group.name.ends_with("bank");
    if (group.arguments.size() != (is_bank ? 3 : 2) ||
        (is_bank && index_of(group.arguments[2]) < 1U)) {
      throw error(group, quote(group.name) + " needs the names of the state and of its complement" +
                             (is_bank ? ", and the number of bits" : ""));
    }
    refuse(group, "clocked_on_also enable_also", cell);
    cell.storage.push_back({.state = group.arguments[0],
                            .complement = group.arguments[1],
                            .on_edge = group.name.starts_with("ff"),
                            .next = group.value_of("next_state data_in"),
                            .clock = group.value_of("clocked_on enable"),
                            .clear = group.value_of("clear"),
                            .preset = group.value_of("preset"),
                            .both = group.value_of("clear_preset_var1"),
                            .complement_both = group.value_of("clear_preset_var2"),
                            .bank = is_bank ? index_of(group.arguments[2]) : std::nullopt});
  }

  static void read_state_table(const Statement& group, LibraryCell& cell) {
    if (group.arguments.size() == 2) {
      auto latch =
          latch_of_state_table(group.arguments[0], group.arguments[1], group.value_of("table"));
      if (latch) return cell.storage.push_back(std::move(*latch));
    }
    cell.unsupported = "has a 'statetable' that is not a plain latch, which is not supported";
  }

  LibertyLexer lexer_;
  LibraryCells cells_;
  std::map<std::string, Indices> types_;
};

}  // namespace

LibraryCells parse_liberty(Input& input) {
  return LibertyParser(input).run();
}

}  // namespace bddstream::circuit
