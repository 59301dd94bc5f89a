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
    bool operator==(const Storage&) const = default;
  };

  std::string file;
  std::uint64_t line = 0;
  std::map<std::string, std::string> pins = {};  ///< Each with its function, if it has one.
  std::vector<Storage> storage = {};
  std::string unsupported = {};  ///< Completes "the cell ...".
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

/// The names in a cell's function.
std::vector<std::string> names_in_function(std::string_view function);

}  // namespace bddstream::circuit
