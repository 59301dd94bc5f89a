#include "libproblem/covering/solution_graph.hpp"

#include <cassert>
#include <functional>

#include "bddstream/error.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::covering {
namespace {

constexpr std::size_t kMostNodes = 1'000'000'000;

/// ORs words into ranges of variables in constant time. It is a sparse table run backwards: a range
/// is two overlapping blocks of a power of two, and blocks are halved only at the end.
class RangeUnion {
 public:
  explicit RangeUnion(Var variables) : blocks_(std::bit_width(variables | 1), Bits(variables)) {}

  void add(Var first, Var end, Word word) {
    if (first == end) return;
    const unsigned scale = std::bit_width(end - first) - 1;
    blocks_[scale][first] |= word;
    blocks_[scale][end - (1U << scale)] |= word;
  }

  Bits by_variable() && {
    for (std::size_t scale = blocks_.size(); --scale > 0;) {
      const std::size_t half = std::size_t{1} << (scale - 1);
      for (std::size_t first = 0; first + 2 * half <= blocks_[0].size(); ++first) {
        blocks_[scale - 1][first] |= blocks_[scale][first];
        blocks_[scale - 1][first + half] |= blocks_[scale][first];
      }
    }
    return std::move(blocks_[0]);
  }

 private:
  std::vector<Bits> blocks_;
};

}  // namespace

SolutionGraph::SolutionGraph(Archive& archive, Edge root, Var variables,
                             const std::map<Level, bool>& given)
    : variables_(variables), nodes_(2, Node{variables, {}}) {
  constexpr Ref kUnknown = UINT32_MAX;
  std::vector<Ref> copies(2 * (archive.size() + 1), kUnknown);
  const std::function<Ref(Edge)> copy = [&](Edge f) {
    if (f.is_constant()) return f.sign() ? kTrue : kFalse;
    Ref& known = copies[2 * f.index() + (f.sign() ? 1 : 0)];
    if (known != kUnknown) return known;
    throw_if_stop_requested();
    if (f.level() > variables) {
      throw Error("the stream reaches x" + std::to_string(f.level()) + ", so it has more than " +
                  std::to_string(variables) + " variables");
    }
    const auto [low, high] = archive.cofactors(f);
    const auto value = given.find(f.level());
    if (value != given.end()) return known = copy(value->second ? high : low);
    const Ref first = copy(low);
    return known = add(f.level() - 1, first, copy(high));
  };
  root_ = copy(root);
}

SolutionGraph::Ref SolutionGraph::add(Var var, Ref low, Ref high) {
  if (low == high) return low;
  if (nodes_.size() == kMostNodes) {
    throw Error("the diagram passes the limit of " + std::to_string(kMostNodes) + " nodes");
  }
  nodes_.push_back({var, {low, high}});
  return nodes_.size() - 1;
}

void SolutionGraph::rename(std::span<const Var> names, Var variables) {
  const std::vector<Node> old = std::exchange(nodes_, std::vector(2, Node{variables, {}}));
  variables_ = variables;
  std::vector<Ref> copies{kFalse, kTrue};
  for (const Node& node : std::span(old).subspan(2)) {
    const Ref low = copies[node.child[0]];
    const Ref high = copies[node.child[1]];
    assert(names[node.var] != kNoVar || low == kFalse || high == kFalse);
    copies.push_back(names[node.var] == kNoVar ? std::max(low, high)
                                               : add(names[node.var], low, high));
  }
  root_ = copies[root_];
}

Bits SolutionGraph::possible_literals(std::span<const Tuple> assumptions) const {
  assert(assumptions.size() <= kWordBits);
  Bits allowed(2 * std::size_t{variables_}, ~Word{0});
  for (std::size_t q = 0; q < assumptions.size(); ++q) {
    for (const Lit lit : literals_of(assumptions[q])) allowed[lit ^ 1] &= ~(Word{1} << q);
  }
  // On the way up, the questions that have a solution below each node.
  Bits below(nodes_.size());
  below[kTrue] = ~Word{0};
  for (Ref ref = 2; ref < nodes_.size(); ++ref) {
    const Node& node = nodes_[ref];
    below[ref] = (below[node.child[0]] & allowed[2 * node.var]) |
                 (below[node.child[1]] & allowed[2 * node.var + 1]);
  }
  throw_if_stop_requested();
  // On the way down, those that have a solution through it. A skipped variable has both values.
  Bits through(nodes_.size());
  Bits possible(allowed.size());
  RangeUnion skipped(variables_);
  through[root_] = below[root_];
  skipped.add(0, nodes_[root_].var, below[root_]);
  for (Ref ref = root_; ref > kTrue; --ref) {
    const Node& node = nodes_[ref];
    for (Lit value = 0; value < 2; ++value) {
      const Ref child = node.child[value];
      const Word passing = through[ref] & allowed[2 * node.var + value] & below[child];
      if (passing == 0) continue;
      through[child] |= passing;
      possible[2 * node.var + value] |= passing;
      skipped.add(node.var + 1, nodes_[child].var, passing);
    }
  }
  const Bits free = std::move(skipped).by_variable();
  for (Lit lit = 0; lit < possible.size(); ++lit) possible[lit] |= free[lit / 2] & allowed[lit];
  return possible;
}

void SolutionGraph::assume(std::span<const Word> literals) {
  assumed_ = literals;
  search_ += 2;
  if (search_ != 0) return;
  for (Node& node : nodes_) node.mark = 0;
  search_ = 2;
}

bool SolutionGraph::is_alive(Ref node) {
  if (node <= kTrue) return node == kTrue;
  Node& at = nodes_[node];
  if (at.mark < search_) {
    ++steps_;
    const bool alive = (allows(2 * at.var) && is_alive(at.child[0])) ||
                       (allows(2 * at.var + 1) && is_alive(at.child[1]));
    at.mark = search_ + (alive ? 1 : 0);
  }
  return at.mark != search_;
}

void SolutionGraph::repair(std::span<Word> row) {
  for (std::size_t w = 0; w < row.size(); ++w) {
    row[w] = (row[w] | assumed_[w]) & ~negations(assumed_[w]);
  }
  [[maybe_unused]] const bool found = repair_from(root_, row);
  assert(found);
}

bool SolutionGraph::repair_from(Ref node, std::span<Word> row) {
  if (node <= kTrue) return node == kTrue;
  Node& at = nodes_[node];
  if (at.mark == search_) return false;
  ++steps_;
  const Lit kept = 2 * at.var + (has(row, 2 * at.var) ? 0 : 1);
  if (repair_from(at.child[kept % 2], row)) return true;
  if (allows(kept ^ 1) && repair_from(at.child[1 - kept % 2], row)) {
    erase(row, kept);
    insert(row, kept ^ 1);
    return true;
  }
  at.mark = search_;
  return false;
}

}  // namespace bddstream::covering
