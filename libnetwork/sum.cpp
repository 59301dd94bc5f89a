#include "libnetwork/sum.hpp"

#include <map>
#include <type_traits>

#include "bddstream/deep_stack.hpp"
#include "bddstream/error.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::network {
namespace {

/// What is left to decide at some depth depends only on the partial sum above it, and is the same
/// for a whole interval of those. A decision's interval follows from its children's, so each is
/// made once (Abío, Nieuwenhuis, Oliveras and Rodríguez-Carbonell, 2011).
template <class Number>
class IntervalWalk {
 public:
  IntervalWalk(const Sum& sum, std::span<const std::uint32_t> order,
               std::vector<SumDiagram::Row>& rows)
      : least_(number(sum.least)),
        most_(number(sum.most)),
        rest_(order.size() + 1),
        known_(rest_.size()),
        rows_(rows) {
    for (std::size_t depth = order.size(); depth-- > 0;) {
      rest_[depth] = rest_[depth + 1] + number(sum.weights[order[depth]]);
    }
  }

  std::uint32_t root() { return walk(0, 0).decision; }

 private:
  struct Interval {
    Number first;
    Number last;
    std::uint32_t decision;
  };

  static Number number(const mpz_class& value) {
    if constexpr (std::is_integral_v<Number>) {
      return value.get_si();
    } else {
      return value;
    }
  }

  Interval walk(std::size_t depth, const Number& above) {
    const Number& rest = rest_[depth];
    if (above > most_) return {most_ + 1, rest_[0], 0};
    if (above + rest < least_) return {0, least_ - rest - 1, 0};
    if (above >= least_ && above + rest <= most_) return {least_, most_ - rest, 1};
    const auto next = known_[depth].lower_bound(above);
    if (next != known_[depth].end() && next->second.first <= above) return next->second;
    Interval made = decide(depth, above);
    known_[depth].emplace_hint(next, made.last, made);
    return made;
  }

  Interval decide(std::size_t depth, const Number& above) {
    count_interval();
    const Number weight = rest_[depth] - rest_[depth + 1];
    const Interval low = walk(depth + 1, above);
    const Interval high = walk(depth + 1, above + weight);
    const bool constant = low.decision == high.decision && low.decision < 2;
    if (!constant) rows_[depth].push_back({low.decision, high.decision});
    return {std::max<Number>(low.first, high.first - weight),
            std::min<Number>(low.last, high.last - weight),
            constant ? low.decision : static_cast<std::uint32_t>(rows_[depth].size() + 1)};
  }

  void count_interval() {
    check_stack();
    throw_if_stop_requested();
    if (++intervals_ <= kMostPartialSums) return;
    throw Error("a sum has " +
                over_limit(kMostPartialSums, "partial sums that matter; round its weights"));
  }

  Number least_;
  Number most_;
  std::vector<Number> rest_;                       // By depth: the weights from there down.
  std::vector<std::map<Number, Interval>> known_;  // By depth, and by their last partial sums.
  std::vector<SumDiagram::Row>& rows_;
  std::size_t intervals_ = 0;
};

}  // namespace

mpz_class merge_terms(std::vector<Term>& terms) {
  std::ranges::sort(terms, {}, [](const Term& term) { return term.signal.node(); });
  mpz_class offset;
  const auto complement = [&](Term& term) {  // A complement is 1 less the node.
    offset += term.weight;
    term = {-term.weight, ~term.signal};
  };
  std::vector<Term> merged;
  for (Term& term : terms) {
    if (term.signal.negated()) complement(term);
    if (merged.empty() || merged.back().signal != term.signal) merged.push_back({0, term.signal});
    merged.back().weight += term.weight;
  }
  std::erase_if(merged, [](const Term& t) { return t.weight == 0 || t.signal.is_constant(); });
  for (Term& term : merged) {
    if (term.weight < 0) complement(term);
  }
  terms = std::move(merged);
  return offset;
}

Sum::Sum(std::vector<Term> terms, std::optional<mpz_class> lower, std::optional<mpz_class> upper) {
  const mpz_class offset = merge_terms(terms);
  mpz_class factor = terms.empty() ? 1 : 0;
  for (const Term& term : terms) factor = gcd(factor, term.weight);
  for (const Term& term : terms) {
    operands.push_back(term.signal);
    weights.emplace_back(term.weight / factor);
  }
  most = total();
  if (lower && *lower > offset) least = (*lower - offset + factor - 1) / factor;
  if (upper && *upper < offset) most = -1;
  if (upper && *upper >= offset) most = std::min<mpz_class>(most, (*upper - offset) / factor);
  if (least > most || (least == 0 && most == total())) {
    operands.clear();
    weights.clear();
  }
}

mpz_class Sum::total() const {
  return std::accumulate(weights.begin(), weights.end(), mpz_class());
}

SumDiagram::SumDiagram(const Sum& sum, std::vector<std::uint32_t> order)
    : order_(std::move(order)), rows_(order_.size()), root_(sum.least <= sum.most ? 1 : 0) {
  if (order_.empty()) return;
  const bool fits_a_word = mpz_class(sum.total() + 1).fits_slong_p();
  root_ = fits_a_word ? IntervalWalk<long>(sum, order_, rows_).root()
                      : IntervalWalk<mpz_class>(sum, order_, rows_).root();
}

}  // namespace bddstream::network
