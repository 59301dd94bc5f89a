#include <optional>

#include "libproblem/constraints/problem/problem.hpp"

namespace bddstream::solve {
namespace {

/// For each literal, whether unit propagation makes it hold; nothing after a conflict.
std::optional<std::vector<bool>> settled_literals(const Problem& problem) {
  const detail::Lists<std::uint32_t> constraints_with(2 * problem.variables(), [&](auto add) {
    for (std::uint32_t i = 0; i < problem.cardinalities(); ++i) {
      for (const Lit lit : problem.cardinality(i).literals) add(lit, i);
    }
  });
  std::vector<bool> holds(2 * problem.variables());
  std::vector<Lit> pending;
  const auto force_the_rest = [&](std::uint32_t index) {
    for (const Lit lit : problem.cardinality(index).literals) {
      if (holds[lit] || holds[lit ^ 1]) continue;
      holds[lit] = true;
      pending.push_back(lit);
    }
  };
  std::vector<std::int64_t> slack(problem.cardinalities());  // How many more literals may fail.
  for (std::uint32_t i = 0; i < problem.cardinalities(); ++i) {
    slack[i] = std::ssize(problem.cardinality(i).literals) - problem.cardinality(i).least;
    if (slack[i] < 0) return std::nullopt;
    if (slack[i] == 0) force_the_rest(i);
  }
  while (!pending.empty()) {
    const Lit failed = pending.back() ^ 1;
    pending.pop_back();
    for (const std::uint32_t i : constraints_with[failed]) {
      if (--slack[i] < 0) return std::nullopt;
      if (slack[i] == 0) force_the_rest(i);
    }
  }
  return holds;
}

/// The literals of a parity after propagation. A false one is dropped. A true one is paired with
/// its negation, since the two make the constant 1.
std::vector<Lit> open_part(const Parity& parity, const std::vector<bool>& holds) {
  std::vector<Lit> open;
  for (const Lit lit : parity.literals()) {
    if (!holds[lit ^ 1]) open.push_back(lit);
    if (holds[lit]) open.push_back(lit ^ 1);
  }
  return open;
}

}  // namespace

Problem simplify(const Problem& problem) {
  Problem result(problem.levels);
  const auto holds = settled_literals(problem);
  if (!holds) {
    result.add_clause({});
    return result;
  }
  result.functions = problem.functions;
  result.whole = problem.whole;
  result.relations = problem.relations;
  for (Lit lit = 0; lit < holds->size(); ++lit) {
    if ((*holds)[lit]) result.add_clause({lit});
  }
  for (std::size_t i = 0; i < problem.cardinalities(); ++i) {
    std::uint32_t least = problem.cardinality(i).least;
    std::vector<Lit> open;
    for (const Lit lit : problem.cardinality(i).literals) {
      if ((*holds)[lit] && least > 0) --least;
      if (!(*holds)[lit] && !(*holds)[lit ^ 1]) open.push_back(lit);
    }
    result.add_at_least(least, std::move(open));
  }
  for (const Parity& parity : problem.parities) result.add_parity(open_part(parity, *holds));
  return result;
}

}  // namespace bddstream::solve
