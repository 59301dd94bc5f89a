#include "libproblem/equivalence/merge_halves.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>
#include <span>
#include <utility>

#include "bddstream/detail/parallel.hpp"
#include "libproblem/equivalence/tuning.hpp"

namespace bddstream::equivalence {
namespace {

using network::Network;
using network::Signal;

// Gates lie in the order in which the roots need them, so the first half of the gates is the cone
// of the roots among them.
std::optional<std::array<Network, 2>> halves_of(const Network& network) {
  const std::size_t gates = network.gates.size();
  const std::span<const Signal> roots = network.roots;
  const std::size_t cut =
      std::ranges::find_if(
          roots, [&](Signal root) { return root.node() > network.variables + gates / 2; }) -
      roots.begin();
  if (gates < tuning::kGatesToHalve || cut == 0) return std::nullopt;
  Network last = cofactor(network, roots.subspan(cut));
  if (100 * last.gates.size() > tuning::kPercentInHalf * gates) return std::nullopt;
  return std::array{cofactor(network, roots.first(cut)), std::move(last)};
}

}  // namespace

sat::Merged merge_halves(const Network& network, std::uint64_t conflicts,
                         network::Counterexamples& counterexamples, unsigned jobs) {
  assert(network.latches.empty());
  const auto halves = halves_of(network);
  if (!halves) return sat::merge_equal_nets(network, conflicts, counterexamples);

  const std::size_t known = counterexamples.size();
  network::Counterexamples others = counterexamples;
  std::array<sat::Merged, 2> merged;
  detail::for_each_in_parallel(2, jobs, [&](std::size_t half) {
    merged[half] =
        sat::merge_equal_nets((*halves)[half], conflicts, half == 0 ? counterexamples : others);
  });
  for (auto& round : std::span(others).subspan(known)) counterexamples.push_back(std::move(round));

  network::NetworkBuilder builder(network.variables);
  std::vector<Signal> roots;
  for (const sat::Merged& half : merged) {
    const auto own = builder.copy(half.network);
    roots.insert(roots.end(), own.begin(), own.end());
  }
  return {builder.finish(roots), merged[0].unfinished + merged[1].unfinished};
}

}  // namespace bddstream::equivalence
