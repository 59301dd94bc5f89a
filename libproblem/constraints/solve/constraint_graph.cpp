#include "libproblem/constraints/solve/constraint_graph.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <queue>
#include <utility>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/constraints/solve/tuning.hpp"

namespace bddstream::solve {

using order::Hypergraph;

namespace {

using Clause = std::vector<Lit>;
using Scope = std::vector<Var>;

Scope scope_of(Clause literals) {
  std::ranges::transform(literals, literals.begin(), var_of);
  return literals;
}

bool makes_hubs(std::size_t least, std::size_t length) {
  return least == 1 && length > 2 && length <= tuning::kLongestHubClause;
}

std::vector<std::size_t> hub_degrees(const Problem& problem) {
  std::vector<std::size_t> degrees(problem.variables());
  for (std::size_t i = 0; i < problem.cardinalities(); ++i) {
    const auto [least, literals] = problem.cardinality(i);
    if (!makes_hubs(least, literals.size())) continue;
    for (const Lit lit : literals) ++degrees[var_of(lit)];
  }
  return degrees;
}

/// The bits of state that a constraint carries across a cut. For a function that is judged by its
/// mean width, and for a relation it is a guess.
int bits_of(const Problem& problem, std::size_t index, std::size_t variables) {
  std::size_t states = 2;
  if (index < problem.cardinalities()) {
    const std::size_t least = problem.cardinality(index).least;
    states = 1 + std::min(least, variables - least + 1);
  } else if (index >= problem.movable()) {
    states += 2 * node_count(problem.functions[index - problem.movable()]) / (variables + 1);
  } else if (index >= problem.cardinalities() + problem.parities.size()) {
    states = variables * variables;
  }
  return static_cast<int>(std::bit_width(states / 2));
}

/// Collects edges. Those of the same vertices, or from the same source, become one.
class EdgeSet {
 public:
  explicit EdgeSet(Var variables) : targets_(variables), source_strengths_(variables) {}

  /// Of two edges with the same vertices the stronger stays. With `is_different` they carry
  /// different information, and their strengths add up.
  void add(Scope edge, int strength, bool is_different = false) {
    detail::sort_unique(edge);
    if (edge.size() < 2) return;
    int& known = strengths_[std::move(edge)];
    known = is_different ? known + strength : std::max(known, strength);
  }

  void add_directed(Var source, Var target, int strength) {
    if (source != target) targets_[source].push_back(target);
    source_strengths_[source] = strength;
  }

  Hypergraph graph() && {
    detail::Lists<Var> edges;
    std::vector<Hypergraph::Kind> kinds;
    for (const auto& [edge, strength] : strengths_) {
      edges.push_back(edge);
      kinds.push_back({strength});
    }
    for (Var source = 0; source < targets_.size(); ++source) {
      Scope& edge = targets_[source];
      if (edge.empty()) continue;
      detail::sort_unique(edge);
      edge.insert(edge.begin(), source);
      edges.push_back(edge);
      kinds.push_back({source_strengths_[source], true});
    }
    return {static_cast<Var>(targets_.size()), std::move(edges), std::move(kinds)};
  }

 private:
  std::map<Scope, int> strengths_;
  std::vector<Scope> targets_;
  std::vector<int> source_strengths_;
};

/// Clauses of two that join all pairs of some literals say that at most one of those fails, and
/// whether one has is a single bit. This covers such clauses with cliques, greedily.
class Cliques {
 public:
  Cliques(const std::vector<Clause>& clauses, Var variables)
      : partners_(2 * variables), cliques_with_(2 * variables) {
    for (const Clause& clause : clauses) {
      if (clause.size() != 2) continue;
      partners_[clause[0]].push_back(clause[1]);
      partners_[clause[1]].push_back(clause[0]);
    }
    for (std::vector<Lit>& partners : partners_) detail::sort_unique(partners);
  }

  void take_from(std::vector<Clause>& clauses, EdgeSet& edges) {
    for (std::uint32_t i = 0; i < clauses.size() && work_left_ > 0; ++i) {
      if (clauses[i].size() != 2 || covers(clauses[i])) continue;
      const Clause clique = grown(clauses[i]);
      if (clique.size() == 2) continue;
      for (const Lit lit : clique) cliques_with_[lit].push_back(i);
      edges.add(scope_of(clique), Hypergraph::kBit);
    }
    std::erase_if(clauses, [&](const Clause& clause) { return covers(clause); });
  }

 private:
  using Set = std::vector<std::uint32_t>;

  Set shared(const Set& a, const Set& b) {
    Set both = a.size() < b.size() ? a : b;
    const Set& larger = a.size() < b.size() ? b : a;
    work_left_ -= std::ssize(both);
    std::erase_if(both, [&](auto item) { return !std::ranges::binary_search(larger, item); });
    return both;
  }

  bool covers(const Clause& clause) {
    return clause.size() == 2 &&
           !shared(cliques_with_[clause[0]], cliques_with_[clause[1]]).empty();
  }

  Clause grown(Clause clique) {
    throw_if_stop_requested();
    for (Set open = shared(partners_[clique[0]], partners_[clique[1]]); !open.empty();) {
      clique.push_back(open.front());
      open = shared(open, partners_[clique.back()]);
    }
    return clique;
  }

  std::vector<Set> partners_;
  std::vector<Set> cliques_with_;
  std::int64_t work_left_ = tuning::kCliqueWork;
};

/// Takes the hubs out of the short clauses. A hub is carried down to the last of its neighbours,
/// and a neighbour that lies above a hub is carried down to that.
void take_hubs(std::vector<Scope>& clauses, const std::vector<bool>& is_hub, EdgeSet& edges) {
  for (Scope& clause : clauses) {
    if (clause.size() > tuning::kLongestHubClause) continue;
    for (const Var hub : clause) {
      if (!is_hub[hub]) continue;
      for (const Var other : clause) {
        edges.add_directed(hub, other, Hypergraph::kBit);
        if (!is_hub[other]) edges.add_directed(other, hub, tuning::kWeakStrength);
      }
    }
    std::erase_if(clause, [&](Var var) { return is_hub[var]; });
  }
}

/// Groups clauses by a variable that they share, the commonest first, and takes it out of them.
template <class Visit>
void for_each_family(std::vector<Scope> clauses, Visit visit) {
  struct Uses {
    std::vector<std::size_t> clauses;
    std::size_t left = 0;
  };
  std::map<Var, Uses> uses;
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    if (clauses[i].size() < 2) continue;
    for (const Var var : clauses[i]) uses[var].clauses.push_back(i);
  }
  std::priority_queue<std::pair<std::size_t, Var>> queue;
  for (auto& [var, use] : uses) queue.emplace(use.left = use.clauses.size(), var);
  for (; !queue.empty(); throw_if_stop_requested()) {
    const auto [count, head] = queue.top();
    queue.pop();
    const Uses& use = uses[head];
    if (use.left > 0 && use.left < count) queue.emplace(use.left, head);
    if (use.left < count) continue;
    std::vector<Scope> family;
    for (const std::size_t i : use.clauses) {
      for (const Var var : clauses[i]) --uses[var].left;
      if (std::erase(clauses[i], head) > 0) family.push_back(std::exchange(clauses[i], {}));
    }
    visit(head, std::move(family));
  }
}

/// Clauses that share a variable communicate only through that variable's value, so they make one
/// edge. Their other variables matter only where the shared one does not satisfy them, so those are
/// factored in turn, into weaker edges.
void factor(std::vector<Scope> clauses, unsigned depth, EdgeSet& edges) {
  for_each_family(std::move(clauses), [&](Var head, std::vector<Scope> family) {
    Scope edge{head};
    for (const Scope& rest : family) edge.insert(edge.end(), rest.begin(), rest.end());
    edges.add(std::move(edge), depth == 0 ? Hypergraph::kBit : tuning::kWeakStrength);
    if (family.size() > 1 && depth < tuning::kDeepestFactor) {
      factor(std::move(family), depth + 1, edges);
    }
  });
}

}  // namespace

Hypergraph scope_graph(const Problem& problem) {
  const detail::Lists<Var> scopes = problem.scopes();
  detail::Lists<Var> edges;
  for (std::size_t i = 0; i < scopes.size(); ++i) {
    if (scopes[i].size() >= 2 && scopes[i].size() <= tuning::kLongestScope) {
      edges.push_back(scopes[i]);
    }
  }
  return {problem.variables(), std::move(edges)};
}

Hypergraph factored_graph(const Problem& problem, std::size_t hub_degree) {
  const detail::Lists<Var> scopes = problem.scopes();
  EdgeSet edges(problem.variables());
  std::vector<Clause> clauses;
  for (std::size_t i = 0; i < scopes.size(); ++i) {
    if (i < problem.cardinalities() && problem.cardinality(i).least == 1) {
      clauses.emplace_back(problem.cardinality(i).literals.begin(),
                           problem.cardinality(i).literals.end());
    } else {
      const int strength = Hypergraph::kBit * bits_of(problem, i, scopes[i].size());
      edges.add({scopes[i].begin(), scopes[i].end()}, strength, i >= problem.cardinalities());
    }
  }
  Cliques(clauses, problem.variables()).take_from(clauses, edges);
  for (Clause& clause : clauses) clause = scope_of(std::move(clause));
  std::vector<bool> is_hub;
  for (const std::size_t degree : hub_degrees(problem)) is_hub.push_back(degree >= hub_degree);
  take_hubs(clauses, is_hub, edges);
  factor(std::move(clauses), 0, edges);
  return std::move(edges).graph();
}

double hub_density(const Problem& problem, std::size_t hub_degree) {
  std::size_t uses = 0;
  for (const std::size_t degree : hub_degrees(problem)) uses += degree >= hub_degree ? degree : 0;
  return static_cast<double>(uses) / static_cast<double>(problem.cardinalities() + 1);
}

bool is_denser_than(const Problem& problem, std::size_t width) {
  const Hypergraph graph = scope_graph(problem);
  Scope around;
  for (Var var = 0; var < problem.variables(); ++var) {
    around.clear();
    for (const std::uint32_t e : graph.edges_at[var]) {
      around.insert(around.end(), graph.edges[e].begin(), graph.edges[e].end());
    }
    detail::sort_unique(around);
    if (!around.empty() && around.size() <= width + 1) return false;
  }
  return true;
}

/// A cut below i variables has at most i bits. It seldom has more bits than there are variables
/// below it.
int width_in_bits(const Problem& problem) {
  const int variables = static_cast<int>(problem.variables());
  const std::vector<int> cuts =
      order::cut_strengths(factored_graph(problem), order::identity_order(variables));
  int width = 0;
  for (int i = 0; i < variables; ++i) {
    width = std::max(width, std::min({cuts[i] / Hypergraph::kBit, i, variables - i}));
  }
  return width;
}

}  // namespace bddstream::solve
