#include <algorithm>
#include <utility>

#include "bddstream/text.hpp"
#include "libformats/circuit/cell_library.hpp"
#include "libformats/circuit/liberty_lexer.hpp"

namespace bddstream::circuit {
namespace {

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
  using Use = LibraryCell::Pin::Use;
  using Indices = std::pair<std::uint64_t, std::uint64_t>;  // Of a bus: from and to.

  static constexpr std::uint64_t kWidestBus = 4096;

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
        if (lexer_.at(':') && !statement.arguments.empty()) {  // Within a range, as in D[3:0].
          statement.arguments.back() += lexer_.take();
          if (lexer_.at_text()) statement.arguments.back() += lexer_.take();
        } else if (!lexer_.accept(',')) {
          statement.arguments.push_back(lexer_.take());
        }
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
    if (item.name == "type" && item.opens_group) return read_type(item);
    if (item.name != "cell" || !item.opens_group) return false;
    if (item.arguments.size() != 1) throw error(item, "a cell needs one name");
    if (cells_.size() == kMostCells) throw error(item, over_limit(kMostCells, "cells"));
    LibraryCell cell{lexer_.lines().name(), item.line};
    parse_group(
        [&](const Statement& part) { return part.opens_group && read_cell_group(part, cell); });
    cells_.emplace(item.arguments[0], std::move(cell));
    return true;
  }

  bool read_cell_group(const Statement& group, LibraryCell& cell) {
    if (group.name == "type") return read_type(group);
    if (is_listed(group.name, "pin pg_pin")) {
      read_pin(group, cell);
    } else if (is_listed(group.name, "bus bundle")) {
      read_pin_group(group, cell);
    } else if (is_listed(group.name, "ff latch ff_bank latch_bank")) {
      read_storage(group, cell);
    } else if (group.name == "statetable") {
      read_state_table(group, cell);
    } else {
      return false;
    }
    return true;
  }

  static void refuse(const Statement& statement, LibraryCell& cell) {
    cell.unsupported = "has a " + quote(statement.name) + ", which is not supported";
  }

  static std::optional<std::uint64_t> index_of(std::string_view text) {
    const auto index = parse_unsigned(trim(text));
    return index < kWidestBus ? index : std::nullopt;
  }

  /// A type that makes no sense is left out, which costs only the cells that use it.
  bool read_type(const Statement& group) {
    std::map<std::string, std::string> stated;
    parse_group([&](const Statement& item) {
      stated[item.name] = item.value;
      return false;
    });
    auto from = index_of(stated["bit_from"]);
    auto to = index_of(stated["bit_to"]);
    if (const auto width = index_of(stated["bit_width"]); !from && !to && width > 0U) {
      (stated["downto"] == "true" ? from : to) = *width - 1;
    }
    if ((from || to) && !group.arguments.empty()) {
      types_[group.arguments[0]] = {from.value_or(0), to.value_or(0)};
    }
    return true;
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
    std::string function;
    std::optional<Use> use;

    void read(const Statement& item, LibraryCell& cell) {
      if (item.name == "function") function = item.value;
      if (is_listed(item.name, "state_function internal_node") && function.empty())
        function = item.value;
      if (is_listed(item.name, "three_state input_map")) refuse(item, cell);
      if (item.name != "direction" || use == Use::supply) return;
      const std::string direction = to_lower(item.value);
      use = direction == "output"     ? Use::output
            : direction == "inout"    ? Use::inout
            : direction == "internal" ? Use::internal
                                      : Use::input;
    }
  };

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

  PinAttributes read_attributes(const Statement& group, LibraryCell& cell) {
    PinAttributes attributes;
    if (group.name == "pg_pin") attributes.use = Use::supply;
    parse_group([&](const Statement& item) {
      attributes.read(item, cell);
      return false;
    });
    return attributes;
  }

  void read_pin(const Statement& group, LibraryCell& cell) {
    const PinAttributes attributes = read_attributes(group, cell);
    for (const std::string& name : group.arguments)
      apply(attributes, pins_named(name), group, cell);
  }

  /// A bus or a bundle. What its own pins say wins over what it says of them all.
  void read_pin_group(const Statement& group, LibraryCell& cell) {
    if (group.arguments.size() != 1) throw error(group, quote(group.name) + " needs one name");
    const std::string& name = group.arguments[0];
    LibraryCell::Group pins;
    PinAttributes common;
    std::vector<std::pair<Statement, PinAttributes>> own;
    parse_group([&](const Statement& item) {
      common.read(item, cell);
      if (item.name == "members") pins.members = item.arguments;
      if (const auto type = types_.find(item.value);
          item.name == "bus_type" && type != types_.end()) {
        pins = {bits_named(name, type->second), type->second.first >= type->second.second};
      }
      if (item.name != "pin" || !item.opens_group) return false;
      own.emplace_back(item, read_attributes(item, cell));
      return true;
    });
    apply(common, pins.members, group, cell);
    for (std::size_t i = 0; i < pins.members.size(); ++i) cell.pins[pins.members[i]].bit = i;
    const std::size_t known = cell.pins.size();
    for (const auto& [pin, attributes] : own) {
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
    LibraryCell::Storage storage{group.arguments[0], group.arguments[1],
                                 group.name.starts_with("ff")};
    if (is_bank) storage.bank = index_of(group.arguments[2]);
    parse_group([&](const Statement& item) {
      if (is_listed(item.name, "next_state data_in")) storage.next = item.value;
      if (is_listed(item.name, "clocked_on enable")) storage.clock = item.value;
      if (item.name == "clear") storage.clear = item.value;
      if (item.name == "preset") storage.preset = item.value;
      if (item.name == "clear_preset_var1") storage.both = item.value;
      if (item.name == "clear_preset_var2") storage.complement_both = item.value;
      if (is_listed(item.name, "clocked_on_also enable_also")) refuse(item, cell);
      return false;
    });
    cell.storage.push_back(std::move(storage));
  }

  void read_state_table(const Statement& group, LibraryCell& cell) {
    std::optional<LibraryCell::Storage> latch;
    parse_group([&](const Statement& item) {
      if (item.name == "table" && group.arguments.size() == 2) {
        latch = latch_of_state_table(group.arguments[0], group.arguments[1], item.value);
      }
      return false;
    });
    if (latch) return cell.storage.push_back(std::move(*latch));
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
