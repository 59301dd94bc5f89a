#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace bddstream::network {

/// A net's place in its Netlist.
using NetId = std::uint32_t;

/// A net or its complement, as a gate reads it.
struct Literal {
  NetId net = 0;
  bool negated = false;

  Literal operator~() const { return {net, !negated}; }
  bool operator==(const Literal&) const = default;
};

/// Gates take any number of fanins. With one they are buffers. With none, and_gate is true and the
/// other two are false.
enum class Kind : std::uint8_t { input, and_gate, or_gate, xor_gate };

/// An input, or a gate together with the net that it drives.
struct Net {
  Kind kind = Kind::input;

  /// Makes a NAND, NOR, XNOR or NOT.
  bool inverted = false;

  /// Earlier nets. The same net may occur twice.
  std::vector<Literal> fanins;

  /// Any text, unique in a netlist that was read from a file. A net without a name is not a net of
  /// the source: it is part of a larger gate (a cube of a cover, say) or of the don't-care logic.
  std::string name;
};

/// All but the first and the last are AIGER's. `liveness` is a literal of a justice property.
enum class Role : std::uint8_t { output, bad_state, constraint, liveness, fairness, next_state };

/// A net whose value may be unspecified.
struct Value {
  NetId net = 0;
  std::optional<NetId> dont_care = {};  ///< Where this net is true, `net` says nothing.
};

struct Port {
  /// Unique among the outputs. It may differ from the name of the net.
  std::string name;

  /// Any net: an input too, or the net of another output.
  NetId net = 0;

  /// Where this net is true, the output may have either value, whatever `net` says.
  std::optional<NetId> dont_care;

  Role role = Role::output;
};

/// When a latch takes its next value. The enable of a `level` latch is part of that value.
enum class Trigger : std::uint8_t { unstated, rising, falling, level };

/// A latch or flip-flop. Its enable, set, reset and load are all part of its next value.
struct CutLatch {
  NetId state = 0;            ///< An input.
  std::size_t next = 0;       ///< A place in the outputs.
  std::optional<bool> reset;  ///< The start value. Without it, the latch starts at either value.
  Trigger trigger = Trigger::unstated;

  /// The name of the clock, traced back through buffers and inverters. It is empty if the file
  /// names none.
  std::string clock = {};

  /// That net: an input, or a gate if the clock is gated or tied off. There is none if the file
  /// names no clock or does not drive it.
  std::optional<NetId> clock_net = {};

  /// Where a flip-flop is forced to 1 and to 0 without waiting for an edge. They are never both
  /// true. An asynchronous load sets or clears, according to its data.
  std::optional<Value> set = {};
  std::optional<Value> clear = {};

  /// The path of the instance that holds it, which outlasts a renaming of nets. It may be empty.
  std::string instance = {};

  /// Whether it is a cell, of a library or of Yosys, for which files often cannot give a start
  /// value.
  bool is_cell = false;

  [[nodiscard]] bool asynchronous() const { return set || clear; }
};

/// An instance of a cell whose function is not known. It is cut out of the netlist: what it drives
/// are inputs, and what it reads are outputs, all named INSTANCE/PIN.
struct BlackBox {
  std::string instance;
  std::string cell;               ///< With its parameters.
  std::vector<std::string> pins;  ///< The names of the results, and then those of the arguments.
  std::vector<NetId> results;
  std::vector<std::size_t> arguments;  ///< Places in the outputs.
};

/// A circuit as its source has it, with names and wide gates: for messages, fault lists, and the
/// orders that follow its shape. Functions are computed from the Network that lower() makes of it.
///
/// It is cut at its latches. Nets 0 to input_count() - 1 are the inputs, and every gate comes
/// after its fanins. Inputs and outputs are in the order of the source, with the latches' last.
class Netlist {
 public:
  void reserve(std::size_t nets) { nets_.reserve(nets); }

  /// All inputs come before the first gate.
  NetId add_input(std::string name);
  NetId add(Net gate);
  NetId add_gate(Kind kind, std::vector<Literal> fanins, std::string name = {});
  NetId add_constant(bool value, std::string name = {});
  void add_output(std::string name, NetId net, std::optional<NetId> dont_care = {},
                  Role role = Role::output);

  /// Ties an input to an output, which gets the role next_state.
  void add_latch(CutLatch latch);
  void add_black_box(BlackBox box) { black_boxes_.push_back(std::move(box)); }
  void mark_supply(NetId input) { supplies_.push_back(input); }
  void mark_unknown(NetId constant) { unknowns_.push_back(constant); }

  [[nodiscard]] NetId size() const { return static_cast<NetId>(nets_.size()); }
  [[nodiscard]] NetId input_count() const { return input_count_; }
  [[nodiscard]] const Net& operator[](NetId net) const { return nets_[net]; }
  [[nodiscard]] std::span<const Net> nets() const { return nets_; }
  [[nodiscard]] std::span<const Net> inputs() const { return nets().first(input_count_); }
  [[nodiscard]] std::span<const Net> gates() const { return nets().subspan(input_count_); }
  [[nodiscard]] std::span<const Port> outputs() const { return outputs_; }
  [[nodiscard]] std::span<const CutLatch> latches() const { return latches_; }
  [[nodiscard]] std::span<const BlackBox> black_boxes() const { return black_boxes_; }

  /// The inputs that feed no logic, and are there for the cells' power and ground pins.
  [[nodiscard]] std::span<const NetId> supplies() const { return supplies_; }

  /// The constants that stand for x. The don't cares of the ports tell where they matter.
  [[nodiscard]] std::span<const NetId> unknowns() const { return unknowns_; }

 private:
  std::vector<Net> nets_;
  std::vector<Port> outputs_;
  std::vector<CutLatch> latches_;
  std::vector<BlackBox> black_boxes_;
  std::vector<NetId> supplies_;
  std::vector<NetId> unknowns_;
  NetId input_count_ = 0;
};

std::vector<std::string> input_names(const Netlist& netlist);

/// Two nets for each output: its own, and its don't cares or else its own again.
std::vector<NetId> output_and_dont_care_nets(const Netlist& netlist);

/// For each net, whether it is one of `roots` or feeds one.
std::vector<bool> fanin_cone(const Netlist& netlist, std::span<const NetId> roots);

/// For each net, whether it is one of `sources` or one of them feeds it.
std::vector<bool> fanout_cone(const Netlist& netlist, std::span<const NetId> sources);

/// For each net, whether it clocks a latch and feeds no output.
std::vector<bool> clock_tree(const Netlist& netlist);

/// The same for the inputs alone.
std::vector<bool> only_clocks(const Netlist& netlist);

/// For each latch, what another file may call it: the nets that are plain copies of its state, and
/// the words of its name, since Yosys lists all of a latch's names in its AIGER symbol.
/// With `complemented` it gives the nets that are copies of the state's complement instead.
std::vector<std::vector<std::string>> other_names(const Netlist& netlist,
                                                  bool complemented = false);

}  // namespace bddstream::network
