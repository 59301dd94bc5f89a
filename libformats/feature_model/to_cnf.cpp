#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/error.hpp"
#include "bddstream/header.hpp"
#include "bddstream/stop.hpp"
#include "libformats/feature_model/model.hpp"

namespace bddstream::feature_model {
namespace {

using network::Signal;
using Clause = std::vector<std::int32_t>;
using Clauses = std::vector<Clause>;

/// A constraint is multiplied out while that stays this short. Clauses on the features alone
/// propagate better, and leave the order more freedom, than those with variables of their own.
constexpr std::size_t kMostSpreadLiterals = 4096;

std::size_t literals_in(const Clauses& clauses) {
  return std::transform_reduce(clauses.begin(), clauses.end(), std::size_t{0}, std::plus(),
                               [](const Clause& clause) { return clause.size(); });
}

Clauses both(Clauses a, Clauses b) {
  a.insert(a.end(), std::move_iterator(b.begin()), std::move_iterator(b.end()));
  return a;
}

/// Turns cross-tree constraints into clauses by the distributive law. Where that would explode, a
/// part gets a variable of its own (Plaisted and Greenbaum).
class ConstraintEncoder {
 public:
  ConstraintEncoder(const network::Network& network, dimacs::Cnf& cnf)
      : network_(network), cnf_(cnf) {}

  void require(Signal constraint) {
    for (const Clause& clause : clauses_of(constraint)) cnf_.clauses.push_back(clause);
  }

 private:
  Clauses clauses_of(Signal signal) {
    throw_if_stop_requested();
    if (signal.is_constant()) return signal.negated() ? Clauses() : Clauses{{}};
    if (!network_.is_gate(signal.node())) {
      const auto feature = static_cast<std::int32_t>(signal.node());
      return {{signal.negated() ? -feature : feature}};
    }
    const network::Gate& gate = network_.gate(signal.node());
    const bool negated = signal.negated();
    if (gate.op == network::Op::conjunction) {
      Clauses first = clauses_of(gate.operands[0] ^ negated);
      Clauses second = clauses_of(gate.operands[1] ^ negated);
      return negated ? either(std::move(first), std::move(second))
                     : both(std::move(first), std::move(second));
    }
    const auto [condition, then, otherwise] = gate.as_choice();
    Clauses if_true = implication(condition, then ^ negated);
    return both(std::move(if_true), implication(~condition, otherwise ^ negated));
  }

  Clauses implication(Signal premise, Signal conclusion) {
    Clauses escape = short_clauses_of(~premise);
    return either(std::move(escape), short_clauses_of(conclusion));
  }

  /// An equivalence needs each operand in both signs, so nested ones would double at every step.
  Clauses short_clauses_of(Signal signal) {
    if (const auto known = short_.find(signal.code()); known != short_.end()) return known->second;
    Clauses clauses = clauses_of(signal);
    if (literals_in(clauses) > kMostSpreadLiterals / 4) clauses = abbreviated(std::move(clauses));
    return short_[signal.code()] = std::move(clauses);
  }

  Clauses either(Clauses a, Clauses b) {
    const auto is_too_long = [&] {
      const std::size_t spread = b.size() * literals_in(a) + a.size() * literals_in(b);
      return spread > std::max(kMostSpreadLiterals, 2 * (literals_in(a) + literals_in(b)) + 2);
    };
    while (is_too_long()) {
      Clauses& longer = literals_in(a) > literals_in(b) ? a : b;
      longer = abbreviated(std::move(longer));
    }
    Clauses product;
    for (const Clause& first : a) {
      for (const Clause& second : b) {
        Clause clause;
        std::ranges::set_union(first, second, std::back_inserter(clause));
        const auto has_opposite = [&](int lit) { return std::ranges::binary_search(clause, -lit); };
        if (std::ranges::none_of(second, has_opposite)) product.push_back(std::move(clause));
      }
    }
    return product;
  }

  /// A new variable that implies the clauses.
  Clauses abbreviated(Clauses clauses) {
    if (cnf_.variables == kMaxLevel) {
      throw Error("the constraints need " + over_limit(kMaxLevel, "variables"));
    }
    const auto variable = static_cast<std::int32_t>(++cnf_.variables);
    for (Clause& clause : clauses) {
      clause.push_back(-variable);
      cnf_.clauses.push_back(clause);
    }
    return {{variable}};
  }

  const network::Network& network_;
  dimacs::Cnf& cnf_;
  std::unordered_map<std::uint32_t, Clauses> short_;
};

/// A term of a Sum, which names its literal by a place in Cnf::products.
network::Term term_of(std::size_t weight, std::int32_t literal, dimacs::Cnf& cnf) {
  cnf.products.push_back({&literal, 1});
  return {weight, Signal(cnf.products.size())};
}

void add_group(const Group& group, dimacs::Cnf& cnf) {
  const auto parent = static_cast<std::int32_t>(group.parent);
  const Clause members(group.members.begin(), group.members.end());
  const auto terms = [&] {
    std::vector<network::Term> list;
    for (const std::int32_t member : members) list.push_back(term_of(1, member, cnf));
    return list;
  };
  for (const std::int32_t member : members) cnf.clauses.push_back(Clause{-member, parent});
  if (group.most < members.size()) cnf.sums.emplace_back(terms(), std::nullopt, group.most);
  if (group.least == members.size()) {
    for (const std::int32_t member : members) cnf.clauses.push_back(Clause{-parent, member});
  } else if (group.least == 1) {
    Clause some = members;
    some.push_back(-parent);
    cnf.clauses.push_back(some);
  } else if (group.least > 1) {
    std::vector<network::Term> enough = terms();
    enough.push_back(term_of(group.least, -parent, cnf));
    cnf.sums.emplace_back(std::move(enough), group.least, std::nullopt);
  }
}

}  // namespace

dimacs::Cnf to_cnf(const Model& model) {
  dimacs::Cnf cnf;
  cnf.variables = model.features.size();
  for (Feature feature = 1; feature <= cnf.variables; ++feature) {
    cnf.names.emplace_hint(cnf.names.end(), feature, model.features.name(feature));
  }
  cnf.clauses.push_back(Clause{1});
  for (const Group& group : model.groups) add_group(group, cnf);
  ConstraintEncoder encoder(model.constraints, cnf);
  for (const Signal constraint : model.constraints.roots) encoder.require(constraint);
  if (cnf.variables > model.features.size()) {
    cnf.shown = detail::consecutive<std::uint32_t>(model.features.size(), 1);
  }
  return cnf;
}

}  // namespace bddstream::feature_model
