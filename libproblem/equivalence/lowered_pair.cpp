#include "libproblem/equivalence/lowered_pair.hpp"

#include <optional>
#include <vector>

#include "bddstream/detail/parallel.hpp"
#include "libnetwork/lower.hpp"

namespace bddstream::equivalence {

LoweredPair::LoweredPair(const Side& first, const Side& second, unsigned jobs)
    : sides{&first, &second} {
  detail::for_each_in_parallel(2, jobs, [&](std::size_t side) {
    const auto latches = netlist(side).latches();
    std::vector<std::optional<network::Value>> controls;
    for (const network::CutLatch& latch : latches) {
      const auto clock =
          latch.clock_net ? std::optional(network::Value{*latch.clock_net}) : std::nullopt;
      controls.insert(controls.end(), {clock, latch.set, latch.clear});
    }
    networks[side] = output_network(netlist(side), controls);
    for (std::size_t i = 0; i < latches.size(); ++i) {
      network::Signal& clock = networks[side].roots[2 * place(side, i, Control::clock)];
      clock = clock ^ (latches[i].trigger == network::Trigger::falling);
    }
  });
}

}  // namespace bddstream::equivalence
