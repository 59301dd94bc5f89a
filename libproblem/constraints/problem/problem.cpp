#include "libproblem/constraints/problem/problem.hpp"

#include <algorithm>
#include <cassert>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/sequences.hpp"
#include "libproblem/constraints/problem/tuning.hpp"

namespace bddstream::solve {
namespace {

/// Adds one clause for each path to false below `path`. Gives up when they are many or long.
bool collect_clauses(const sbdd::Bdd& function, std::vector<Lit>& path,
                     std::vector<std::vector<Lit>>& clauses) {
  if (function.is_false()) clauses.push_back(path);
  if (clauses.size() > tuning::kMostClausesOfFunction ||
      path.size() > tuning::kLongestClauseOfFunction)
    return false;
  if (function.is_constant()) return true;
  path.push_back(literal(function.var(), true));
  if (!collect_clauses(function.low(), path, clauses)) return false;
  path.back() ^= 1;
  if (!collect_clauses(function.high(), path, clauses)) return false;
  path.pop_back();
  return true;
}

/// Holds every function that it has seen, so that no other takes its id.
class Flattening {
 public:
  explicit Flattening(std::vector<FlatGraph::Node>& nodes) : nodes_(nodes) {}

  std::uint32_t index_of(sbdd::Bdd function) {
    if (function.is_constant()) return function.is_true() ? 1 : 0;
    if (function.id() >= indices_.size()) indices_.resize(function.id() + 1);
    if (indices_[function.id()] != 0) return indices_[function.id()];
    check_stack();
    const std::uint32_t low = index_of(function.low());
    const std::uint32_t high = index_of(function.high());
    nodes_.push_back({function.level() - 1, {low, high}});
    seen_.push_back(std::move(function));
    return indices_[seen_.back().id()] = nodes_.size() - 1;
  }

 private:
  std::vector<FlatGraph::Node>& nodes_;
  std::vector<sbdd::Bdd> seen_;
  std::vector<std::uint32_t> indices_;
};

}  // namespace

FlatGraph::FlatGraph(const sbdd::Bdd& function)
    : nodes{{kLeaf, {0, 0}}, {kLeaf, {1, 1}}}, root(Flattening(nodes).index_of(function)) {}

sbdd::Bdd FlatGraph::stacked_on(const sbdd::Bdd& below, std::span<const Var> vars) const {
  const sbdd::Manager manager = below.manager();
  std::vector<sbdd::Bdd> copies{manager.constant(false), below};
  for (const Node& node : std::span(nodes).subspan(2)) {
    copies.push_back(manager.node(vars[node.var], copies[node.child[0]], copies[node.child[1]]));
  }
  return copies[root];
}

std::vector<Lit> Parity::literals() const {
  std::vector<Lit> result;
  for (const Var var : vars) result.push_back(literal(var, odd || !result.empty()));
  return result;
}

void Problem::add_clause(std::vector<Lit> literals) {
  detail::sort_unique(literals);
  const auto opposite = [](Lit a, Lit b) { return var_of(a) == var_of(b); };
  if (std::ranges::adjacent_find(literals, opposite) != literals.end()) return;
  least_.push_back(1);
  literals_.push_back(literals);
}

void Problem::add_at_least(std::uint32_t least, std::vector<Lit> literals) {
  if (least == 0) return;
  if (least > literals.size()) return add_clause({});
  std::ranges::sort(literals);
  assert(std::ranges::adjacent_find(literals, {}, var_of) == literals.end());
  least_.push_back(least);
  literals_.push_back(literals);
}

void Problem::add_between(std::uint32_t least, std::uint32_t most, std::vector<Lit> literals) {
  assert(most <= literals.size());
  add_at_least(least, literals);
  for (Lit& lit : literals) lit ^= 1;
  add_at_least(literals.size() - most, literals);
}

void Problem::add_parity(std::vector<Lit> literals) {
  std::ranges::sort(literals);
  Parity parity{{}, true};
  for (const Lit lit : literals) {
    parity.odd ^= !value_of(lit);
    if (!parity.vars.empty() && parity.vars.back() == var_of(lit)) {
      parity.vars.pop_back();
    } else {
      parity.vars.push_back(var_of(lit));
    }
  }
  const std::vector<Var>& vars = parity.vars;
  if (vars.size() > 2) return parities.push_back(std::move(parity));
  if (vars.size() == 2) {
    add_clause({literal(vars[0], true), literal(vars[1], parity.odd)});
    add_clause({literal(vars[0], false), literal(vars[1], !parity.odd)});
  } else if (vars.size() == 1) {
    add_clause({literal(vars[0], parity.odd)});
  } else if (parity.odd) {
    add_clause({});
  }
}

void Problem::add_relation(std::vector<Lit> operands, Relation::Build build) {
  relations.push_back({std::move(operands), std::move(build)});
}

void Problem::add_function(const sbdd::Bdd& function) {
  std::vector<Lit> path;
  std::vector<std::vector<Lit>> clauses;
  if (!collect_clauses(function, path, clauses)) return functions.push_back(function);
  for (std::vector<Lit>& clause : clauses) add_clause(std::move(clause));
}

const sbdd::Bdd* Problem::sole_function() const {
  if (movable() != 0 || functions.size() != 1) return nullptr;
  const auto hidden = [&](Var var) { return levels[var] == kHidden; };
  if (std::ranges::count(levels, kHidden) > 0 &&
      std::ranges::any_of(support(functions[0]), hidden)) {
    return nullptr;
  }
  return functions.data();
}

std::vector<Var> Problem::shown_variables() const {
  const std::vector<bool> used = mentioned();
  std::vector<Var> shown;
  for (Var var = 0; var < variables(); ++var) {
    if (used[var] && levels[var] != kHidden) shown.push_back(var);
  }
  return shown;
}

sbdd::Manager Problem::manager() const {
  return functions.empty() ? sbdd::Manager(variables()) : functions[0].manager();
}

detail::Lists<Var> Problem::scopes() const {
  detail::Lists<Var> result;
  std::vector<Var> scope;
  const auto add = [&](std::span<const Lit> literals) {
    scope.resize(literals.size());
    std::ranges::transform(literals, scope.begin(), var_of);
    detail::sort_unique(scope);
    result.push_back(scope);
  };
  for (std::size_t i = 0; i < cardinalities(); ++i) add(literals_[i]);
  for (const Parity& parity : parities) result.push_back(parity.vars);
  for (const Relation& relation : relations) add(relation.operands);
  for (const sbdd::Bdd& function : functions) result.push_back(support(function));
  return result;
}

void Problem::add_image(const Problem& other, std::size_t index, std::span<const Lit> images) {
  const auto image = [&](std::span<const Lit> literals) {
    std::vector<Lit> result(literals.begin(), literals.end());
    for (Lit& lit : result) lit = images[var_of(lit)] ^ (value_of(lit) ? 0 : 1);
    return result;
  };
  if (index < other.cardinalities()) {
    const auto [least, literals] = other.cardinality(index);
    return least == 1 ? add_clause(image(literals)) : add_at_least(least, image(literals));
  }
  index -= other.cardinalities();
  if (index < other.parities.size()) return add_parity(image(other.parities[index].literals()));
  const Relation& relation = other.relations[index - other.parities.size()];
  add_relation(image(relation.operands), relation.build);
}

Problem Problem::without_clauses() const {
  Problem result(levels);
  result.functions = functions;
  result.whole = whole;
  result.parities = parities;
  result.relations = relations;
  for (std::size_t i = 0; i < cardinalities(); ++i) {
    if (least_[i] > 1) result.add_at_least(least_[i], {literals_[i].begin(), literals_[i].end()});
  }
  return result;
}

std::vector<bool> Problem::mentioned() const {
  std::vector<bool> result(variables());
  const detail::Lists<Var> all = scopes();
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (const Var var : all[i]) result[var] = true;
  }
  return result;
}

std::uint64_t Problem::fingerprint() const {
  std::uint64_t hash = stable_hash(1, variables());
  for (const Level level : levels) hash = stable_hash(hash, level);
  for (std::size_t i = 0; i < cardinalities(); ++i) {
    hash = stable_hash(stable_hash(hash, least_[i]), literals_[i].size());
    for (const Lit lit : literals_[i]) hash = stable_hash(hash, lit);
  }
  for (const sbdd::Bdd& function : functions) {
    const FlatGraph graph(function);
    hash = stable_hash(hash, graph.root);
    for (const FlatGraph::Node& node : graph.nodes) {
      hash = stable_hash(stable_hash(stable_hash(hash, node.var), node.child[0]), node.child[1]);
    }
  }
  return hash;
}

Problem reorder(const Problem& problem, std::span<const Var> order) {
  assert(problem.functions.empty() && order.size() == problem.variables());
  Problem result;
  std::vector<Lit> images(order.size());
  for (const Var var : order) {
    images[var] = literal(result.variables(), true);
    result.levels.push_back(problem.levels[var]);
  }
  for (std::size_t i = 0; i < problem.movable(); ++i) result.add_image(problem, i, images);
  return result;
}

sbdd::Bdd function_of(const sbdd::Manager& manager, Lit lit) {
  const sbdd::Bdd variable = manager.variable(var_of(lit));
  return value_of(lit) ? variable : ~variable;
}

}  // namespace bddstream::solve
