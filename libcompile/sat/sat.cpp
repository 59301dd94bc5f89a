#include "libcompile/sat/sat.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <cassert>
#include <climits>
#include <cstddef>
#include <tuple>

#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"
#include "libcompile/sat/tuning.hpp"
#include "libnetwork/cone_walk.hpp"

namespace bddstream::sat {

using network::Gate;
using network::Node;
using network::Op;
using network::Signal;

// CaDiCaL collects garbage by copying its clauses, and can be neither used nor destroyed after an
// exception in the middle of that. So a search ends while there is still room for the copy.
struct SatSolver::Engine final : CaDiCaL::Terminator, CaDiCaL::Learner {
  bool terminate() override {
    try {
      throw_if_stop_requested();  // This also moves the progress line.
    } catch (const Stopped&) {
      return true;
    }
    is_short_of_memory =
        budget::available() < std::min(clause_bytes, share::kRoomToCollect.bytes());
    return is_short_of_memory;
  }

  // CaDiCaL tells of its conflicts only by offering the clause that it learns from each.
  bool learning(int size) override {
    ++conflicts;
    count_clause(size);
    abandon_if_overdue();
    return false;
  }
  void learn(int /*literal*/) override {}

  // CaDiCaL calls terminate() only between decisions, and on a long chain of gates one conflict can
  // follow another for minutes. Only an exception ends that, and the solver is then lost.
  void abandon_if_overdue() {
    if (stop_requested() == StopReason::none) {
      conflicts_since_stop = 0;
    } else if (++conflicts_since_stop > tuning::kConflictsAfterStop) {
      throw_if_stop_requested();
    }
  }

  void count_clause(std::size_t size) {
    constexpr std::size_t kHeaderAndWatches = 56;
    clause_bytes += kHeaderAndWatches + sizeof(int) * size;
  }

  CaDiCaL::Solver solver;
  std::uint64_t conflicts = 0;
  std::uint64_t conflicts_since_stop = 0;
  std::size_t clause_bytes = 0;  // Deleted ones included.
  bool is_short_of_memory = false;
  bool is_searching = false;
};

SatSolver::SatSolver(Questions questions, int variables)
    : engine_(std::make_unique<Engine>()), variables_(variables) {
  CaDiCaL::Solver& solver = engine_->solver;
  solver.set("quiet", 1);
  solver.set("profile", 0);
  solver.set("realtime", 1);  // Its statistics would otherwise make system calls in every search.
  if (questions == Questions::easy) {
    solver.set("inprocessing", 0);
    solver.set("lucky", 0);
  }
  solver.connect_terminator(engine_.get());
  solver.connect_learner(engine_.get());
}

SatSolver::~SatSolver() {
  if (engine_->is_searching) std::ignore = engine_.release();
}

void SatSolver::add_clause(std::span<const int> literals) {
  for (const int literal : literals) {
    assert(literal != 0);
    engine_->solver.add(literal);
  }
  engine_->solver.add(0);
  engine_->count_clause(literals.size());
}

int SatSolver::add_gate(Op op, int a, int b, int c) {
  const int y = new_variable();
  if (op == Op::conjunction) {
    add_clause({-y, a});
    add_clause({-y, b});
    add_clause({y, -a, -b});
    return y;
  }
  const int then = op == Op::parity ? -b : b;
  const int otherwise = op == Op::parity ? b : c;
  for (const int sign : {1, -1}) {
    add_clause({-a, -sign * then, sign * y});
    add_clause({a, -sign * otherwise, sign * y});
    // Redundant, but it propagates when both branches agree and the condition is open.
    if (op == Op::choice) add_clause({-sign * then, -sign * otherwise, sign * y});
  }
  return y;
}

void SatSolver::assume_clause(std::span<const int> literals) {
  for (const int literal : literals) engine_->solver.constrain(literal);
  engine_->solver.constrain(0);
}

SatSolver::Answer SatSolver::solve(std::span<const int> assumptions, std::uint64_t conflicts) {
  constexpr int kSatisfiable = 10;
  constexpr int kUnsatisfiable = 20;
  throw_if_stop_requested();
  for (const int literal : assumptions) engine_->solver.assume(literal);
  if (conflicts <= INT_MAX) engine_->solver.limit("conflicts", static_cast<int>(conflicts));
  engine_->is_searching = true;
  const int status = engine_->solver.solve();
  engine_->is_searching = false;
  if (status == kSatisfiable) return Answer::satisfiable;
  if (status == kUnsatisfiable) return Answer::unsatisfiable;
  throw_if_stop_requested();
  if (engine_->is_short_of_memory) throw OverBudget();
  return Answer::unknown;
}

bool SatSolver::value(int literal) const {
  return (engine_->solver.val(literal < 0 ? -literal : literal) > 0) == (literal > 0);
}

bool SatSolver::failed(int assumption) const {
  return engine_->solver.failed(assumption);
}

bool SatSolver::is_implied(int literal) const {
  return !engine_->is_searching && engine_->solver.fixed(literal) > 0;
}

void SatSolver::prefer(int literal) {
  engine_->solver.phase(literal);
}

std::uint64_t SatSolver::conflicts() const {
  return engine_->conflicts;
}

int ConeEncoder::literal(Signal signal) {
  literals_.resize(network_.size());
  visit_fanins_first(
      network_, signal.node(), path_, [&](Node node) { return literals_[node] == 0; },
      [&](Node node) { encode(node); });
  return known_literal(signal);
}

void ConeEncoder::bind(Node node, int literal) {
  assert(!is_encoded(node));
  literals_.resize(network_.size());
  literals_[node] = literal;
}

network::Cube ConeEncoder::solution() const {
  network::Cube values;
  for (Node node = 1; node <= network_.variables; ++node) {
    if (is_encoded(node)) values.push_back({node, solver_.value(literals_[node])});
  }
  return values;
}

int ConeEncoder::known_literal(Signal signal) const {
  return signal.negated() ? -literals_[signal.node()] : literals_[signal.node()];
}

void ConeEncoder::encode(Node node) {
  if (!network_.is_gate(node)) {
    literals_[node] = solver_.new_variable();
    if (node == 0) solver_.add_clause({-literals_[node]});
    return;
  }
  const Gate& gate = network_.gate(node);
  const auto [a, b, c] = gate.operands;
  const bool is_buffer = gate.op == Op::conjunction && b == Signal::constant(true);
  literals_[node] =
      is_buffer ? known_literal(a)
                : solver_.add_gate(gate.op, known_literal(a), known_literal(b), known_literal(c));
}

}  // namespace bddstream::sat
