#include "libcompile/sat/recent_patterns.hpp"

#include <array>
#include <cassert>
#include <utility>

#include "libcompile/sat/tuning.hpp"
#include "libnetwork/cone_walk.hpp"

namespace bddstream::sat {

using network::Block;
using network::Cube;
using network::Network;
using network::Node;
using network::Signal;

static_assert(Block::kPatterns % tuning::kPatternsPerExample == 0);

RecentPatterns::RecentPatterns(const Network& network)
    : network_(network), values_(network.size()) {
  take();
}

void RecentPatterns::add(const Cube& solution, Signal a, Signal b) {
  assert(!is_full());
  for (const auto [variable, is_true] : solution) values_[variable].set(used_, is_true);
  ++version_;
  [[maybe_unused]] const Block difference = value(a) ^ value(b);
  assert(difference[used_]);
  const Cube cube = deciding_cube(network_, values_, used_, std::array{a, b});
  set_with_neighbours(cube, used_, tuning::kPatternsPerExample, values_, random_);
  used_ += tuning::kPatternsPerExample;
  ++version_;
}

std::vector<Block> RecentPatterns::take() {
  std::vector<Block> variables;
  for (Node node = 1; node <= network_.variables; ++node) {
    variables.push_back(std::exchange(values_[node], random_.block()));
  }
  used_ = 0;
  return variables;
}

Block RecentPatterns::value(Signal signal) {
  values_.resize(network_.size());
  versions_.resize(network_.size());
  visit_fanins_first(
      network_, signal.node(), path_,
      [&](Node node) { return network_.is_gate(node) && versions_[node] != version_; },
      [&](Node node) {
        values_[node] = evaluate(network_.gate(node), values_);
        versions_[node] = version_;
      });
  return value_of(signal, values_);
}

}  // namespace bddstream::sat
