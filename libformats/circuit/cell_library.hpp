#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "libformats/circuit/module.hpp"

namespace bddstream::circuit {

inline constexpr std::size_t kMostCells = 1'000'000;

/// A cell as its library states it. Functions stay text until a circuit uses the cell, so that what
/// is wrong or unsupported in one cell does not cost the others.
struct LibraryCell {
  /// A flip-flop or a latch. A function that the library does not give is empty.
  struct Storage {
    std::string state;       ///< What the pins' functions call it.
    std::string complement;  ///< And its complement, if anything.
    bool on_edge = true;
    std::string next = {};
    std::string clock = {};  ///< Or the enable.
    std::string clear = {};
    std::string preset = {};
    std::string both = {};  ///< Under clear and preset at once: L, H, N (holds), T (toggles) or X.
    std::string complement_both = {};      ///< The same for the complement.
    std::optional<std::size_t> bank = {};  ///< The number of bits of a multi-bit cell.
    bool operator==(const Storage&) const = default;
  };

  struct Pin {
    enum class Use : std::uint8_t { input, output, inout, internal, supply };

    std::string function = {};
    Use use = Use::input;
    std::size_t bit = 0;  ///< Its place in its bus or bundle.
    bool operator==(const Pin&) const = default;
  };

  /// A bus or a bundle. In a function its name stands for the member of the bit at hand.
  struct Group {
    std::vector<std::string> members = {};  ///< Those of a bus by rising index.
    bool lowest_first = true;  ///< Whether the first member is the port's least significant bit.
    bool operator==(const Group&) const = default;
  };

  std::string file;
  std::uint64_t line = 0;
  std::map<std::string, Pin> pins = {};
  std::map<std::string, Group> groups = {};
  std::vector<Storage> storage = {};
  std::string unsupported = {};   ///< Completes "the cell ...".
  bool xor_binds_tighter = true;  ///< Than AND. It does in Liberty, and not in genlib.
};

/// The port of a cell's clock or enable, for BLIF's .mlatch, which does not name it.
inline constexpr const char* kControlPort = "the control";

class CellLibrary {
 public:
  /// Adds the cells of a Liberty or genlib file. Throws Error with the file, the line and the
  /// cause.
  void read(Input& input);

  /// Throws if the cell is there and cannot be used.
  [[nodiscard]] std::optional<Module> find(const std::string& name) const;

  [[nodiscard]] const std::map<std::string, LibraryCell>& cells() const { return cells_; }

 private:
  std::map<std::string, LibraryCell> cells_;
};

using LibraryCells = std::multimap<std::string, LibraryCell>;

LibraryCells parse_liberty(Input& input);
LibraryCells parse_genlib(Input& input);

/// The transparent latch that a Liberty statetable describes, as it does in a clock-gating cell.
/// Nothing if the table describes anything else.
std::optional<LibraryCell::Storage> latch_of_state_table(std::string_view inputs,
                                                         std::string_view nodes,
                                                         std::string_view table);

/// The names in a cell's function.
std::vector<std::string> names_in_function(std::string_view function);

}  // namespace bddstream::circuit
