#include "libproblem/equivalence/miter.hpp"

#include <array>

#include "bddstream/context.hpp"
#include "bddstream/detail/parallel.hpp"
#include "libnetwork/lower.hpp"

namespace bddstream::equivalence {
namespace {

using network::Network;
using network::Signal;

// Shapes are recognised only now: gates that the circuits share then get one shape, and outputs
// that they share need none.
Network join(const std::array<Network, 2>& sides, const PortPairs& pairs) {
  network::NetworkBuilder builder(sides[0].variables);
  std::vector<Signal> second_inputs(sides[1].first_gate());
  for (const auto& [a, b] : pairs.inputs) second_inputs[b + 1] = Signal(a + 1);
  const auto first = builder.copy(sides[0]);
  const auto second = builder.copy(sides[1], second_inputs);

  std::vector<Signal> roots;
  for (const auto& [a, b] : pairs.outputs) {
    roots.push_back(output_difference(builder, first, a, second, b));
  }
  for (std::size_t i = 0; i < pairs.outputs.size(); ++i) {
    roots.push_back(roots[i] == Signal::constant(false) ? roots[i]
                                                        : first[2 * pairs.outputs[i].first]);
  }
  return with_shapes_recognised(builder.finish(roots));
}

}  // namespace

Miter make_miter(const Side& first, const Side& second, Matching matching, unsigned jobs) {
  const Phase phase("joining the circuits");
  const PortPairs pairs = match_ports(first, second, matching, Latches::paired);
  std::array<Network, 2> sides;
  detail::for_each_in_parallel(2, jobs, [&](std::size_t side) {
    sides[side] = output_network((side == 0 ? first : second).netlist);
  });

  Miter miter;
  miter.network = join(sides, pairs);
  miter.input_names = input_names(first.netlist);
  for (const auto& [a, b] : pairs.outputs) {
    miter.output_names.emplace_back(first.netlist.outputs()[a].name,
                                    second.netlist.outputs()[b].name);
  }
  miter.has_latches = !first.netlist.latches().empty() || !second.netlist.latches().empty();
  miter.latch_differences = compare_latches(first.netlist, second.netlist, pairs);
  return miter;
}

}  // namespace bddstream::equivalence
