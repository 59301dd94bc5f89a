#include "libproblem/search/problem.hpp"

#include <algorithm>
#include <unordered_map>

#include "bddstream/deep_stack.hpp"

namespace bddstream::search {
namespace {

/// Collects one clause for each path to false, and gives up when they are many or long.
class ClauseCollector {
 public:
  bool collect(const sbdd::Bdd& function) {
    if (function.is_false()) clauses.push_back(path_);
    if (clauses.size() > kMostClauses || path_.size() > kLongestClause) return false;
    if (function.is_constant()) return true;
    path_.push_back(literal(function.var(), true));
    if (!collect(function.low())) return false;
    path_.back() ^= 1;
    if (!collect(function.high())) return false;
    path_.pop_back();
    return true;
  }

  std::vector<std::vector<Lit>> clauses;

 private:
  static constexpr std::size_t kMostClauses = 4;
  static constexpr std::size_t kLongestClause = 256;
  std::vector<Lit> path_;
};

std::uint32_t flatten(const sbdd::Bdd& function, std::vector<FlatGraph::Node>& nodes,
                      std::unordered_map<sbdd::Bdd, std::uint32_t>& indices) {
  if (function.is_constant()) return function.is_true() ? 1 : 0;
  const auto known = indices.find(function);
  if (known != indices.end()) return known->second;
  check_stack();
  const std::uint32_t low = flatten(function.low(), nodes, indices);
  const std::uint32_t high = flatten(function.high(), nodes, indices);
  nodes.push_back({function.level() - 1, {low, high}});
  return indices[function] = nodes.size() - 1;
}

}  // namespace

FlatGraph::FlatGraph(const sbdd::Bdd& function) : nodes{{kLeaf, {0, 0}}, {kLeaf, {1, 1}}} {
  std::unordered_map<sbdd::Bdd, std::uint32_t> indices;
  root = flatten(function, nodes, indices);
}

void Problem::add_clause(std::vector<Lit> literals) {
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  const auto opposite = [](Lit a, Lit b) { return var_of(a) == var_of(b); };
  if (std::ranges::adjacent_find(literals, opposite) != literals.end()) return;
  least_.push_back(1);
  literals_.push_back(literals);
}

void Problem::add_quota(std::uint32_t least, std::vector<Lit> literals) {
  if (least == 0) return;
  if (least > literals.size()) return add_clause({});
  std::ranges::sort(literals);
  least_.push_back(least);
  literals_.push_back(literals);
}

void Problem::add_function(const sbdd::Bdd& function) {
  ClauseCollector collector;
  if (!collector.collect(function)) return functions.push_back(function);
  for (std::vector<Lit>& clause : collector.clauses) add_clause(std::move(clause));
}

bool Problem::has_empty_clause() const {
  for (std::size_t i = 0; i < quotas(); ++i) {
    if (literals_[i].empty()) return true;
  }
  return false;
}

const sbdd::Bdd* Problem::sole_function() const {
  if (quotas() != 0 || functions.size() != 1) return nullptr;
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

std::vector<bool> Problem::mentioned() const {
  std::vector<bool> result(variables());
  for (std::size_t i = 0; i < quotas(); ++i) {
    for (const Lit lit : literals_[i]) result[var_of(lit)] = true;
  }
  for (const sbdd::Bdd& function : functions) {
    for (const Var var : support(function)) result[var] = true;
  }
  return result;
}

std::uint64_t Problem::fingerprint() const {
  std::uint64_t hash = mix(1, variables());
  for (const Level level : levels) hash = mix(hash, level);
  for (std::size_t i = 0; i < quotas(); ++i) {
    hash = mix(mix(hash, least_[i]), literals_[i].size());
    for (const Lit lit : literals_[i]) hash = mix(hash, lit);
  }
  for (const sbdd::Bdd& function : functions) {
    const FlatGraph graph(function);
    hash = mix(hash, graph.root);
    for (const FlatGraph::Node& node : graph.nodes) {
      hash = mix(mix(mix(hash, node.var), node.child[0]), node.child[1]);
    }
  }
  return hash;
}

Problem reorder(const Problem& problem, std::span<const Var> order) {
  Problem result;
  std::vector<Var> place(order.size());
  for (const Var var : order) {
    place[var] = result.variables();
    result.levels.push_back(problem.levels[var]);
  }
  for (std::size_t i = 0; i < problem.quotas(); ++i) {
    const Quota quota = problem.quota(i);
    std::vector<Lit> renamed(quota.literals.begin(), quota.literals.end());
    for (Lit& lit : renamed) lit = literal(place[var_of(lit)], value_of(lit));
    result.add_quota(quota.least, std::move(renamed));
  }
  return result;
}

}  // namespace bddstream::search
