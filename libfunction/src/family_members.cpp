// The sets of a Family, one at a time. All three ways follow paths through levels, which no other
// operation can change. Each keeps its Family, and with it the store of those levels.

#include <algorithm>
#include <limits>
#include <map>

#include "bddstream/error.hpp"
#include "family_core.hpp"
#include "family_measures.hpp"

namespace bddstream {

using detail::FamilyCore;

/// A family's levels, with a value for each node.
template <sweep::Algebra A>
struct ValuedSets {
  ValuedSets(const Family& f, A given)
      : family(f),
        nodes(FamilyCore::diagram_with_room(f)),
        algebra(std::move(given)),
        values(nodes, algebra) {
    values.keep_values();
    values.run({});
  }

  Family family;
  sweep::Diagram nodes;
  A algebra;
  sweep::LevelEvaluation<A> values;
};

namespace {

class DepthFirstSets {
 public:
  explicit DepthFirstSets(const Family& f) : family_(f), nodes_(FamilyCore::diagram_with_room(f)) {
    if (nodes_.root != 0) passed_.emplace_back(nodes_.root, 0);
  }

  std::optional<ItemSet> operator()() {
    if (passed_.empty()) return {};
    auto [edge, shared] = passed_.back();
    passed_.pop_back();
    set_.resize(shared);
    while (edge > 1) {
      const auto [low, high] = nodes_.file->children(edge);
      if (low != 0) passed_.emplace_back(low, set_.size());
      set_.push_back(nodes_.level_of(edge) - 1);
      edge = high;
    }
    return set_;
  }

 private:
  Family family_;
  sweep::Diagram nodes_;
  ItemSet set_;
  /// The low edges not yet taken, each with how many variables of the set are above it.
  std::vector<std::pair<sweep::Wide, std::size_t>> passed_;
};

struct LeastSetCosts {
  using Value = double;

  static double of_false() { return std::numeric_limits<double>::infinity(); }
  static double complement(double /*no_sets*/) { return 0; }
  [[nodiscard]] double join(Level item, double low, double high) const {
    return std::min(low, high + costs[item - 1]);
  }

  std::vector<double> costs;
};

/// Each set is the cheapest way on from some branch that an earlier set did not take (Lawler,
/// Management Science, 1972).
class CheapestSets {
 public:
  CheapestSets(const Family& f, std::span<const double> costs, std::uint64_t most)
      : valued_(f, {{costs.begin(), costs.end()}}), most_(most) {
    pass_by({valued_.nodes.root, 0});
  }

  std::optional<ItemSet> next() {
    if (passed_.empty() || sets_.size() == most_) return {};
    throw_if_stop_requested();
    Branch taken = passed_.extract(passed_.begin()).mapped();
    ItemSet set;
    if (taken.shared > 0) {
      std::copy_n(sets_[taken.source].begin(), taken.shared, std::back_inserter(set));
    }
    while (true) {
      if (taken.last) set.push_back(*taken.last);
      if (taken.rest == 1) return sets_.emplace_back(std::move(set));
      const sbdd::Var var = valued_.nodes.level_of(taken.rest) - 1;
      const auto [without, with] = valued_.nodes.file->children(taken.rest);
      const double cost = valued_.algebra.costs[var];
      Branch other{with, taken.spent + cost, sets_.size(), set.size(), var};
      taken = {without, taken.spent, sets_.size(), set.size()};
      if (cost + least(with) <= least(without)) std::swap(taken, other);
      pass_by(other);
    }
  }

 private:
  struct Branch {
    sweep::Wide rest;
    double spent;
    // Its variables so far are the first of that earlier set, and perhaps one more.
    std::size_t source = 0;
    std::size_t shared = 0;
    std::optional<sbdd::Var> last = {};
  };

  double least(sweep::Wide edge) { return valued_.values.value_of(edge); }

  void pass_by(const Branch& branch) {
    if (branch.rest == 0) return;
    passed_.emplace(branch.spent + least(branch.rest), branch);
    if (passed_.size() > most_ - sets_.size()) passed_.erase(std::prev(passed_.end()));
  }

  ValuedSets<LeastSetCosts> valued_;
  std::uint64_t most_;
  std::vector<ItemSet> sets_;
  std::multimap<double, Branch> passed_;
};

}  // namespace

SetSequence all_sets(const Family& f) {
  return DepthFirstSets(f);
}

SetSequence cheapest_sets(const Family& f, std::span<const double> costs, std::uint64_t most) {
  detail::check_costs(f, costs);
  return [sets = std::make_shared<CheapestSets>(f, costs, most)] { return sets->next(); };
}

struct SetIndex::State {
  explicit State(const Family& f)
      : valued(f, {}), size(valued.values.value_of(valued.nodes.root)) {}

  ValuedSets<detail::SetCounts> valued;
  mpz_class size;
};

SetIndex::SetIndex(const Family& f) : state_(std::make_shared<State>(f)) {}

const mpz_class& SetIndex::size() const {
  return state_->size;
}

ItemSet SetIndex::at(mpz_class rank) const {
  if (rank < 0 || rank >= size()) throw Error("the family has no set number " + rank.get_str());
  const sweep::Diagram& nodes = state_->valued.nodes;
  ItemSet set;
  for (sweep::Wide edge = nodes.root; edge > 1;) {
    const auto [low, high] = nodes.file->children(edge);
    const mpz_class having = state_->valued.values.value_of(high);
    const bool has_it = rank < having;
    if (has_it) set.push_back(nodes.level_of(edge) - 1);
    if (!has_it) rank -= having;
    edge = has_it ? high : low;
  }
  return set;
}

ItemSet SetIndex::sample(gmp_randclass& random) const {
  if (size() == 0) throw Error("a family with no sets has no sample");
  return at(random.get_z_range(size()));
}

}  // namespace bddstream
