#include "libproblem/fault_tree/probability.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/detail/poll.hpp"
#include "bddstream/reader.hpp"
#include "libsweep/queries/chance.hpp"
#include "libsweep/queries/level_evaluation.hpp"
#include "libsweep/storage/builder.hpp"

namespace bddstream::fault_tree {
namespace {

Chance mix(const Chance& x, const Chance& low, const Chance& high) {
  return sweep::Probability::mix(x, low, high);
}

Chance opposite(const Chance& chance) {
  return {chance[1], chance[0]};
}

/// Compares the odds, which keeps the digits of a probability near 1 too.
bool is_less_likely(const Chance& a, const Chance& b) {
  return a[1] * b[0] < b[1] * a[0];
}

/// The result is linear in the variable's probability, so its extremes are at the ends of that
/// range.
Range mix(const Range& x, const Range& low, const Range& high) {
  return {std::min(mix(x.least, low.least, high.least), mix(x.most, low.least, high.least),
                   is_less_likely),
          std::max(mix(x.least, low.most, high.most), mix(x.most, low.most, high.most),
                   is_less_likely)};
}

Range opposite(const Range& range) {
  return {opposite(range.most), opposite(range.least)};
}

Signed difference(WideFloat a, WideFloat b) {
  const bool is_negative = a < b;
  if (is_negative) std::swap(a, b);
  return {a.is_zero() ? a : a * WideFloat(1 - (b / a).to_double()), is_negative};
}

Chance impossible() {
  return Range().least;
}

/// A lower bound on the chance that both events occur, however they depend on each other
/// (Bonferroni's inequality).
Chance least_of_both(const Chance& a, const Chance& b) {
  if (a[0].is_zero() || b[0].is_zero()) return a[0].is_zero() ? b : a;
  const WideFloat either_absent = a[0] + b[0];
  if (WideFloat(0.5) < either_absent) return impossible();
  return {either_absent, WideFloat(1 - either_absent.to_double())};
}

/// The algebra of probabilities that are known only within ranges.
struct Ranges {
  using Value = Range;

  static Range of_false() { return {impossible(), impossible()}; }
  static Range complement(const Range& range) { return opposite(range); }
  [[nodiscard]] Range join(Level level, const Range& low, const Range& high) const {
    return mix(inputs[level - 1], low, high);
  }

  std::span<const Range> inputs;
};

sweep::Diagram by_levels(sweep::Store& store, Archive& archive, StoredBdd f) {
  sweep::Builder builder(store);
  SpillArray<Edge> copies(cache_allowance() / 4);
  detail::Poll poll;
  const auto copy = [&](const auto& self, Edge edge) -> Edge {
    if (edge.is_constant()) return edge;
    if (copies.get(edge.index() - f.before).is_constant()) {
      poll();
      const auto [low, high] = archive.cofactors(edge.regular());
      const Edge first = self(self, low);
      copies.set(edge.index() - f.before, builder.add(edge.level(), first, self(self, high)));
    }
    return copies.get(edge.index() - f.before) ^ edge.sign();
  };
  return builder.finish(copy(copy, f.root));
}

}  // namespace

StoredBdd store(const Function& f, Archive& archive) {
  const std::uint64_t before = archive.size();
  Reader reader = open_stream(f);
  return {read_into(archive, reader), before};
}

void Range::narrow(const Range& other) {
  least = std::max(least, other.least, is_less_likely);
  most = std::min(most, other.most, is_less_likely);
}

Chance chance_of(Archive& archive, StoredBdd f, std::span<const Chance> inputs) {
  sweep::Store store;
  return evaluate(by_levels(store, archive, f), sweep::Probability{inputs});
}

Range range_of(Archive& archive, StoredBdd f, std::span<const Range> inputs) {
  sweep::Store store;
  return evaluate(by_levels(store, archive, f), Ranges{inputs});
}

std::vector<Influence> influences_on(Archive& archive, StoredBdd f,
                                     std::span<const Chance> inputs) {
  std::vector<std::array<WideFloat, 2>> changes(inputs.size());  // The rises, and the falls.
  const auto add_change = [&](Level level, WideFloat reach, const std::array<Chance, 2>& children) {
    const Signed rise = children[0][1] < children[0][0]
                            ? difference(children[1][1], children[0][1])
                            : difference(children[0][0], children[1][0]);
    changes[level - 1][rise.is_negative ? 1 : 0] += reach * rise.size;
  };
  sweep::Store store;
  std::vector<Influence> influences;
  for (const auto& given :
       conditional_chances(by_levels(store, archive, f), {inputs}, inputs.size(), add_change)) {
    const auto [rises, falls] = changes[influences.size()];
    influences.push_back({given, difference(rises, falls)});
  }
  return influences;
}

// An AND is no more likely than its least likely argument. In a monotone circuit the arguments rise
// and fall together, and so it is at least as likely as if they were independent (Harris's
// inequality).
Range rough_range(const network::Netlist& netlist, std::vector<Range> inputs, bool is_monotone) {
  std::vector<Range> ranges = std::move(inputs);
  for (const network::Net& gate : netlist.gates()) {
    Range all{opposite(impossible()), opposite(impossible())};
    for (const auto [net, negated] : gate.fanins) {
      const Range next = negated ? opposite(ranges[net]) : ranges[net];
      all.least = is_monotone ? mix(all.least, impossible(), next.least)
                              : least_of_both(all.least, next.least);
      all.most = std::min(all.most, next.most, is_less_likely);
    }
    ranges.push_back(all);
  }
  return ranges[netlist.outputs()[0].net];
}

Influence through(const Influence& inner, const Influence& outer) {
  const auto& [absent, present] = outer.given;
  return {{mix(inner.given[0], absent, present), mix(inner.given[1], absent, present)},
          {inner.birnbaum.size * outer.birnbaum.size,
           inner.birnbaum.is_negative != outer.birnbaum.is_negative}};
}

}  // namespace bddstream::fault_tree
