// A line is observable where turning its value over changes an output. The tests of a stuck-at
// fault are the patterns that make its line observable and give it the other value, so one pass
// through the line's cone serves both of its faults. And if all paths from the line go through one
// net, the pass can end there: the line is observable where it changes that net and that net is
// observable. Only stems whose paths never all meet need a pass to the outputs.

#include "libproblem/check/observability.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "bddstream/stop.hpp"
#include "libproblem/check/propagator.hpp"

namespace bddstream::check {
namespace {

using network::Kind;
using network::NetId;
using sbdd::Bdd;

struct BddLogic {
  using Value = Bdd;

  [[nodiscard]] Bdd constant(bool value) const { return manager.constant(value); }

  // In pairs, so that a wide gate does not rebuild its growing result once for each fanin.
  [[nodiscard]] Bdd gate(const network::Net& net, std::vector<Bdd> values) const {
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (net.fanins[i].negated) values[i] = ~values[i];
    }
    for (std::size_t step = 1; step < values.size(); step *= 2) {
      for (std::size_t i = 0; i + step < values.size(); i += 2 * step) {
        const Bdd other = std::move(values[i + step]);
        values[i] = net.kind == Kind::and_gate  ? values[i] & other
                    : net.kind == Kind::or_gate ? values[i] | other
                                                : values[i] ^ other;
      }
    }
    const Bdd result = values.empty() ? constant(net.kind == Kind::and_gate) : values[0];
    return net.inverted ? ~result : result;
  }

  sbdd::Manager manager;
};

Propagator<BddLogic> build_sound_circuit(const Wiring& wiring, const solve::CountOptions& options) {
  const network::Netlist& netlist = wiring.netlist();
  sbdd::Manager manager(netlist.input_count(),
                        {.node_limit = options.node_limit, .auto_sift = options.sift});
  manager.set_order(options.order);
  std::vector<NetId> all_nets(netlist.size());
  std::iota(all_nets.begin(), all_nets.end(), 0);
  return {wiring, {manager}, solve::build_nets(manager, netlist, all_nets)};
}

/// Walks the tree of dominators from the outputs, so that few observabilities are held at a time.
class ObservabilityWalk {
 public:
  ObservabilityWalk(const Wiring& wiring, std::span<const Fault> faults,
                    const solve::CountOptions& options,
                    const std::function<void(std::size_t, Finding)>& report)
      : wiring_(wiring),
        faults_(faults),
        report_(report),
        root_(wiring.netlist().size()),
        dominators_(wiring.dominators()),
        children_(root_ + 1),
        faults_at_(root_),
        circuit_(build_sound_circuit(wiring, options)) {
    for (std::size_t i = 0; i < faults.size(); ++i) {
      const Line& line = faults[i].line;
      faults_at_[line.place == Line::Place::pin ? line.gate : line.net].push_back(i);
    }
    for (NetId net = 0; net < root_; ++net) {
      if (faults_at_[net].empty() && children_[net].empty()) continue;
      children_[dominators_[net]].push_back(net);
    }
  }

  void run() {
    std::vector<std::pair<NetId, Bdd>> pending;  // With the observability of the net's dominator.
    for (const NetId net : children_[root_]) pending.emplace_back(net, Bdd());
    while (!pending.empty()) {
      throw_if_stop_requested();
      const auto [net, above] = std::move(pending.back());
      pending.pop_back();
      const Bdd observable =
          above.empty() ? at_outputs({net}) : through(dominators_[net], {net}, above);
      for (const std::size_t index : faults_at_[net]) report_tests(index, observable);
      for (const NetId child : children_[net]) pending.emplace_back(child, observable);
    }
  }

 private:
  Bdd at_outputs(const Line& line) {
    const Bdd& value = circuit_.good(line.net);
    const auto is_always_specified = [&](std::uint32_t port) {
      return !wiring_.netlist().outputs()[port].dont_care;
    };
    if (line.place == Line::Place::stem &&
        std::ranges::any_of(wiring_.ports(line.net), is_always_specified)) {
      return value.manager().constant(true);
    }
    return circuit_.detect(line, ~value);
  }

  Bdd through(NetId net, const Line& line, const Bdd& net_observable) {
    const Bdd changed = circuit_.effect_on(net, line, ~circuit_.good(line.net));
    return (changed ^ circuit_.good(net)) & net_observable;
  }

  // `observable` is that of the fault's own stem, or of the gate whose pin it is on.
  void report_tests(std::size_t index, const Bdd& observable) {
    const auto& [line, stuck_at] = faults_[index];
    const Bdd seen = line.place == Line::Place::stem  ? observable
                     : line.place == Line::Place::pin ? through(line.gate, line, observable)
                                                      : at_outputs(line);
    const Bdd& value = circuit_.good(line.net);
    report_(index, Finding::of(stuck_at ? seen - value : seen & value));
  }

  const Wiring& wiring_;
  std::span<const Fault> faults_;
  const std::function<void(std::size_t, Finding)>& report_;
  NetId root_;
  std::vector<NetId> dominators_;
  std::vector<std::vector<NetId>> children_;  // Only those with a fault at or under them.
  std::vector<std::vector<std::size_t>> faults_at_;
  Propagator<BddLogic> circuit_;
};

}  // namespace

void find_tests_in_memory(const Wiring& wiring, std::span<const Fault> faults,
                          const solve::CountOptions& options,
                          const std::function<void(std::size_t, Finding)>& report) {
  ObservabilityWalk(wiring, faults, options, report).run();
}

}  // namespace bddstream::check
