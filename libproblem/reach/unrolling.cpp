#include "libproblem/reach/unrolling.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <utility>

#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {

Unrolling::Unrolling(const Machine& machine, sat::SatSolver& solver)
    : machine_(machine),
      solver_(solver),
      false_(solver.new_variable()),
      constants_(machine),
      latch_at_(latches_by_node(machine)) {
  solver_.add_clause({-false_});
}

// Depth first with a stack of its own, since a cone may reach back through millions of steps.
int Unrolling::literal(std::uint64_t step, Signal signal, Effort& effort) {
  stack_.clear();
  require(step, signal);
  while (!stack_.empty()) {
    const Place place = stack_.back();
    const int variables = solver_.variables();
    const int found = encode(place);
    if (found == 0) continue;
    store(place, found);
    stack_.pop_back();
    effort.spend(solver_.variables() > variables ? tuning::kStepsPerVariable
                                                 : tuning::kStepsPerFoldedNode);
  }
  return known(step, signal);
}

Trace Unrolling::trace(std::uint64_t last_step) const {
  Trace trace(last_step + 1);
  for (const auto [step, node] : choices_) {
    assert(step <= last_step);
    if (solver_.value(known(step, Signal(node)))) trace[step].push_back(node);
  }
  for (Choices& choices : trace) std::ranges::sort(choices);
  return trace;
}

int Unrolling::known(std::uint64_t step, Signal signal) const {
  if (const auto value = constants_.at(step, signal)) return *value ? -false_ : false_;
  const auto page = pages_.find(page_of({step, signal.node()}));
  const int stored = page == pages_.end() ? 0 : page->second[signal.node() % kPageSize];
  return signal.negated() ? -stored : stored;
}

int Unrolling::require(std::uint64_t step, Signal signal) {
  const int found = known(step, signal);
  if (found == 0) stack_.push_back({step, signal.node()});
  return found;
}

int Unrolling::encode(Place place) {
  const auto [step, node] = place;
  if (machine_.network.is_gate(node)) return encode_gate(step, machine_.network.gate(node));
  if (latch_at_[node] != nullptr && step > 0) return require(step - 1, latch_at_[node]->next);
  assert(latch_at_[node] == nullptr || !latch_at_[node]->reset);
  choices_.push_back(place);
  return solver_.new_variable();
}

// An operand is asked for only if those before it leave the gate open.
int Unrolling::encode_gate(std::uint64_t step, const network::Gate& gate) {
  const auto [first, second, third] = gate.as_choice();
  const bool is_conjunction = gate.op == network::Op::conjunction;
  if (is_conjunction && known(step, second) == false_) return false_;
  const int a = require(step, first);
  if (a == 0) return 0;
  if (a == false_ || a == -false_) return require(step, a == false_ ? third : second);
  const int b = require(step, second);
  const int c = b == 0 ? 0 : require(step, third);
  if (c == 0) return 0;

  // The gate is now "a ? b : c", in which a is true wherever b is read, and false wherever c is.
  const int then = b == a ? -false_ : b == -a ? false_ : b;
  const int otherwise = c == a ? false_ : c == -a ? -false_ : c;
  if (then == otherwise) return then;
  if (then == -otherwise && (then == false_ || otherwise == false_)) return then == false_ ? -a : a;
  if (otherwise == false_) return find_or_add(network::Op::conjunction, a, then, false_);
  if (then == false_) return find_or_add(network::Op::conjunction, -a, otherwise, false_);
  if (otherwise == -false_) return -find_or_add(network::Op::conjunction, a, -then, false_);
  if (then == -false_) return -find_or_add(network::Op::conjunction, -a, -otherwise, false_);
  if (then == -otherwise) {
    const int parity = find_or_add(network::Op::parity, std::abs(a), std::abs(otherwise), 0);
    return (a < 0) != (otherwise < 0) ? -parity : parity;
  }
  const int high = a > 0 ? then : otherwise;
  const int low = a > 0 ? otherwise : then;
  const int sign = high > 0 ? 1 : -1;
  return sign * find_or_add(network::Op::choice, std::abs(a), sign * high, sign * low);
}

// The third operand tells the kinds apart: false for a conjunction, and 0 for a parity.
int Unrolling::find_or_add(network::Op op, int a, int b, int c) {
  if (op != network::Op::choice && b < a) std::swap(a, b);
  int& literal = gates_[{a, b, c}];
  if (literal == 0) literal = solver_.add_gate(op, a, b, c);
  return literal;
}

void Unrolling::store(Place place, int literal) {
  const auto [page, is_new] = pages_.try_emplace(page_of(place));
  page->second[place.node % kPageSize] = literal;
  if (!is_new) return;
  const std::size_t bytes = pages_.size() * (sizeof(*page) + tuning::kBytesPerHashEntry) +
                            solver_.variables() * tuning::kBytesPerSolverVariable;
  if (bytes > std::min(share::kOneMethod.bytes(), tuning::kMostUnrolledBytes())) throw OverBudget();
}

}  // namespace bddstream::reach
