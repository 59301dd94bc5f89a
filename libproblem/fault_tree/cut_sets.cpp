#include "libproblem/fault_tree/cut_sets.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/hash.hpp"
#include "libproblem/fault_tree/costed_sets.hpp"

namespace bddstream::fault_tree {
namespace {

using detail::SetGraph;

/// A whole number for each family, in bounded memory.
class FamilyNumbers {
 public:
  [[nodiscard]] bool has(SetGraph::Family f) { return places_.get(f) != 0; }

  void load(SetGraph::Family f, mpz_class& number) {
    const std::uint64_t place = places_.get(f);
    const auto size = static_cast<mp_size_t>(limbs_.get(place));
    mp_limb_t* limbs = mpz_limbs_write(number.get_mpz_t(), size + 1);
    for (mp_size_t i = 0; i < size; ++i) limbs[i] = limbs_.get(place + 1 + i);
    mpz_limbs_finish(number.get_mpz_t(), size);
  }

  void save(SetGraph::Family f, const mpz_class& number) {
    const auto size = static_cast<mp_size_t>(mpz_size(number.get_mpz_t()));
    places_.set(f, end_);
    limbs_.set(end_++, size);
    for (mp_size_t i = 0; i < size; ++i) limbs_.set(end_++, mpz_getlimbn(number.get_mpz_t(), i));
  }

 private:
  SpillArray<std::uint64_t> places_{cache_allowance() / 4};
  SpillArray<mp_limb_t> limbs_{cache_allowance() / 2};  // Each number's size, and then its limbs.
  std::uint64_t end_ = 1;
};

/// Minus the binary logarithm, and a large number for a probability of 0.
double surprise_of(WideFloat probability) {
  constexpr double kImpossible = 1e6;
  constexpr int kStep = 512;
  if (probability.is_zero()) return kImpossible;
  double bits = 0;
  for (; probability < WideFloat(std::ldexp(1, -kStep)); bits += kStep)
    probability *= WideFloat(std::ldexp(1, kStep));
  return bits - std::log2(probability.to_double());
}

}  // namespace

// A module is false when nothing occurs, so a minimal set of the whole takes one minimal set from
// each module that it needs, and nothing from the others.
CutSets::CutSets(Analysis& analysis, const CutSetLimits& limits)
    : chances_(analysis.model().chances), limits_(limits), graph_(cache_allowance() * 3 / 4) {
  const Phase phase("finding the minimal cut sets",
                    [&] { return std::to_string(graph_.size()) + " nodes"; });
  for (const auto& [bdd, parts, is_monotone] : analysis.solutions()) {
    modules_.push_back(graph_.minimal_solutions(analysis.archive(), bdd.root, bdd.before,
                                                parts_.size(), is_monotone));
    parts_.insert(parts_.end(), parts.begin(), parts.end());
  }
  top_ = modules_.back();
  if (limits.least_probability > 0) flatten();
}

std::optional<CutSets::Family> CutSets::sets_of(Part part) const {
  return part < chances_.size() ? std::nullopt : std::optional(modules_[part - chances_.size()]);
}

// The sum of x^k over the sets, where k is a set's order, for x = 2^bits_per_order. With x = 1 that
// is their number. With an x above that number, its digits are the numbers of each order (Kronecker
// substitution). Each sum is divided by its lowest power of x, so that empty orders take no digits.
CutSets::OrderSum CutSets::evaluate(std::size_t bits_per_order) {
  FamilyNumbers numbers;
  SpillArray<std::uint32_t> lowest(cache_allowance() / 8);
  numbers.save(SetGraph::kNoSets, 0);
  numbers.save(SetGraph::kOnlyEmptySet, 1);
  detail::Poll poll;
  mpz_class sum;
  mpz_class other;
  const auto visit = [&](const auto& self, Family f) -> void {
    if (numbers.has(f)) return;
    poll();
    const auto [item, without, with] = graph_[f];
    const std::optional<Family> inner = sets_of(parts_[item]);
    for (const Family child : {without, with, inner.value_or(with)}) self(self, child);
    numbers.load(with, sum);
    if (inner) {
      numbers.load(*inner, other);
      sum *= other;
    }
    const std::uint32_t order_with = lowest.get(with) + (inner ? lowest.get(*inner) : 1);
    const std::uint32_t order_without =
        without == SetGraph::kNoSets ? order_with : lowest.get(without);
    const std::uint32_t least = std::min(order_with, order_without);
    numbers.load(without, other);
    sum <<= (order_with - least) * bits_per_order;
    other <<= (order_without - least) * bits_per_order;
    numbers.save(f, sum += other);
    lowest.set(f, least);
  };
  visit(visit, top_);
  numbers.load(top_, sum);
  return {sum, lowest.get(top_)};
}

std::vector<mpz_class> CutSets::count_by_order() {
  const Phase phase("counting the minimal cut sets");
  const std::size_t bits = mpz_sizeinbase(evaluate(0).digits.get_mpz_t(), 2);
  auto [rest, lowest_order] = evaluate(bits);
  std::vector<mpz_class> counts(lowest_order);
  for (; rest != 0 && counts.size() <= limits_.most_events.value_or(UINT64_MAX); rest >>= bits) {
    mpz_fdiv_r_2exp(counts.emplace_back().get_mpz_t(), rest.get_mpz_t(), bits);
  }
  while (!counts.empty() && counts.back() == 0) counts.pop_back();
  return counts;
}

std::vector<double> CutSets::surprises() const {
  std::vector<double> costs;
  for (const Part part : parts_)
    costs.push_back(sets_of(part) ? 0 : surprise_of(chances_[part][1]));
  return costs;
}

void CutSets::flatten() {
  if (std::exchange(is_flat_, true)) return;
  struct Expansion {
    std::array<Family, 3> key;
    Family result;
  };
  detail::LossyCache<Expansion> known(cache_allowance() / 2);
  detail::Poll poll;
  // Each set of `f`, in terms of events, joined to each set of `then`; and the sets of `otherwise`.
  const auto expand = [&](const auto& self, Family f, Family then, Family otherwise) -> Family {
    if (f == SetGraph::kNoSets || then == SetGraph::kNoSets) return otherwise;
    if (f == SetGraph::kOnlyEmptySet) return then;
    const std::uint64_t hash = detail::hash_words(f, then, otherwise) >> 32;
    if (known.at(hash).key == std::array{f, then, otherwise}) return known.at(hash).result;
    poll();
    const SetGraph::Node node = graph_[f];
    const Family with = self(self, node.with, then, SetGraph::kNoSets);
    const Family without = self(self, node.without, then, otherwise);
    const std::optional<Family> inner = sets_of(parts_[node.item]);
    const Family result =
        inner ? self(self, *inner, with, without) : graph_.make({node.item, without, with});
    known.insert(hash, {{f, then, otherwise}, result});
    return result;
  };
  top_ = expand(expand, top_, SetGraph::kOnlyEmptySet, SetGraph::kNoSets);

  // A product that equals the cut-off must not fall to the rounding of its logarithms.
  constexpr double kRounding = 1e-10;
  if (const auto most = limits_.most_events) {
    top_ = CostedSets(graph_, std::vector<double>(parts_.size(), 1))
               .within(top_, static_cast<double>(*most));
  }
  if (limits_.least_probability > 0) {
    top_ = CostedSets(graph_, surprises())
               .within(top_, kRounding - std::log2(limits_.least_probability));
  }
}

std::vector<CutSet> CutSets::most_probable(std::uint64_t count) {
  const Phase phase("listing the minimal cut sets");
  flatten();
  std::vector<CutSet> sets;
  for (std::vector<Part>& events : CostedSets(graph_, surprises()).cheapest(top_, count)) {
    WideFloat probability(1.0);
    for (Part& event : events) {
      event = parts_[event];
      probability *= chances_[event][1];
    }
    std::ranges::sort(events);
    sets.push_back({std::move(events), probability});
  }
  return sets;
}

}  // namespace bddstream::fault_tree
