#include "libproblem/equivalence/pairing.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "bddstream/context.hpp"
#include "libproblem/equivalence/latch_classes.hpp"
#include "libproblem/equivalence/latch_names.hpp"

namespace bddstream::equivalence {
namespace {

/// How many differences simulation shows.
std::size_t evident_differences(const Miter& miter) {
  const auto is_equal = [](network::Signal root) {
    return root == network::Signal::constant(false);
  };
  if (std::ranges::all_of(miter.network.roots, is_equal)) return miter.latches.differences.size();
  std::vector<bool> differs(miter.outputs());
  simulate_rounds(miter.network, {}, [&](std::span<const network::Block> values) {
    for (std::size_t i = 0; i < differs.size(); ++i) {
      if (value_of(miter.difference(i), values).any()) differs[i] = true;
    }
  });
  return std::ranges::count(differs, true) + miter.latches.differences.size();
}

/// Tries pairings of the latches of two circuits that have equally many.
class PairingSearch {
 public:
  PairingSearch(const LoweredPair& circuits, const EquivalenceOptions& options)
      : circuits_(circuits),
        first_(*circuits.sides[0]),
        second_(*circuits.sides[1]),
        ports_(match_ports(first_, second_, Matching::by_name, Latches::apart)) {
    options_.counting = options.counting;
    options_.scope = EquivalenceOptions::Scope::quick;
    options_.jobs = options.jobs;
  }

  /// The miter of the first pairing that is not refuted. If all are, that of the pairing by names
  /// with the fewest differences, since a report on it is the likeliest to show the cause.
  std::optional<Miter> run(const std::vector<LatchPair>& by_nets) {
    if (extend(by_nets)) return std::move(best_);
    const auto by_instances = pair_by_names(first_.netlist, second_.netlist, NamesFirst::instances);
    if (by_instances != by_nets && extend(by_instances)) return std::move(best_);
    if (by_nets.empty()) return std::move(best_);
    is_named_ = false;
    extend({});
    return std::move(best_);
  }

 private:
  bool extend(const std::vector<LatchPair>& known) {
    if (known.size() == first_.netlist.latches().size()) return attempt(known, is_named_);
    const Phase phase("pairing latches");
    return std::ranges::any_of(std::array{false, true}, [&](bool second_start) {
      const auto found = pair_by_behaviour(circuits_, ports_, known, second_start);
      return found && attempt(found->pairs, found->is_unique && (is_named_ || !best_));
    });
  }

  /// Whether the search ends with this pairing. A mere guess is not worth a report if it is
  /// refuted.
  bool attempt(const std::vector<LatchPair>& pairs, bool is_worth_reporting) {
    if (std::ranges::count(tried_, pairs) > 0) return false;
    tried_.push_back(pairs);
    Miter miter =
        join(circuits_, match_ports(first_, second_, Matching::by_name, Latches::paired, pairs));
    const std::size_t differences = evident_differences(miter);
    const bool is_refuted = differences > 0 || refute(miter);
    if (!is_refuted || (is_worth_reporting && (!best_ || differences < fewest_))) {
      best_ = std::move(miter);
      fewest_ = differences;
    }
    return !is_refuted;
  }

  /// Whether a proof finds a difference. What it finds equal need not be proved again.
  bool refute(Miter& miter) const {
    const Comparison comparison = compare(miter, options_);
    std::vector<network::Signal>& roots = miter.network.roots;
    for (const Difference& difference : comparison.outputs) {
      if (difference.is_empty())
        roots[difference.output] = roots[miter.outputs() + difference.output] = {};
    }
    if (!comparison.interruption) miter.network = cofactor(miter.network, roots);
    return comparison.different() > 0;
  }

  const LoweredPair& circuits_;
  const Side& first_;
  const Side& second_;
  const PortPairs ports_;  // The circuits' own.
  EquivalenceOptions options_;
  std::vector<std::vector<LatchPair>> tried_;
  std::optional<Miter> best_;
  std::size_t fewest_ = 0;
  bool is_named_ = true;
};

}  // namespace

Miter make_miter(const Side& first, const Side& second, Matching matching,
                 const EquivalenceOptions& options) {
  const Phase phase("joining the circuits");
  std::vector<LatchPair> named;
  if (matching == Matching::by_name)
    named = pair_by_names(first.netlist, second.netlist, NamesFirst::nets);
  const LoweredPair circuits(first, second, options.jobs);
  const std::size_t latches = first.netlist.latches().size();
  if (matching == Matching::by_name && latches > 0 && latches == second.netlist.latches().size()) {
    if (std::optional<Miter> miter = PairingSearch(circuits, options).run(named))
      return std::move(*miter);
  }
  return join(circuits, match_ports(first, second, matching, Latches::paired, named));
}

}  // namespace bddstream::equivalence
