#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/input.hpp"
#include "libnetwork/netlist.hpp"

namespace bddstream::circuit {

class CellLibrary;

enum class Format { bench, blif, pla, aiger, verilog };

/// Reads "bench", "blif", "pla", "aiger" or "verilog", and throws on anything else.
Format parse_format(std::string_view name);

struct ReadOptions {
  /// Without it, the content decides, and then the file's extension.
  std::optional<Format> format;

  /// The BLIF model or Verilog module to read. Without it, the one that no other uses.
  std::string top;

  /// For the cells that the file uses and does not define.
  std::shared_ptr<const CellLibrary> library = {};

  /// The caller runs the latches in steps. Asynchronous controls then act at once: whatever reads
  /// a flip-flop sees the value that they force, and not the stored one.
  bool is_sequential = false;

  /// The caller compares the circuit with another, latch by latch. Black boxes are then cut out,
  /// as latches are. Otherwise it is an error if an output depends on one.
  bool is_compared = false;

  /// The caller has no way to say that an output is x, so it is an error if an x reaches one.
  bool needs_known_values = false;

  /// Whether clocks and start values matter. Clock gates then become enables, and a clock without a
  /// driver is an error.
  [[nodiscard]] bool models_latches() const { return is_sequential || is_compared; }
};

struct Circuit {
  network::Netlist netlist;

  /// What the user should be told, such as that latches were cut: one line each, file name first.
  std::vector<std::string> notices;

  std::optional<Format> format = {};
};

/// The cells of some Liberty and genlib files.
std::shared_ptr<const CellLibrary> read_libraries(std::span<Input> inputs);

/// Throws Error with the file, the line and the cause.
Circuit read_circuit(Input& input, const ReadOptions& options = {});

/// "-" is standard input.
Circuit read_circuit(const std::string& path, const ReadOptions& options = {});

}  // namespace bddstream::circuit
