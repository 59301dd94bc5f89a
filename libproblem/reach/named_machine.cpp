#include "libproblem/reach/named_machine.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "bddstream/context.hpp"
#include "bddstream/error.hpp"
#include "libnetwork/lower.hpp"

namespace bddstream::reach {
namespace {

using network::CutLatch;
using network::Netlist;
using network::Role;
using network::Trigger;

/// When a flip-flop takes its value.
struct ClockEdge {
  std::string latch_name;
  CutLatch latch;

  [[nodiscard]] std::string text() const {
    return quote(latch_name) +
           (latch.trigger == Trigger::falling ? " on the falling" : " on the rising") +
           " edge of " + quote(latch.clock);
  }
};

void require_same_edge(const ClockEdge& a, const ClockEdge& b, const std::string& file) {
  if (a.latch.trigger == b.latch.trigger && a.latch.clock == b.latch.clock) return;
  throw Error(file + ": several clocks are not supported: " + a.text() + ", and " + b.text());
}

/// That of the first latch to state one. Throws unless all others agree.
std::optional<ClockEdge> sole_clock_edge(const Netlist& netlist, const std::string& file) {
  std::optional<ClockEdge> first;
  for (const CutLatch& latch : netlist.latches()) {
    if (latch.trigger == Trigger::unstated) continue;
    const ClockEdge edge{netlist[latch.state].name, latch};
    if (latch.trigger == Trigger::level) {
      throw Error(
          file + ": " + quote(edge.latch_name) +
          " is a transparent latch; only flip-flops on one edge of one clock are supported");
    }
    if (latch.clock_net >= netlist.input_count()) {
      throw Error(file + ": a clock that comes from a gate is not supported: " + edge.text() +
                  "; give the flip-flop an enable instead");
    }
    require_same_edge(first ? *first : first.emplace(edge), edge, file);
  }
  return first;
}

/// Makes one machine of any number of circuits.
class Assembly {
 public:
  explicit Assembly(Node variables) : builder(variables) {
    result_.variable_names.resize(variables);
    result_.only_clocks.resize(variables);
  }

  /// Takes a circuit's latches and constraints, with its node n as images[n]. Returns the two
  /// signals of each output, as output_network() has them.
  std::vector<Signal> add(const Netlist& netlist, const std::vector<Signal>& images,
                          const std::string& latch_prefix) {
    std::vector<Signal> roots =
        builder.copy(with_shapes_recognised(output_network(netlist)), images);
    for (std::size_t i = 0; i < netlist.outputs().size(); ++i) {
      if (netlist.outputs()[i].role == Role::constraint) constraints_.push_back(sure(roots, i));
    }
    const std::vector<bool> is_clock = only_clocks(netlist);
    for (network::NetId input = 0; input < netlist.input_count(); ++input) {
      const std::size_t place = images[input + 1].node() - 1;
      if (result_.variable_names[place].empty())
        result_.variable_names[place] = netlist[input].name;
      if (is_clock[input]) result_.only_clocks[place] = true;
    }
    for (const CutLatch& latch : netlist.latches()) {
      const Node state = images[latch.state + 1].node();
      latches_.push_back({state, sure(roots, latch.next), latch.reset});
      result_.variable_names[state - 1].insert(0, latch_prefix);
      result_.has_asynchronous_latch |= latch.asynchronous();
    }
    return roots;
  }

  /// Where an output is specified and true.
  Signal sure(std::span<const Signal> roots, std::size_t output) {
    return builder.conjoin(roots[2 * output], ~roots[2 * output + 1]);
  }

  void add_property(const std::string& name, Signal fails) {
    result_.property_names.push_back(name);
    properties_.push_back(fails);
  }

  NamedMachine finish() && {
    const std::array roots{builder.disjoin(properties_), builder.conjoin(constraints_)};
    result_.machine = {builder.finish(roots, latches_)};
    result_.properties = builder.finish(properties_);
    // One circuit's clock may be data to another.
    const auto readers = reader_counts(cut_latches(result_.machine.network));
    for (std::size_t place = 0; place < result_.only_clocks.size(); ++place) {
      if (readers[place + 1] > 0) result_.only_clocks[place] = false;
    }
    return std::move(result_);
  }

  network::NetworkBuilder builder;

 private:
  std::vector<Signal> properties_;
  std::vector<Signal> constraints_;
  std::vector<network::Latch> latches_;
  NamedMachine result_;
};

/// The second circuit's false and inputs. Those without a partner follow the first's `variables`.
std::vector<Signal> images_beside(Node variables, const Netlist& second, Partners inputs) {
  std::vector<Signal> images(second.input_count() + 1);
  for (const auto& [own, partner] : inputs) images[partner + 1] = Signal(own + 1);
  for (Signal& image : std::span(images).subspan(1)) {
    if (image.is_constant()) image = Signal(++variables);
  }
  return images;
}

}  // namespace

std::vector<std::size_t> NamedMachine::failing(const network::Pattern& step) const {
  const std::vector<network::Block> values = simulate(properties, step);
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < properties.roots.size(); ++i) {
    if (value_of(properties.roots[i], values).any()) places.push_back(i);
  }
  return places;
}

NamedMachine make_machine(const Netlist& netlist, const std::string& file) {
  sole_clock_edge(netlist, file);
  const Phase phase("simplifying the circuit");
  Assembly assembly(netlist.input_count());
  const auto roots = assembly.add(netlist, network::identity_images(netlist.input_count()), "");
  const auto ports = netlist.outputs();
  const bool marks_bad = std::ranges::count(ports, Role::bad_state, &network::Port::role) > 0;
  for (std::size_t i = 0; i < ports.size(); ++i) {
    if (ports[i].role != (marks_bad ? Role::bad_state : Role::output)) continue;
    assembly.add_property(ports[i].name, assembly.sure(roots, i));
  }
  return std::move(assembly).finish();
}

NamedMachine side_by_side(const Netlist& first, const std::string& first_file,
                          const Netlist& second, const std::string& second_file, Partners inputs,
                          Partners outputs) {
  const std::vector<Signal> images = images_beside(first.input_count(), second, inputs);
  std::optional<ClockEdge> edge = sole_clock_edge(first, first_file);
  if (std::optional<ClockEdge> other = sole_clock_edge(second, second_file); edge && other) {
    // A clock that has no partner is the other circuit's under another name.
    const auto net = other->latch.clock_net;
    const Node clock = net ? images[*net + 1].node() : 0;
    const bool is_paired = clock != 0 && clock <= first.input_count();
    other->latch.clock = is_paired ? first[clock - 1].name : edge->latch.clock;
    edge->latch_name.insert(0, "A.");
    other->latch_name.insert(0, "B.");
    require_same_edge(*edge, *other, first_file + " and " + second_file);
  }

  const Phase phase("joining the circuits");
  Assembly assembly(first.input_count() + second.input_count() - inputs.size());
  const auto a = assembly.add(first, network::identity_images(first.input_count()), "A.");
  const auto b = assembly.add(second, images, "B.");
  for (const auto& [own, partner] : outputs) {
    assembly.add_property(first.outputs()[own].name,
                          output_difference(assembly.builder, a, own, b, partner));
  }
  return std::move(assembly).finish();
}

}  // namespace bddstream::reach
