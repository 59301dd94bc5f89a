#include <algorithm>
#include <array>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/text.hpp"
#include "libformats/circuit/module.hpp"

namespace bddstream::circuit {
namespace {

struct LogicCell {
  std::string_view name;
  std::string_view inputs;  ///< One letter each. The output is Y.
  std::string_view cubes;
  bool inverted;
};

constexpr std::array<LogicCell, 16> kLogicCells{{
    {"BUF", "A", "1", false},
    {"NOT", "A", "1", true},
    {"AND", "AB", "11", false},
    {"NAND", "AB", "11", true},
    {"OR", "AB", "1- -1", false},
    {"NOR", "AB", "1- -1", true},
    {"XOR", "AB", "01 10", false},
    {"XNOR", "AB", "01 10", true},
    {"ANDNOT", "AB", "10", false},
    {"ORNOT", "AB", "1- -0", false},
    {"MUX", "ABS", "1-0 -11", false},
    {"NMUX", "ABS", "1-0 -11", true},
    {"AOI3", "ABC", "11- --1", true},
    {"OAI3", "ABC", "1-1 -11", true},
    {"AOI4", "ABCD", "11-- --11", true},
    {"OAI4", "ABCD", "00-- --00", false},
}};

/// The letters after a flip-flop's family give, in the order of `controls`, the active level (P or
/// N) of the clock C, the enable E, the set S, the reset R and the load L, and the reset value V.
struct StorageCell {
  std::string_view family;
  std::string_view controls;
};

constexpr std::array<StorageCell, 16> kStorageCells{{
    {"FF", ""},
    {"SR", "SR"},
    {"DFF", "C"},
    {"DFF", "CRV"},
    {"DFFE", "CE"},
    {"DFFE", "CRVE"},
    {"DFFSR", "CSR"},
    {"DFFSRE", "CSRE"},
    {"ALDFF", "CL"},
    {"ALDFFE", "CLE"},
    {"SDFF", "CRV"},
    {"SDFFE", "CRVE"},
    {"SDFFCE", "CRVE"},
    {"DLATCH", "E"},
    {"DLATCH", "ERV"},
    {"DLATCHSR", "ESR"},
}};

std::vector<WireId> add_pins(Module& cell, std::string_view letters) {
  std::vector<WireId> pins;
  for (const char letter : letters) pins.push_back(cell.add_pin({letter}));
  return pins;
}

void define_logic(Module& cell, const LogicCell& logic) {
  const std::vector<WireId> fanins = add_pins(cell, logic.inputs);
  const std::vector<std::string_view> words = split_words(logic.cubes);
  const std::vector<CoverRow> cubes(words.begin(), words.end());
  cell.add_cover(cell.add_pin("Y"), fanins, cubes, logic.inverted);
}

/// Each select pin, lowest first, halves the data.
void define_multiplexer(Module& cell, std::size_t selects) {
  std::vector<WireId> data = add_pins(cell, std::string("ABCDEFGHIJKLMNOP", 1U << selects));
  for (const WireId select : add_pins(cell, std::string("STUV", selects))) {
    for (std::size_t i = 0; i < data.size() / 2; ++i) {
      data[i] = cell.add_choice({select}, data[2 * i + 1], data[2 * i]);
    }
    data.resize(data.size() / 2);
  }
  cell.gates.push_back({cell.add_pin("Y"), Kind::and_gate, false, {{data[0]}}, kNoLine});
}

void define_storage(Module& cell, const StorageCell& storage, std::string_view letters) {
  const auto has = [&](char pin) { return storage.controls.find(pin) != std::string_view::npos; };
  const auto letter = [&](char pin) { return letters[storage.controls.find(pin)]; };
  const auto active = [&](char pin) { return Literal{cell.add_pin({pin}), letter(pin) == 'N'}; };
  Module::Latch latch{cell.add_pin("D"), cell.add_pin("Q"), kNoLine};
  if (storage.family == "SR") latch.next = latch.state;
  if (has('C')) latch.clock = active('C');
  if (!letters.empty()) latch.trigger = has('C') ? Trigger::rising : Trigger::level;

  // Each control wins over those before it.
  const auto take_while = [&](char pin, Literal condition, WireId value) {
    latch.next = cell.add_choice(condition, value, latch.next);
    cell.wires[latch.next] = {std::string("after_") + pin};
    if (pin != 'E' && has('C') && !storage.family.starts_with("SDFF")) {
      cell.add_asynchronous(latch, condition, Literal{value});
    }
  };
  const bool reset_needs_enable = storage.family == "SDFFCE";
  if (has('E') && !reset_needs_enable) take_while('E', ~active('E'), latch.state);
  if (has('L')) take_while('L', active('L'), cell.add_pin("AD"));
  if (has('S')) take_while('S', active('S'), cell.add_constant(true));
  if (has('R')) take_while('R', active('R'), cell.add_constant(has('V') && letter('V') == '1'));
  if (reset_needs_enable) take_while('E', ~active('E'), latch.state);
  cell.latches.push_back(std::move(latch));
}

/// Defines the cell $_TYPE_, if there is one.
void define_gate(Module& cell, std::string_view type) {
  const auto* logic = std::ranges::find(kLogicCells, type, &LogicCell::name);
  if (logic != kLogicCells.end()) return define_logic(cell, *logic);
  if (is_listed(type, "MUX4 MUX8 MUX16")) {
    return define_multiplexer(cell, type == "MUX4" ? 2 : type == "MUX8" ? 3 : 4);
  }
  const std::string_view family = type.substr(0, type.find('_'));
  const std::string_view letters = type.substr(std::min(family.size() + 1, type.size()));
  const auto fits = [](char control, char letter) {
    return control == 'V' ? letter == '0' || letter == '1' : letter == 'P' || letter == 'N';
  };
  for (const StorageCell& storage : kStorageCells) {
    if (storage.family == family && std::ranges::equal(storage.controls, letters, fits)) {
      return define_storage(cell, storage, letters);
    }
  }
}

const std::string& parameter_bits(const Module::Instance& instance, const std::string& name) {
  const auto found = std::ranges::find(instance.parameters, name, &Module::Parameter::name);
  if (found != instance.parameters.end() &&
      found->bits.find_first_not_of("01x") == std::string::npos) {
    return found->bits;
  }
  throw Error(quote(instance.module) + " lacks its parameter " + name +
              ", which write_blif writes only with -param");
}

std::size_t parameter_value(const Module::Instance& instance, const std::string& name,
                            std::uint64_t most) {
  const std::string& bits = parameter_bits(instance, name);
  std::uint64_t value = 0;
  for (auto bit = bits.rbegin(); bit != bits.rend() && value <= most; ++bit) {
    value = 2 * value + (*bit == '1' ? 1 : 0);
  }
  if (value <= most) return value;
  throw Error("the " + name + " of " + quote(instance.module) + " passes the limit of " +
              std::to_string(most));
}

/// Bit k of the table is the value where the inputs, lowest first, spell k.
std::vector<CoverRow> rows_of_lut(const Module::Instance& instance, char value) {
  const std::size_t width = parameter_value(instance, "WIDTH", kWidestTable);
  return minterms(std::string_view(parameter_bits(instance, "LUT")).substr(0, 1U << width), width,
                  value);
}

/// The table has two bits for each input of each cube: whether it must be 0, and whether 1.
std::vector<CoverRow> rows_of_sop(const Module::Instance& instance) {
  const std::string& table = parameter_bits(instance, "TABLE");
  const std::size_t width = parameter_value(instance, "WIDTH", kMostPorts);
  const std::size_t depth = parameter_value(instance, "DEPTH", kMostPorts);
  if (2 * width * depth > table.size()) throw Error("the TABLE of '$sop' is too short");
  std::vector<CoverRow> rows;
  for (std::size_t cube = 0; cube < depth; ++cube) {
    CoverRow row;
    for (std::size_t at = 2 * width * cube; row.size() < width; at += 2) {
      row += "-01!"[(table[at] == '1' ? 1 : 0) + (table[at + 1] == '1' ? 2 : 0)];
    }
    if (row.find('!') == CoverRow::npos) rows.push_back(std::move(row));
  }
  return rows;
}

/// Verilog connects the input A whole, and BLIF bit by bit.
void define_table(Module& cell, const Module::Instance& instance) {
  const bool is_lut = instance.module == "$lut";
  const auto rows = is_lut ? rows_of_lut(instance, '1') : rows_of_sop(instance);
  std::vector<WireId> fanins(parameter_value(instance, "WIDTH", kMostPorts));
  for (std::size_t i = 0; i < fanins.size(); ++i) {
    fanins[i] = cell.add_pin("A[" + std::to_string(i) + "]");
  }
  cell.ports.push_back({"A", fanins});
  const WireId output = cell.add_pin("Y");
  const auto unknown_rows = is_lut ? rows_of_lut(instance, 'x') : std::vector<CoverRow>();
  if (unknown_rows.empty()) return cell.add_cover(output, fanins, rows, false);
  // A row whose value is x is a cube with one more literal, which is x.
  std::vector<CoverRow> cubes;
  cubes.reserve(rows.size() + unknown_rows.size());
  for (const CoverRow& row : rows) cubes.push_back(row + '-');
  for (const CoverRow& row : unknown_rows) cubes.push_back(row + '1');
  fanins.push_back(cell.unknowns.emplace_back(cell.add_constant(false)));
  cell.add_cover(output, fanins, cubes, false);
}

/// While EN is true, A must be. A cover only asks whether it can be, and so has no effect.
void define_property(Module& cell) {
  const Literal holds{cell.add_pin("A")};
  const Literal fails = cell.add_helper(Kind::and_gate, {{cell.add_pin("EN")}, ~holds});
  if (cell.name != "$cover") cell.add_property(cell.name == "$assert", ~fails, {}, kNoLine);
}

}  // namespace

std::optional<Module> yosys_cell(const Module::Instance& instance) {
  const std::string_view name = instance.module;
  Module cell;
  cell.name = name;
  if (is_listed(name, "$lut $sop")) {
    define_table(cell, instance);
  } else if (is_listed(name, "$assert $assume $cover")) {
    define_property(cell);
  } else if (is_listed(name, "$check $live $fair $initstate $anyconst $anyseq $allconst $allseq")) {
    throw Error("the formal cell " + quote(name) + " is not supported, only $assert and $assume" +
                (name == "$check" ? "; run 'async2sync; chformal -lower' before writing" : ""));
  } else if (is_listed(name, "$_TBUF_ $tribuf")) {
    throw Error("the tri-state buffer " + quote(name) + " is not supported; run 'tribuf -logic'");
  } else if (name.size() > 3 && name.starts_with("$_") && name.ends_with('_')) {
    define_gate(cell, name.substr(2, name.size() - 3));
  } else if (name.starts_with('$') && !name.starts_with("$paramod")) {
    throw Error(quote(name) +
                " is not one of Yosys's gate-level cells; run 'synth' before writing");
  }
  return cell.ports.empty() ? std::nullopt : std::optional(std::move(cell));
}

}  // namespace bddstream::circuit
