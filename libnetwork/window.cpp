#include "libnetwork/window.hpp"

#include <algorithm>
#include <tuple>

#include "libnetwork/tuning.hpp"

namespace bddstream::network {
namespace {

constexpr std::uint8_t kBothSides = 3;
constexpr std::size_t kBlockVariables = 8;
static_assert(Block::kPatterns == 1U << kBlockVariables);

}  // namespace

// The first leaves take all their values within a block, and the others number the blocks. Those
// are flipped at random within a block, which only reorders the rows of the table, so that tables
// that differ nearly always do so in the first block.
WindowProver::WindowProver(const Network& network)
    : network_(network), marks_(network.first_gate()), columns_(tuning::kTableLeaves) {
  RandomPatterns random;
  for (std::size_t leaf = 0; leaf < columns_.size(); ++leaf) {
    for (std::size_t row = 0; row < Block::kPatterns; ++row) {
      columns_[leaf].set(row, ((leaf < kBlockVariables ? row >> leaf : random.word()) & 1) != 0);
    }
  }
}

// The tables are compared whenever the window cannot grow without gaining leaves.
bool WindowProver::proves_equal(Signal a, Signal b) {
  start(a, b);
  while (leaves_.size() <= tuning::kWindowLeaves) {
    const Node leaf = inner_.size() < tuning::kWindowGates ? best_leaf() : 0;
    const bool is_narrowest = leaf == 0 || new_leaves(leaf) > 1;
    if (is_narrowest && leaves_.size() <= tuning::kTableLeaves && tables_agree(a, b)) return true;
    if (leaf == 0) break;
    expand(leaf);
  }
  return false;
}

std::uint32_t WindowProver::depth(Signal signal) {
  catch_up();
  return marks_[signal.node()].depth;
}

void WindowProver::catch_up() {
  for (auto node = static_cast<Node>(marks_.size()); node < network_.size(); ++node) {
    std::uint32_t depth = 0;
    for (const Signal fanin : network_.gate(node).fanins()) {
      depth = std::max(depth, marks_[fanin.node()].depth);
    }
    marks_.push_back({depth + 1});
  }
  values_.resize(network_.size());
}

void WindowProver::start(Signal a, Signal b) {
  catch_up();
  for (std::vector<Node>* nodes : {&leaves_, &inner_}) {
    for (const Node node : *nodes) marks_[node] = {marks_[node].depth};
    nodes->clear();
  }
  reach(a.node(), 1);
  reach(b.node(), 2);
}

void WindowProver::reach(Node node, std::uint8_t sides) {
  Mark& mark = marks_[node];
  if (node == 0 || (mark.sides | sides) == mark.sides) return;
  if (mark.sides == 0) leaves_.push_back(node);
  mark.sides |= sides;
  if (!mark.is_inner) return;
  for (const Signal fanin : network_.gate(node).fanins()) reach(fanin.node(), sides);
}

unsigned WindowProver::new_leaves(Node leaf) const {
  return std::ranges::count_if(network_.gate(leaf).fanins(),
                               [&](Signal fanin) { return marks_[fanin.node()].sides == 0; });
}

// A leaf that adds no leaves is free to take. Otherwise the two signals are likeliest to be
// functions of the nodes that both read, so those are kept as leaves for as long as can be. Taking
// the deepest first gives the other signal time to arrive at a node. The result is 0 for none.
Node WindowProver::best_leaf() const {
  Node best = 0;
  std::tuple<bool, bool, std::uint32_t> best_merit;
  for (const Node leaf : leaves_) {
    if (!network_.is_gate(leaf)) continue;
    const Mark& mark = marks_[leaf];
    const std::tuple merit(new_leaves(leaf) == 0, mark.sides != kBothSides, mark.depth);
    if (merit > best_merit) std::tie(best, best_merit) = std::tie(leaf, merit);
  }
  return best;
}

void WindowProver::expand(Node leaf) {
  std::erase(leaves_, leaf);
  inner_.insert(std::ranges::lower_bound(inner_, leaf), leaf);
  marks_[leaf].is_inner = true;
  for (const Signal fanin : network_.gate(leaf).fanins()) reach(fanin.node(), marks_[leaf].sides);
}

bool WindowProver::tables_agree(Signal a, Signal b) {
  const std::size_t blocks = std::max<std::size_t>(1, (1U << leaves_.size()) / Block::kPatterns);
  for (std::size_t block = 0; block < blocks; ++block) {
    const std::size_t first_row = block * Block::kPatterns;
    for (std::size_t i = 0; i < leaves_.size(); ++i) {
      values_[leaves_[i]] = columns_[i] ^ Block::constant((first_row >> i & 1) != 0);
    }
    for (const Node node : inner_) values_[node] = evaluate(network_.gate(node), values_);
    if (value_of(a, values_) != value_of(b, values_)) return false;
  }
  return true;
}

}  // namespace bddstream::network
