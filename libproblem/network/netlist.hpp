#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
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

struct Port {
  /// Unique among the outputs. It may differ from the name of the net.
  std::string name;

  /// Any net: an input too, or the net of another output.
  NetId net = 0;

  /// Where this net is true, the output may have either value, whatever `net` says.
  std::optional<NetId> dont_care;
};

/// A combinational circuit. Nets 0 to input_count() - 1 are the inputs, and every gate comes after
/// its fanins. Inputs and outputs are in the order of the source.
class Netlist {
 public:
  /// All inputs come before the first gate.
  NetId add_input(std::string name);
  NetId add(Net gate);
  NetId add_gate(Kind kind, std::vector<Literal> fanins, std::string name = {});
  NetId add_inverted_gate(Kind kind, std::vector<Literal> fanins, std::string name = {});
  NetId add_constant(bool value, std::string name = {});
  void add_output(std::string name, NetId net, std::optional<NetId> dont_care = {});

  [[nodiscard]] NetId size() const { return static_cast<NetId>(nets_.size()); }
  [[nodiscard]] NetId input_count() const { return input_count_; }
  [[nodiscard]] const Net& operator[](NetId net) const { return nets_[net]; }
  [[nodiscard]] std::span<const Net> nets() const { return nets_; }
  [[nodiscard]] std::span<const Port> outputs() const { return outputs_; }

 private:
  std::vector<Net> nets_;
  std::vector<Port> outputs_;
  NetId input_count_ = 0;
};

/// For each net, whether it is one of `roots` or feeds one.
std::vector<bool> fanin_cone(const Netlist& netlist, std::span<const NetId> roots);

}  // namespace bddstream::network
