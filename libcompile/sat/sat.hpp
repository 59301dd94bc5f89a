#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include "libnetwork/network.hpp"

namespace bddstream::sat {

/// CaDiCaL. Literals are as in DIMACS, and a variable exists once it is mentioned. The same calls
/// always get the same answers.
class SatSolver {
 public:
  enum class Answer : std::uint8_t { satisfiable, unsatisfiable, unknown };

  /// Simplifying between searches pays on a hard question. Among many easy ones it is undone as
  /// often as it is done.
  enum class Questions : std::uint8_t { hard, easy };

  static constexpr std::uint64_t kNoLimit = UINT64_MAX;

  /// Variables 1 to `variables` are the caller's, and new_variable() gives those above.
  explicit SatSolver(Questions questions = Questions::hard, int variables = 0);
  SatSolver(const SatSolver&) = delete;
  SatSolver& operator=(const SatSolver&) = delete;
  ~SatSolver();

  int new_variable() { return ++variables_; }
  [[nodiscard]] int variables() const { return variables_; }

  void add_clause(std::span<const int> literals);
  void add_clause(std::initializer_list<int> literals) { add_clause(std::span(literals)); }

  /// A new variable, with the clauses that make it equal a gate on these literals (Tseitin's
  /// encoding). Only a choice reads `c`.
  int add_gate(network::Op op, int a, int b, int c);

  /// A clause that holds for the next search alone.
  void assume_clause(std::span<const int> literals);

  /// The answer is unknown only after `conflicts` conflicts. Throws Stopped at a stop request.
  /// After that or OverBudget, the solver can take no more clauses and no more searches.
  Answer solve(std::span<const int> assumptions = {}, std::uint64_t conflicts = kNoLimit);
  Answer solve(std::initializer_list<int> assumptions, std::uint64_t conflicts = kNoLimit) {
    return solve(std::span(assumptions), conflicts);
  }

  /// After `satisfiable`, and until the next clause: whether the literal is true.
  [[nodiscard]] bool value(int literal) const;

  /// After `unsatisfiable`, and until the next clause: whether the proof used this assumption.
  [[nodiscard]] bool failed(int assumption) const;

  /// Whether the solver has found that the clauses alone imply the literal.
  [[nodiscard]] bool is_implied(int literal) const;

  /// Decisions on the literal's variable try the literal first from now on.
  void prefer(int literal);

  /// The conflicts of all searches so far, as a measure of work.
  [[nodiscard]] std::uint64_t conflicts() const;

 private:
  struct Engine;

  std::unique_ptr<Engine> engine_;
  int variables_;
};

/// Gives a solver the clauses of a network's gates, each when it is first needed. The network may
/// grow meanwhile. Several encoders may share a solver, each with a copy of its own: a time frame,
/// or a circuit with a fault.
class ConeEncoder {
 public:
  ConeEncoder(const network::Network& network, SatSolver& solver)
      : network_(network), solver_(solver) {}

  /// The literal that equals the signal.
  int literal(network::Signal signal);

  /// Makes a node that has no literal yet stand for this one, whatever feeds the node.
  void bind(network::Node node, int literal);

  [[nodiscard]] bool is_encoded(network::Node node) const {
    return node < literals_.size() && literals_[node] != 0;
  }

  /// After `satisfiable`: the values of the variables that have a literal, ascending.
  [[nodiscard]] network::Cube solution() const;

 private:
  [[nodiscard]] int known_literal(network::Signal signal) const;
  void encode(network::Node node);

  const network::Network& network_;
  SatSolver& solver_;
  std::vector<int> literals_;  // By node; 0 for none.
  std::vector<network::Node> path_;
};

}  // namespace bddstream::sat
