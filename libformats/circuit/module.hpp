#pragma once

// What the readers produce: a circuit as its file states it, in any order and not yet checked.
// Nothing outside this folder needs it.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "libformats/circuit/read.hpp"
#include "libnetwork/name_index.hpp"

namespace bddstream::circuit {

using network::Kind;
using network::Literal;
using network::NameIndex;
using network::Net;
using network::NetId;
using network::Netlist;
using network::Role;
using network::Trigger;

inline constexpr std::uint64_t kMostPorts = 1'000'000;
inline constexpr std::uint64_t kMostNets = 50'000'000;
inline constexpr unsigned kDeepestNesting = 500;
inline constexpr std::size_t kWidestTable = 16;
inline constexpr std::size_t kLargestFile = std::size_t{2} << 30;

/// Cells have no place in the user's file, so their messages take the instance's line.
inline constexpr std::uint64_t kNoLine = 0;

/// A net's place in its Module. Here a Literal holds one of these.
using WireId = NetId;

/// One row of a sum of products: '0', '1' or '-' for each fanin.
using CoverRow = std::string;

/// The rows in which a look-up table has `value`. Its k-th character is its value where the inputs
/// spell k.
std::vector<CoverRow> minterms(std::string_view table, std::size_t width, char value = '1');

/// Gives the bits of a constant expression, lowest first, as computed at some width.
using ConstantExpression = std::function<std::vector<bool>(std::size_t width)>;

/// A BLIF model, a Verilog module, or the whole of a file that has no hierarchy.
struct Module {
  struct Wire {
    std::string name;
    bool hidden = false;               ///< The name is for messages only.
    std::optional<bool> initial = {};  ///< The reset value, if the wire is a latch's state.
    bool is_supply = false;            ///< It is a power or ground pin, or is connected to one.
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
    Role role = Role::output;
  };
  struct Latch {
    WireId next;
    WireId state;
    std::uint64_t line;
    Trigger trigger = Trigger::unstated;
    std::optional<Literal> clock = {};

    /// The asynchronous controls of a flip-flop, which are never both true. `next` includes them.
    std::optional<Literal> set = {};
    std::optional<Literal> clear = {};

    std::optional<WireId> dont_care = {};
    std::string clock_name = {};
    std::string instance = {};
    bool is_cell = false;
  };
  /// The part of a cell whose function is not known.
  struct BlackBox {
    struct Pin {
      std::string name;
      WireId wire;
    };
    std::string cell;
    std::vector<Pin> results = {};
    std::vector<Pin> arguments = {};
    std::string instance = {};
    std::uint64_t line = 0;
  };
  /// A port with its bits, lowest first. An instance may leave either empty: without a name it
  /// connects by position, and without bits it leaves the port open.
  struct Bus {
    std::string name;
    std::vector<WireId> bits;
    bool stretches = false;  ///< A number, whose top bit repeats to fill the port.
    bool narrows = false;    ///< A sum, say, which may be wider than the port.

    /// If there is one, it replaces `bits`, since its value depends on the port's width.
    std::shared_ptr<const ConstantExpression> constant = {};
  };
  /// An instance's value for a parameter, by position if it has no name.
  struct Parameter {
    std::string name;
    std::string bits;  ///< '0', '1' or 'x', lowest first.
    bool is_signed = false;
  };
  struct Instance {
    std::string module;
    std::string name;
    std::vector<Bus> connections;
    std::uint64_t line;
    std::vector<Parameter> parameters = {};
    std::optional<bool> initial = {};  ///< Of the cell's latch.
    bool is_clocked = true;            ///< BLIF can leave the clock of that latch unstated.
    std::string label = {};  ///< What BLIF's .cname calls it. The names of nets do not use this.
  };

  WireId add_wire(std::string wire_name, bool hidden = false);

  /// Adds a gate that drives a new, hidden wire.
  Literal add_helper(Kind kind, std::vector<Literal> fanins, std::uint64_t at_line = kNoLine);

  /// Adds a wire, and a port of that name for it.
  WireId add_pin(const std::string& pin_name);

  WireId add_constant(bool value, std::uint64_t at_line = kNoLine);
  WireId as_wire(Literal value, std::uint64_t at_line = kNoLine);
  void drive(WireId wire, Literal value, std::uint64_t at_line = kNoLine);

  /// A new hidden wire that is `then` where `select` is true.
  WireId add_choice(Literal select, WireId then, WireId otherwise, std::uint64_t at_line = kNoLine);

  /// Records that a flip-flop is forced to `value` while `when` is true, or held if that is its own
  /// state. This control wins over earlier ones. It does not change the next value.
  void add_asynchronous(Latch& latch, Literal when, Literal value);

  /// An assertion, or else an assumption.
  void add_property(bool is_assertion, Literal holds, std::string label, std::uint64_t at_line);

  /// The AND of the fanins that the cube names.
  Literal add_cube(std::span<const WireId> fanins, std::string_view cube, std::uint64_t at_line);

  /// Drives `output` with the OR of the cubes, or with its complement.
  void add_cover(WireId output, std::span<const WireId> fanins, std::span<const CoverRow> cubes,
                 bool inverted, std::uint64_t at_line = kNoLine);

  /// For each wire, whether an input, a gate, a latch or a black box drives it.
  [[nodiscard]] std::vector<bool> driven_wires() const;

  std::string name;
  std::uint64_t line = 1;
  bool black_box = false;
  bool has_port_order = true;  ///< A library does not give it.
  std::vector<Wire> wires;
  std::vector<Terminal> inputs;
  std::vector<Terminal> outputs;
  std::vector<Bus> ports;  ///< What an instance can connect to.
  std::vector<Gate> gates;
  std::vector<Latch> latches;
  std::vector<Instance> instances;
  std::vector<WireId> unknowns;  ///< Driven with 0, but standing for x.
  std::vector<BlackBox> black_boxes;
  std::vector<Terminal> inouts;        ///< The top's become inputs, unless it drives them.
  std::vector<WireId> implied_clocks;  ///< BLIF's clocks need not be inputs.
  std::vector<Terminal> properties;  ///< Assertions as bad states, and assumptions as constraints.
  std::vector<Terminal> exact_operands;  ///< Of === and !==, which would tell an x from a value.

  /// The line of an initial block with assignments that were not read.
  std::optional<std::uint64_t> unread_initial;
};

/// Gives each name its wire, adding the wire at the first mention.
class Scope {
 public:
  explicit Scope(bool hidden = false) : hidden_(hidden) {}
  WireId wire(Module& module, std::string_view name);
  [[nodiscard]] std::optional<WireId> find(const Module& module, std::string_view name) const;

  /// Makes a wire of another scope known here too.
  void share(const Module& module, WireId wire);

 private:
  bool hidden_;
  NameIndex index_;
};

struct Design {
  std::string file;
  std::vector<Module> modules;
  std::vector<std::string> notices = {};

  /// Whether the first of several unused modules is the circuit, as in BLIF.
  bool first_is_top = false;

  /// The instance's module, one of `modules`, with the instance's parameters.
  std::function<Module(const Module::Instance&)> specialise = {};
};

Design parse_aiger(Input& input);
Design parse_bench(Input& input);
Design parse_blif(Input& input);
Design parse_pla(Input& input);
Design parse_verilog(Input& input);

/// The whole of a text file, with every line ended by '\n'.
std::string read_text(Input& input);

/// One of the gates and flip-flops that Yosys uses without defining, such as $_AND_ or $_DFF_P_.
/// Errors give the cause alone.
std::optional<Module> yosys_cell(const Module::Instance& instance);

/// The design's top module, or the one that the options name, with all instances replaced by
/// copies.
Module flatten(Design& design, const ReadOptions& options);

/// Traces the clocks and start values of a flat module's latches to their sources, and models clock
/// gates and asynchronous controls as the options ask.
void resolve_registers(Module& module, const ReadOptions& options);

/// Checks a flat module, cuts its latches and sorts its gates.
Circuit elaborate(Module module, const std::string& file, const ReadOptions& options);

}  // namespace bddstream::circuit
