#include "libproblem/reach/assembly.hpp"

#include <array>
#include <cassert>

#include "bddstream/error.hpp"
#include "libnetwork/lower.hpp"

namespace bddstream::reach {
namespace {

using network::CutLatch;
using network::Netlist;

// A file that does not say when its latches are clocked, such as AIGER, has no time between edges.
bool can_pulse(std::span<const Source> circuits) {
  bool has_asynchronous = false;
  for (const Source& circuit : circuits) {
    for (const CutLatch& latch : circuit.netlist.latches()) {
      if (latch.trigger == network::Trigger::unstated) return false;
      has_asynchronous |= latch.asynchronous();
    }
  }
  return has_asynchronous;
}

/// Two roots for each output, as output_network() has them, and then each set and each clear.
network::Network outputs_and_controls(Source circuit) {
  const Netlist& netlist = circuit.netlist;
  std::vector<network::NetId> nets = output_and_dont_care_nets(netlist);
  for (const CutLatch& latch : netlist.latches()) {
    for (const auto& control : {latch.set, latch.clear}) {
      if (!control) continue;
      if (control->dont_care) {
        throw Error(circuit.file + ": an x reaches the asynchronous set or reset of " +
                    quote(netlist[latch.state].name) + ", which is not supported");
      }
      nets.push_back(control->net);
    }
  }
  network::Network network = lower(netlist, nets);
  for (std::size_t i = 0; i < netlist.outputs().size(); ++i) {
    if (!netlist.outputs()[i].dont_care) network.roots[2 * i + 1] = Signal::constant(false);
  }
  return network;
}

}  // namespace

Assembly::Assembly(std::span<const Source> circuits, Node variables, Node spare)
    : builder(variables + spare + (can_pulse(circuits) ? 1 : 0)),
      used_variables_(variables),
      has_pulses_(can_pulse(circuits)) {
  for (const Source& circuit : circuits) {
    result_.files += (result_.files.empty() ? "" : " and ") + circuit.file;
  }
  result_.variable_names.resize(builder.network().variables);
  result_.only_clocks.resize(builder.network().variables);
}

std::vector<Signal> Assembly::add(Source circuit, const std::vector<Signal>& images,
                                  const std::string& latch_prefix) {
  const Netlist& netlist = circuit.netlist;
  std::vector<Signal> roots = builder.copy(outputs_and_controls(circuit), images);
  for (std::size_t i = 0; i < netlist.outputs().size(); ++i) {
    if (netlist.outputs()[i].role != network::Role::constraint) continue;
    constraints_.push_back(builder.disjoin(roots[2 * i], roots[2 * i + 1]));
  }
  name_variables(netlist, images, latch_prefix);
  std::size_t control = 2 * netlist.outputs().size();
  const auto take_control = [&] { return asynchronous_controls_.emplace_back(roots[control++]); };
  for (const CutLatch& latch : netlist.latches()) {
    const Signal state = images[latch.state + 1];
    Signal shown = state;
    if (latch.set) shown = builder.disjoin(take_control(), shown);
    if (latch.clear) shown = builder.conjoin(~take_control(), shown);
    const Signal is_unspecified = roots[2 * latch.next + 1];
    registers_.push_back(
        {{state.node(), roots[2 * latch.next], latch.reset}, is_unspecified, shown});
    if (is_unspecified != Signal::constant(false)) result_.unspecified.push_back(state.node());
  }
  return roots;
}

void Assembly::name_variables(const Netlist& netlist, const std::vector<Signal>& images,
                              const std::string& latch_prefix) {
  const std::vector<bool> is_clock = only_clocks(netlist);
  for (network::NetId input = 0; input < netlist.input_count(); ++input) {
    const std::size_t place = images[input + 1].node() - 1;
    if (result_.variable_names[place].empty()) result_.variable_names[place] = netlist[input].name;
    if (is_clock[input]) result_.only_clocks[place] = true;
  }
  const std::vector<std::vector<std::string>> aliases = other_names(netlist);
  for (std::size_t i = 0; i < aliases.size(); ++i) {
    const network::NetId net = netlist.latches()[i].state;
    const Node state = images[net + 1].node();
    const auto add_name = [&](const std::string& name) {
      latch_names_.emplace_back(name, state);
      if (!latch_prefix.empty()) latch_names_.emplace_back(latch_prefix + name, state);
    };
    result_.variable_names[state - 1].insert(0, latch_prefix);
    add_name(netlist[net].name);
    for (const std::string& alias : aliases[i]) add_name(alias);
  }
}

void Assembly::add_property(const std::string& name, Signal fails) {
  result_.property_names.push_back(name);
  properties_.push_back(fails);
}

Node Assembly::new_variable(std::string name) {
  assert(used_variables_ < builder.network().variables);
  result_.variable_names[used_variables_] = std::move(name);
  return ++used_variables_;
}

void Assembly::choose_unspecified_freely() {
  for (auto& [latch, is_unspecified, shown] : registers_) {
    if (is_unspecified == Signal::constant(false)) continue;
    const Signal choice(new_variable(result_.variable_names[latch.state - 1] + ".next"));
    latch.next = builder.choose(is_unspecified, choice, latch.next);
  }
}

// Where both are unspecified, both take the value that the second's logic gives.
void Assembly::follow_partners() {
  for (const auto& [first, second] : partners_) {
    Register& a = registers_[first];
    Register& b = registers_[second];
    a.latch.next = builder.choose(a.is_unspecified, b.latch.next, a.latch.next);
    b.latch.next = builder.choose(b.is_unspecified, a.latch.next, b.latch.next);
  }
}

// A step without an edge changes nothing unless a control acts, so it is allowed only then. The
// logic says so as well as the constraint, because induction ignores the constraint.
void Assembly::add_steps_without_edge() {
  const Signal no_edge(result_.no_edge.emplace(new_variable("no-edge")));
  const Signal any_control = builder.disjoin(asynchronous_controls_);
  constraints_.push_back(builder.disjoin(~no_edge, any_control));
  const Signal holds = builder.conjoin(no_edge, any_control);
  for (auto& [latch, is_unspecified, shown] : registers_) {
    latch.next = builder.choose(holds, shown, latch.next);
    is_unspecified = builder.conjoin(~holds, is_unspecified);
  }
}

// Three-valued simulation in gates: where unknown[n] is false, node n has the same value whatever
// the unspecified next values were.
void Assembly::add_unknown_flags() {
  const Node size = builder.network().size();
  const std::size_t latches = registers_.size();
  std::vector<Signal> unknown(builder.network().first_gate());
  for (const Register& own : registers_) unknown[own.latch.state] = Signal(new_variable({}));
  for (Node node = unknown.size(); node < size; ++node) {
    const auto [a, b, c] = builder.network().gate(node).as_choice();
    const Signal then = unknown[b.node()];
    const Signal otherwise = unknown[c.node()];
    const Signal can_differ = builder.disjoin({then, otherwise, builder.exclusive_or(b, c)});
    unknown.push_back(
        builder.choose(unknown[a.node()], can_differ, builder.choose(a, then, otherwise)));
  }
  for (std::size_t i = 0; i < latches; ++i) {
    const auto [latch, is_unspecified, shown] = registers_[i];
    const Signal next = builder.disjoin(
        {is_unspecified, unknown[is_unspecified.node()], unknown[latch.next.node()]});
    registers_.push_back({{unknown[latch.state].node(), next, false}, {}, {}});
  }
  for (Signal& fails : properties_) fails = builder.conjoin(fails, ~unknown[fails.node()]);
}

void Assembly::apply(const StartOptions& start) {
  Machine& machine = result_.machine;
  VariableNames latches;
  VariableNames inputs;
  if (!start.values.empty()) {
    for (const auto& [name, state] : latch_names_) latches.add(name, state);
  }
  const auto latch_at = latches_by_node(machine);
  for (Node node = 1; !start.sequence.empty() && node <= used_variables_; ++node) {
    if (latch_at[node] != nullptr || node == result_.no_edge) continue;
    inputs.add(result_.variable_names[node - 1], node);
  }
  apply_start_options(start, latches, inputs, machine);
  for (network::Cube& step : machine.start.sequence) {
    if (result_.no_edge) step.push_back({*result_.no_edge, false});
  }
  for (const auto& [first, second] : partners_) {
    const network::Latch& a = machine.latches()[first];
    const network::Latch& b = machine.latches()[second];
    if (!a.reset && !b.reset) machine.start.alike.emplace_back(a.state, b.state);
  }
}

NamedMachine Assembly::finish(const StartOptions& start) && {
  if (has_pulses_) add_steps_without_edge();
  if (tracks_unknowns_) add_unknown_flags();
  std::vector<network::Latch> latches;
  latches.reserve(registers_.size());
  for (const Register& own : registers_) latches.push_back(own.latch);
  const std::array roots{builder.disjoin(properties_), builder.conjoin(constraints_)};
  result_.machine = {builder.finish(roots, latches)};
  result_.properties = builder.finish(properties_);
  apply(start);

  // One circuit's clock may be data to another.
  const auto readers = reader_counts(cut_latches(result_.machine.network));
  for (std::size_t place = 0; place < result_.only_clocks.size(); ++place) {
    if (readers[place + 1] > 0) result_.only_clocks[place] = false;
  }
  return std::move(result_);
}

}  // namespace bddstream::reach
