#include "libproblem/covering/space.hpp"

#include <algorithm>

#include "bddstream/context.hpp"
#include "bddstream/error.hpp"

namespace bddstream::covering {
namespace {

/// Each gives a table of about 2 GiB.
constexpr Var kMostVariablesInPairs = 50'000;
constexpr Var kMostVariablesInTriples = 2'300;

/// The ways to choose 0, 1, 2 and 3 of so many things.
std::array<Count, kMostStrength + 1> choices(Count things) {
  const Count pairs = things * (things - 1) / 2;
  return {1, things, pairs, pairs * (things - 2) / 3};
}

}  // namespace

void check_table_size(Var variables, unsigned strength) {
  const Var most = strength == 2 ? kMostVariablesInPairs : kMostVariablesInTriples;
  if (strength < 2 || variables <= most) return;
  throw Error(std::to_string(variables) + " variables can vary, and the limit for a cover of " +
              (strength == 2 ? "pairs" : "triples") + " is " + std::to_string(most) +
              "; fix some with --given, or take some out with bddsubst --exists");
}

Space::Space(SolutionGraph graph, const std::map<Level, bool>& given, unsigned strength)
    : graph_(std::move(graph)) {
  set_aside_constants(given);
  if (strength < 2) return;
  check_table_size(variables(), 2);
  find_implications();
  merge_equivalents();
}

void Space::set_aside_constants(const std::map<Level, bool>& given) {
  const Bits possible = graph_.possible_literals({&kEmptyTuple, 1});
  std::vector<Var> names;
  for (Var var = 0; var < variables(); ++var) {
    constants_ += possible[2 * var] == 0 ? '1' : possible[2 * var + 1] == 0 ? '0' : '-';
  }
  for (const auto& [level, value] : given) constants_[level - 1] = value ? '1' : '0';
  for (const char value : constants_) {
    names.push_back(value == '-' ? sizes_.size() : SolutionGraph::kNoVar);
    images_.push_back(value == '-' ? 2 * names.back() + 1 : kNoLit);
    if (value == '-') sizes_.push_back(1);
  }
  constant_count_ = variables() - sizes_.size();
  graph_.rename(names, sizes_.size());
}

void Space::find_implications() {
  const Lit literals = 2 * variables();
  implied_.assign(literals, Bits(words()));
  Lit first = 0;
  const Phase phase("finding the possible pairs", [&] {
    return std::to_string(first / 2) + " of " + std::to_string(literals / 2) + " variables";
  });
  for (; first < literals; first += kWordBits) {
    std::vector<Tuple> questions;
    for (Lit lit = first; lit < literals && questions.size() < kWordBits; ++lit) {
      questions.push_back({lit, kNoLit, kNoLit});
    }
    const Bits possible = graph_.possible_literals(questions);
    const Word asked = ~Word{0} >> (kWordBits - questions.size());
    // Pairs are symmetric, so the answers for one literal are a word of what that literal implies.
    for (Lit lit = 0; lit < literals; ++lit) {
      implied_[lit][first / kWordBits] = negations(~possible[lit] & asked);
    }
  }
}

void Space::merge_equivalents() {
  std::vector<Var> names;
  std::vector<Lit> equals;  // For each old variable, the new literal that it equals.
  sizes_.clear();
  for (Var var = 0; var < variables(); ++var) {
    Lit top = 2 * var + 1;
    for (std::size_t w = 0; w < words(); ++w) {
      for_each_member(implied_[2 * var + 1][w] & negations(implied_[2 * var][w]), w,
                      [&](Lit same) { top = std::min(top, same); });
    }
    const bool stands = top / 2 == var;
    names.push_back(stands ? sizes_.size() : SolutionGraph::kNoVar);
    if (stands) sizes_.push_back(0);
    equals.push_back(2 * names[top / 2] + top % 2);
    ++sizes_[equals.back() / 2];
  }
  for (Lit& image : images_) image = image == kNoLit ? kNoLit : equals[image / 2];
  graph_.rename(names, sizes_.size());
  const std::vector<Bits> old =
      std::exchange(implied_, std::vector(2 * sizes_.size(), Bits(words())));
  const auto renamed = [&](Lit lit) { return equals[lit / 2] ^ (1 - lit % 2); };
  for (Lit lit = 0; lit < old.size(); ++lit) {
    if (names[lit / 2] == SolutionGraph::kNoVar) continue;
    for (std::size_t w = 0; w < old[lit].size(); ++w) {
      for_each_member(old[lit][w], w,
                      [&](Lit other) { insert(implied_[renamed(lit)], renamed(other)); });
    }
  }
}

void Space::add_implied(Lit lit, std::span<Word> set) const {
  if (implied_.empty()) return insert(set, lit);
  for (std::size_t w = 0; w < set.size(); ++w) set[w] |= implied_[lit][w];
}

/// A combination takes any number of the constants, and at least one variable of each atomic set.
Count Space::multiplicity(const Tuple& tuple, unsigned strength) const {
  auto ways = choices(constant_count_);
  for (const Lit lit : literals_of(tuple)) {
    const auto from_set = choices(sizes_[lit / 2]);
    for (unsigned size = strength + 1; size-- > 0;) {
      ways[size] = 0;
      for (unsigned k = 1; k <= size; ++k) ways[size] += from_set[k] * ways[size - k];
    }
  }
  return ways[strength];
}

std::string Space::spelled(std::span<const Word> row) const {
  std::string values = constants_;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (images_[i] != kNoLit) values[i] = has(row, images_[i]) ? '1' : '0';
  }
  return values;
}

}  // namespace bddstream::covering
