// Unit propagation, a word at a time.
//
// Setting literals is one OR into a word, and finding a conflict is one AND with its neighbour, the
// word of the opposite values. The bits that were new go on a queue as one mask. Each mask is then
// followed in two ways: imply() sets what binary clauses and exclusions force, which takes no state
// but the literals, and count() keeps two numbers for every other counter. Its need is how many
// more literals must hold, and its slack how many more may fail. With no slack, all the rest must
// hold.
//
// Every change is a whole word whose old value goes on the trail, so undoing needs no knowledge of
// what the words mean. Once the queue is empty without a conflict:
//  - no variable has both values, and every literal that a counter forces is set;
//  - a counter that is met has need 0, however it was met, which lets many paths reach one state;
//  - each automaton stands at the node that the decided variables lead to. It reads a variable only
//    when the search stops there, since propagation sets variables out of order.

#include "libproblem/constraints/search/state.hpp"

#include <cassert>

namespace bddstream::solve {
namespace {

Var lowest_variable(CompiledProblem::Mask literals) {
  return literals.word / 2 * 64 + std::countr_zero(literals.bits);
}

CompiledProblem::Mask mask_of(Lit lit) {
  return {CompiledProblem::bit_of(var_of(lit)), CompiledProblem::word_of(lit)};
}

}  // namespace

State::State(const CompiledProblem& compiled)
    : compiled_(compiled),
      words_(compiled.initial_state),
      trail_(256),
      pending_(compiled.variables + 1),
      consistent_(!compiled.contradictory) {
  for (const Lit unit : compiled.units) {
    pending_end_ = pending_.data();
    consistent_ = consistent_ && propagate(mask_of(unit));
    changes_ = literal_reach_ = field_reach_ = 0;
  }
}

inline void State::write(std::uint32_t word, Word bits) {
  if (changes_ == trail_.size()) [[unlikely]] {
    trail_.resize(2 * changes_);
  }
  trail_[changes_++] = {words_[word], word};
  words_[word] = bits;
}

inline Word State::read_field(const CompiledProblem::Field& field) const {
  return words_[field.word] >> field.shift & field.mask;
}

inline void State::write_field(const CompiledProblem::Field& field, Word from, Word to) {
  assert(from == read_field(field) && to <= field.mask);
  write(field.word, words_[field.word] ^ (from ^ to) << field.shift);
  field_reach_ = std::max(field_reach_, field.word);
}

inline bool State::set(Mask literals) {
  const Word fresh = literals.bits & ~words_[literals.word];
  if (fresh == 0) return true;
  if ((fresh & words_[literals.word ^ 1]) != 0) return false;
  write(literals.word, words_[literals.word] | fresh);
  literal_reach_ = std::max(literal_reach_, literals.word);
  assert(pending_end_ < pending_.data() + pending_.size());  // Each mask has a new variable.
  *pending_end_++ = {fresh, literals.word};
  return true;
}

inline bool State::imply(Mask fresh) {
  for (fresh.bits &= compiled_.implying[fresh.word]; fresh.bits != 0;
       fresh.bits &= fresh.bits - 1) {
    const Lit lit = literal(lowest_variable(fresh), fresh.word % 2 != 0);
    for (const Mask& implied : compiled_.implications[lit]) {
      if (!set(implied)) return false;
    }
  }
  return true;
}

/// A counter with no slack left needs all of its literals that have not failed. One that has failed
/// and is still pending is skipped here, and gives the conflict when its turn comes.
inline bool State::count_failures(std::uint32_t counter, Word failures) {
  if (read_field(compiled_.needs[counter]) == 0) return true;
  const Word slack = words_[compiled_.first_slack + counter];
  if (failures > slack) return false;
  write(compiled_.first_slack + counter, slack - failures);
  if (failures < slack) return true;
  for (const Mask& members : compiled_.members[counter]) {
    set({members.bits & ~words_[members.word ^ 1], members.word});
  }
  return true;
}

/// Peers are in the same counters, so all that the mask has of them count at once.
inline bool State::count(Mask fresh) {
  for (fresh.bits &= compiled_.counted[fresh.word / 2]; fresh.bits != 0;) {
    const Var var = lowest_variable(fresh);
    const Lit lit = literal(var, fresh.word % 2 != 0);
    const Word together = std::popcount(fresh.bits & compiled_.peers[var]);
    fresh.bits &= ~compiled_.peers[var];
    for (const std::uint32_t counter : compiled_.counters_with[lit]) {
      const Word need = read_field(compiled_.needs[counter]);
      if (need != 0) write_field(compiled_.needs[counter], need, need - std::min(need, together));
    }
    for (const std::uint32_t counter : compiled_.counters_with[lit ^ 1]) {
      if (!count_failures(counter, together)) return false;
    }
  }
  return true;
}

inline bool State::propagate(Mask literals) {
  if (!set(literals)) return false;
  for (const Mask* fresh = pending_.data(); fresh != pending_end_; ++fresh) {
    if (!imply(*fresh) || !count(*fresh)) return false;
  }
  return true;
}

inline bool State::step_automata(Var var, bool value) {
  for (const CompiledProblem::Automaton& automaton : compiled_.readers[var]) {
    const Word at = read_field(automaton.state);
    const FlatGraph::Node& node = compiled_.nodes[automaton.first_node + at];
    assert(node.var >= var);
    if (node.var != var) continue;
    const Word next = node.child[value ? 1 : 0];
    if (next == 0) return false;
    write_field(automaton.state, at, next);
  }
  return true;
}

bool State::decide(Var var, bool value) {
  pending_end_ = pending_.data();
  return step_automata(var, value) && propagate(mask_of(literal(var, value)));
}

bool State::follow(PathView path) {
  undo({0, 0, 0});
  if (!consistent_) return false;
  for (Var var = 0; var < path.length; ++var) {
    if (!decide(var, path[var])) return false;
  }
  return true;
}

Path State::path(Var length) const {
  Path result{std::vector<Word>(PathView::words_for(length)), length};
  for (Var block = 0; block < result.words.size(); ++block) result.words[block] = ones(block);
  return result;
}

std::uint32_t State::just_settled() const {
  std::uint32_t settled = 0;
  for (const Mask* fresh = pending_.data(); fresh != pending_end_; ++fresh) {
    settled += std::popcount(fresh->bits);
  }
  return settled;
}

/// What is left depends on the literals from `var` down, and on the fields of the constraints that
/// have not ended. Past its reach, each part is as it was at the top, so the key stops there and
/// grows with the width of the problem and not with its size. The first word holds the length of
/// the literals, and the shifts drop those above `var` from their first block.
void State::describe(Var var, std::vector<Word>& key) const {
  assert(var < compiled_.variables);
  const std::uint32_t first_literal = var / 64 * 2;
  const std::uint32_t literal_words =
      (std::max(literal_reach_, first_literal) | 1) + 1 - first_literal;
  const std::uint32_t first_field = compiled_.first_live_field[var];
  const std::uint32_t field_words = std::max(field_reach_, first_field) + 1 - first_field;
  key.resize(1 + literal_words + field_words);
  key[0] = Word{literal_words} << 32 | var;
  std::copy_n(&words_[first_literal], literal_words, &key[1]);
  std::copy_n(&words_[first_field], field_words, &key[1 + literal_words]);
  key[1] >>= var % 64;
  key[2] >>= var % 64;
}

}  // namespace bddstream::solve
