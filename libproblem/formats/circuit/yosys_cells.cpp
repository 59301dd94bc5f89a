#include <algorithm>
#include <array>

#include "bddstream/text.hpp"
#include "libproblem/formats/circuit/module.hpp"

namespace bddstream::circuit {
namespace {

// Built-in cells have no place in the user's file, so their messages take the instance's line.
constexpr std::uint64_t kNoLine = 0;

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
/// N) of the clock C, the reset R and the enable E, and the reset value V (0 or 1).
struct StorageCell {
  std::string_view family;
  std::string_view controls;
};

constexpr std::array<StorageCell, 10> kStorageCells{{
    {"FF", ""},
    {"DFF", "C"},
    {"DFF", "CRV"},
    {"DFFE", "CE"},
    {"DFFE", "CRVE"},
    {"SDFF", "CRV"},
    {"SDFFE", "CRVE"},
    {"SDFFCE", "CRVE"},
    {"DLATCH", "E"},
    {"DLATCH", "ERV"},
}};

WireId add_pin(Module& cell, char letter) {
  const WireId signal = cell.add_wire({letter});
  cell.ports.push_back({{letter}, {signal}});
  return signal;
}

void define_logic(Module& cell, const LogicCell& logic) {
  std::vector<WireId> fanins;
  for (const char letter : logic.inputs) fanins.push_back(add_pin(cell, letter));
  const std::vector<std::string_view> words = split_words(logic.cubes);
  const std::vector<CoverRow> cubes(words.begin(), words.end());
  cell.add_cover(add_pin(cell, 'Y'), fanins, cubes, logic.inverted, kNoLine);
}

void define_storage(Module& cell, const StorageCell& storage, std::string_view letters) {
  const auto has = [&](char pin) { return storage.controls.find(pin) != std::string_view::npos; };
  const auto letter = [&](char pin) { return letters[storage.controls.find(pin)]; };
  WireId next = add_pin(cell, 'D');
  const WireId state = add_pin(cell, 'Q');

  // From here on, `next` holds only while the pin is at `level`, and `otherwise` at other times.
  const auto gate_by = [&](char pin, bool level, WireId otherwise) {
    const std::array fanins{add_pin(cell, pin), next, otherwise};
    const std::array<CoverRow, 2> cubes{level ? "11-" : "01-", level ? "0-1" : "1-1"};
    next = cell.add_wire(std::string("after_") + pin);
    cell.add_cover(next, fanins, cubes, false, kNoLine);
  };
  const bool reset_needs_enable = storage.family == "SDFFCE";
  if (has('C')) add_pin(cell, 'C');
  if (has('E') && !reset_needs_enable) gate_by('E', letter('E') == 'P', state);
  if (has('R')) {
    const Kind constant = letter('V') == '1' ? Kind::and_gate : Kind::or_gate;
    gate_by('R', letter('R') == 'N', cell.add_helper(constant, {}, kNoLine).net);
  }
  if (reset_needs_enable) gate_by('E', letter('E') == 'P', state);
  cell.latches.push_back({next, state, kNoLine});
}

}  // namespace

std::optional<Module> yosys_cell(std::string_view name) {
  if (name.size() < 4 || !name.starts_with("$_") || !name.ends_with('_')) return std::nullopt;
  const std::string_view type = name.substr(2, name.size() - 3);
  Module cell;
  cell.name = name;
  for (const LogicCell& logic : kLogicCells) {
    if (logic.name != type) continue;
    define_logic(cell, logic);
    return cell;
  }
  const std::string_view family = type.substr(0, type.find('_'));
  const std::string_view letters = type.substr(std::min(family.size() + 1, type.size()));
  const auto fits = [](char control, char letter) {
    return control == 'V' ? letter == '0' || letter == '1' : letter == 'P' || letter == 'N';
  };
  for (const StorageCell& storage : kStorageCells) {
    if (storage.family != family || !std::ranges::equal(storage.controls, letters, fits)) continue;
    define_storage(cell, storage, letters);
    return cell;
  }
  return std::nullopt;
}

}  // namespace bddstream::circuit
