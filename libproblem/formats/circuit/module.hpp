#pragma once

// What the readers produce: a circuit as its file states it, in any order and not yet checked.
// Nothing outside this folder needs it.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "libproblem/formats/circuit/read.hpp"

namespace bddstream::circuit {

using network::Kind;
using network::Literal;
using network::Net;
using network::NetId;
using network::Netlist;

inline constexpr std::uint64_t kMostPorts = 1'000'000;
inline constexpr std::uint64_t kMostNets = 50'000'000;
inline constexpr std::size_t kLargestFile = std::size_t{2} << 30;

/// A net's place in its Module. Here a Literal holds one of these.
using WireId = NetId;

/// One row of a sum of products: '0', '1' or '-' for each fanin.
using CoverRow = std::string;

/// A BLIF model, a Verilog module, or the whole of a file that has no hierarchy.
struct Module {
  struct Wire {
    std::string name;
    bool hidden = false;  ///< The name is for messages only.
  };
  struct Gate {
    WireId output;
    Kind kind;
    bool inverted;
    std::vector<Literal> fanins;
    std::uint64_t line;
  };
  struct Terminal {
    WireId signal;
    std::uint64_t line;
    std::string name = {};  ///< If it is not the signal's.
    std::optional<WireId> dont_care = {};
  };
  struct Latch {
    WireId next;
    WireId state;
    std::uint64_t line;
  };
  /// A port with its bits, lowest first. An instance may leave either empty: without a name it
  /// connects by position, and without bits it leaves the port open.
  struct Bus {
    std::string name;
    std::vector<WireId> bits;
  };
  struct Instance {
    std::string module;
    std::string name;
    std::vector<Bus> connections;
    std::uint64_t line;
  };

  WireId add_wire(std::string wire_name, bool hidden = false);

  /// Adds a gate that drives a new, hidden wire.
  Literal add_helper(Kind kind, std::vector<Literal> fanins, std::uint64_t at_line);

  /// The AND of the fanins that the cube names.
  Literal add_cube(std::span<const WireId> fanins, std::string_view cube, std::uint64_t at_line);

  /// Drives `output` with the OR of the cubes, or with its complement.
  void add_cover(WireId output, std::span<const WireId> fanins, std::span<const CoverRow> cubes,
                 bool inverted, std::uint64_t at_line);

  std::string name;
  std::uint64_t line = 1;
  bool black_box = false;
  std::vector<Wire> wires;
  std::vector<Terminal> inputs;
  std::vector<Terminal> outputs;
  std::vector<Bus> ports;  ///< What an instance can connect to.
  std::vector<Gate> gates;
  std::vector<Latch> latches;
  std::vector<Instance> instances;
};

/// Gives each name its wire, adding the wire at the first mention.
class Scope {
 public:
  explicit Scope(bool hidden = false) : hidden_(hidden) {}
  WireId wire(Module& module, std::string_view name);
  [[nodiscard]] std::optional<WireId> find(const std::string& name) const;
  void bind(const std::string& name, WireId signal) { signals_.emplace(name, signal); }

 private:
  bool hidden_;
  std::unordered_map<std::string, WireId> signals_;
};

struct Design {
  std::string file;
  std::vector<Module> modules;
  std::vector<std::string> notices = {};

  /// Whether the first of several unused modules is the circuit, as in BLIF.
  bool first_is_top = false;
};

Design parse_aiger(Input& input);
Design parse_bench(Input& input);
Design parse_blif(Input& input);
Design parse_pla(Input& input);
Design parse_verilog(Input& input);

/// The whole of a text file, with every line ended by '\n'.
std::string read_text(Input& input);

/// One of the gates and flip-flops that Yosys uses without defining, such as $_AND_ or $_DFF_P_.
std::optional<Module> yosys_cell(std::string_view name);

/// The design's top module, or the one that `top` names, with all instances replaced by copies.
Module flatten(Design& design, const std::string& top);

/// Checks a module that has no instances, cuts its latches and sorts its gates.
Circuit elaborate(Module module, const std::string& file);

}  // namespace bddstream::circuit
