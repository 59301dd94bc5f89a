#include "libproblem/reach/side_by_side.hpp"

#include <string>
#include <vector>

namespace bddstream::reach {
namespace {

using network::Kind;
using network::NetId;
using network::Netlist;
using network::Port;
using network::Role;

/// One circuit on its way into the pair.
class Half {
 public:
  Half(const Netlist& source, Netlist& pair, std::string prefix)
      : source_(source),
        pair_(pair),
        prefix_(std::move(prefix)),
        copies_(source.input_count(), kNone) {}

  void share_input(NetId input, const Half& other, NetId partner) {
    copies_[input] = other.copies_[partner];
  }

  void add_inputs() {
    first_own_input_ = pair_.input_count();
    for (const auto& latch : source_.latches()) {
      copies_[latch.state] = pair_.add_input(prefix_ + source_[latch.state].name);
    }
    for (NetId input = 0; input < copies_.size(); ++input) {
      if (copies_[input] == kNone) copies_[input] = pair_.add_input(source_[input].name);
    }
  }

  void add_logic() {
    for (const auto& latch : pair_.latches()) {
      if (!latch.clock.empty()) first_clock_ = latch.clock;
    }
    for (network::Net gate : source_.nets().subspan(source_.input_count())) {
      for (network::Literal& fanin : gate.fanins) fanin.net = copies_[fanin.net];
      gate.name.clear();
      copies_.push_back(pair_.add(std::move(gate)));
    }
    for (const Port& port : source_.outputs()) {
      if (port.role == Role::constraint) add_output(port);
    }
    for (network::CutLatch latch : source_.latches()) {
      latch.state = copies_[latch.state];
      latch.next = add_output(source_.outputs()[latch.next]);
      if (latch.clock_net) latch.clock_net = copies_[*latch.clock_net];
      latch.clock = clock_name(latch);
      pair_.add_latch(std::move(latch));
    }
  }

  /// Adds the output's net to `values`, and that it is specified to `conditions`.
  void read_output(std::size_t output, std::vector<network::Literal>& values,
                   std::vector<network::Literal>& conditions) const {
    const Port& port = source_.outputs()[output];
    values.push_back({copies_[port.net]});
    if (port.dont_care) conditions.push_back({copies_[*port.dont_care], true});
  }

 private:
  static constexpr NetId kNone = UINT32_MAX;

  /// A clock that has no partner is the other circuit's under another name.
  [[nodiscard]] std::string clock_name(const network::CutLatch& latch) const {
    if (latch.clock_net && *latch.clock_net < first_own_input_) return pair_[*latch.clock_net].name;
    return first_clock_.empty() ? latch.clock : first_clock_;
  }

  std::size_t add_output(const Port& port) {
    std::optional<NetId> dont_care;
    if (port.dont_care) dont_care = copies_[*port.dont_care];
    pair_.add_output(prefix_ + port.name, copies_[port.net], dont_care, port.role);
    return pair_.outputs().size() - 1;
  }

  const Netlist& source_;
  Netlist& pair_;
  std::string prefix_;
  std::vector<NetId> copies_;
  NetId first_own_input_ = 0;
  std::string first_clock_;  // Of the circuit that came before.
};

}  // namespace

Netlist side_by_side(const Netlist& first, const Netlist& second, Partners inputs,
                     Partners outputs) {
  Netlist pair;
  Half a(first, pair, "A.");
  Half b(second, pair, "B.");
  a.add_inputs();
  for (const auto& [own, partner] : inputs) b.share_input(partner, a, own);
  b.add_inputs();
  a.add_logic();
  b.add_logic();
  for (const auto& [own, partner] : outputs) {
    std::vector<network::Literal> values;
    std::vector<network::Literal> conditions;
    a.read_output(own, values, conditions);
    b.read_output(partner, values, conditions);
    conditions.push_back({pair.add_gate(Kind::xor_gate, std::move(values))});
    pair.add_output(first.outputs()[own].name, pair.add_gate(Kind::and_gate, std::move(conditions)),
                    std::nullopt, Role::bad_state);
  }
  return pair;
}

}  // namespace bddstream::reach
