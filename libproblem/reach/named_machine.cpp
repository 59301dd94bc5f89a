#include "libproblem/reach/named_machine.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "bddstream/context.hpp"
#include "libnetwork/lower.hpp"
#include "libproblem/reach/assembly.hpp"

namespace bddstream::reach {
namespace {

using network::Netlist;
using network::Role;

/// The second circuit's false and inputs. Those without a partner follow the first's `variables`.
std::vector<Signal> images_beside(Node variables, const Netlist& second, Partners inputs) {
  std::vector<Signal> images(second.input_count() + 1);
  for (const auto& [own, partner] : inputs) images[partner + 1] = Signal(own + 1);
  for (Signal& image : std::span(images).subspan(1)) {
    if (image.is_constant()) image = Signal(++variables);
  }
  return images;
}

// Latches are partners by name, and the rest in order if their numbers agree. A wrong guess cannot
// make circuits equivalent, since any pairing only picks among the behaviours that both allow.
void guess_partners(const Netlist& first, const Netlist& second, Assembly& assembly) {
  const std::size_t offset = first.latches().size();
  std::unordered_map<std::string_view, std::size_t> unpaired;
  for (std::size_t i = 0; i < second.latches().size(); ++i) {
    unpaired.emplace(second[second.latches()[i].state].name, offset + i);
  }
  std::vector<std::size_t> first_left;
  for (std::size_t i = 0; i < offset; ++i) {
    if (const auto namesake = unpaired.extract(first[first.latches()[i].state].name)) {
      assembly.pair_latches(i, namesake.mapped());
    } else {
      first_left.push_back(i);
    }
  }
  if (first_left.size() != unpaired.size()) return;
  std::vector<std::size_t> second_left;
  second_left.reserve(unpaired.size());
  for (const auto& [name, place] : unpaired) second_left.push_back(place);
  std::ranges::sort(second_left);
  for (std::size_t i = 0; i < first_left.size(); ++i) {
    assembly.pair_latches(first_left[i], second_left[i]);
  }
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

NamedMachine make_machine(Source circuit, const StartOptions& start) {
  require_one_clock(circuit);
  const Netlist& netlist = circuit.netlist;
  const auto ports = netlist.outputs();
  const auto may_be_unspecified = [&](const network::CutLatch& latch) {
    return ports[latch.next].dont_care.has_value();
  };
  Assembly assembly({&circuit, 1}, netlist.input_count(),
                    std::ranges::count_if(netlist.latches(), may_be_unspecified));
  const auto roots = assembly.add(circuit, network::identity_images(netlist.input_count()), "");
  assembly.choose_unspecified_freely();
  const bool marks_bad = std::ranges::count(ports, Role::bad_state, &network::Port::role) > 0;
  for (std::size_t i = 0; i < ports.size(); ++i) {
    if (ports[i].role != (marks_bad ? Role::bad_state : Role::output)) continue;
    assembly.add_property(ports[i].name, assembly.builder.disjoin(roots[2 * i], roots[2 * i + 1]));
  }
  NamedMachine named = std::move(assembly).finish(start);
  named.checks_outputs = !marks_bad;
  return named;
}

NamedMachine side_by_side(const CircuitPair& pair, const StartOptions& start,
                          Unspecified unspecified) {
  require_one_clock(pair.first, pair.second, pair.inputs);
  const Phase phase("joining the circuits");
  const Netlist& first = pair.first.netlist;
  const Netlist& second = pair.second.netlist;
  const std::size_t latches = first.latches().size() + second.latches().size();
  Assembly assembly(std::array{pair.first, pair.second},
                    first.input_count() + second.input_count() - pair.inputs.size(),
                    unspecified == Unspecified::unknown ? latches : 0);
  const auto a = assembly.add(pair.first, network::identity_images(first.input_count()), "A.");
  const auto b =
      assembly.add(pair.second, images_beside(first.input_count(), second, pair.inputs), "B.");
  guess_partners(first, second, assembly);
  if (unspecified == Unspecified::as_partner) assembly.follow_partners();
  if (unspecified == Unspecified::unknown) assembly.track_unknowns();
  for (const auto& [own, partner] : pair.outputs) {
    assembly.add_property(first.outputs()[own].name,
                          output_difference(assembly.builder, a, own, b, partner));
  }
  return std::move(assembly).finish(start);
}

}  // namespace bddstream::reach
