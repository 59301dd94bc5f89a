#include "libproblem/check/miter.hpp"

#include <span>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "bddstream/error.hpp"

namespace bddstream::check {
namespace {

using network::Kind;
using network::Literal;
using network::NetId;
using network::Netlist;
using network::Port;

using PortNames = std::vector<std::string_view>;

PortNames input_names(const Netlist& netlist) {
  PortNames names;
  for (NetId input = 0; input < netlist.input_count(); ++input)
    names.push_back(netlist[input].name);
  return names;
}

PortNames output_names(const Netlist& netlist) {
  PortNames names;
  for (const Port& port : netlist.outputs()) names.push_back(port.name);
  return names;
}

/// Pairs ports, and gathers all that are left over into one message.
class PortMatcher {
 public:
  PortMatcher(const MiterSide& first, const MiterSide& second, Matching matching)
      : files_{first.file, second.file}, matching_(matching) {}

  /// For each port of the first circuit, the position of its partner.
  std::vector<std::size_t> match(const std::string& ports, const PortNames& first,
                                 const PortNames& second) {
    counts_agree_ = counts_agree_ && first.size() == second.size();
    std::vector<std::size_t> partners =
        find_partners(first, second, ports + " only in " + files_[0]);
    find_partners(second, first, ports + " only in " + files_[1]);
    return partners;
  }

  void throw_if_mismatched() const {
    if (left_over_.empty()) return;
    throw Error(files_[0] + " and " + files_[1] + ": the ports do not match by " +
                (matching_ == Matching::by_name ? "name" : "position") + left_over_ +
                (counts_agree_ ? "; the numbers of ports agree, so --by-position may help" : ""));
  }

 private:
  std::vector<std::size_t> find_partners(const PortNames& own, const PortNames& other,
                                         const std::string& heading) {
    constexpr std::size_t kMostListed = 100;
    std::unordered_map<std::string_view, std::size_t> positions;
    for (std::size_t i = 0; i < other.size(); ++i) positions.emplace(other[i], i);

    std::vector<std::size_t> partners;
    std::size_t missing = 0;
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (matching_ == Matching::by_position ? i < other.size() : positions.contains(own[i])) {
        partners.push_back(matching_ == Matching::by_position ? i : positions[own[i]]);
      } else if (++missing <= kMostListed) {
        left_over_ += (missing == 1 ? "; " + heading + ": " : ", ") + quote(own[i]);
      }
    }
    if (missing > kMostListed)
      left_over_ += " and " + std::to_string(missing - kMostListed) + " more";
    return partners;
  }

  std::array<std::string, 2> files_;
  Matching matching_;
  std::string left_over_;
  bool counts_agree_ = true;
};

/// Copies the gates of `source`, whose input i is the net copies[i], and returns its outputs.
std::vector<Port> copy_gates(const Netlist& source, std::vector<NetId> copies, Netlist& target) {
  for (network::Net gate : source.nets().subspan(source.input_count())) {
    for (Literal& fanin : gate.fanins) fanin.net = copies[fanin.net];
    gate.name.clear();
    copies.push_back(target.add(std::move(gate)));
  }
  std::vector<Port> outputs(source.outputs().begin(), source.outputs().end());
  for (Port& port : outputs) {
    port.net = copies[port.net];
    if (port.dont_care) port.dont_care = copies[*port.dont_care];
  }
  return outputs;
}

NetId add_difference(Netlist& netlist, const std::array<Port, 2>& pair) {
  const NetId unequal = netlist.add_gate(Kind::xor_gate, {{pair[0].net}, {pair[1].net}});
  std::vector<Literal> conditions{{unequal}};
  for (const Port& port : pair) {
    if (port.dont_care) conditions.push_back({*port.dont_care, true});
  }
  return conditions.size() == 1 ? unequal : netlist.add_gate(Kind::and_gate, std::move(conditions));
}

}  // namespace

Miter make_miter(const MiterSide& first, const MiterSide& second, Matching matching) {
  PortMatcher matcher(first, second, matching);
  const auto input_partners =
      matcher.match("inputs", input_names(first.netlist), input_names(second.netlist));
  const auto output_partners =
      matcher.match("outputs", output_names(first.netlist), output_names(second.netlist));
  matcher.throw_if_mismatched();

  Miter miter;
  std::vector<NetId> first_inputs;
  std::vector<NetId> second_inputs(input_partners.size());
  for (NetId input = 0; input < input_partners.size(); ++input) {
    first_inputs.push_back(miter.netlist.add_input(first.netlist[input].name));
    second_inputs[input_partners[input]] = input;
  }
  const auto first_outputs = copy_gates(first.netlist, std::move(first_inputs), miter.netlist);
  const auto second_outputs = copy_gates(second.netlist, std::move(second_inputs), miter.netlist);

  std::vector<Literal> differences;
  for (std::size_t i = 0; i < first_outputs.size(); ++i) {
    miter.pairs.push_back({first_outputs[i], second_outputs[output_partners[i]]});
    differences.push_back({add_difference(miter.netlist, miter.pairs.back())});
    miter.netlist.add_output(first_outputs[i].name, differences.back().net);
  }
  miter.any_difference = miter.netlist.add_gate(Kind::or_gate, std::move(differences));
  return miter;
}

}  // namespace bddstream::check
