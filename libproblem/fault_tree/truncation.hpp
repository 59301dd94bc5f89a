#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "libcompile/effort/fallback.hpp"
#include "libnetwork/live_values.hpp"
#include "libproblem/fault_tree/probability.hpp"

namespace bddstream::fault_tree {

/// One pass for bounds on the probability of a network's root. Each gate gets a function that
/// implies it and one that it implies. Both stay small, because a node that is reached with less
/// than the threshold's probability is replaced by false in the first and by true in the second.
class Truncation {
 public:
  Truncation(network::Network network, std::vector<Range> inputs, double threshold);

  /// Goes on until steps() passes `most`. Gives the bounds once the pass is over.
  std::optional<Range> run(effort::Steps most);

  [[nodiscard]] effort::Steps steps() const;

 private:
  struct Interval {
    sbdd::Bdd lower;
    sbdd::Bdd upper;
    std::uint64_t most_nodes = 1;  // Of the two together.

    Interval operator~() const { return {~upper, ~lower, most_nodes}; }
    Interval operator&(const Interval& b) const {
      return {lower & b.lower, upper & b.upper, most_nodes + b.most_nodes};
    }
    Interval operator^(const Interval& b) const { return ite(*this, ~b, b); }
    friend Interval ite(const Interval& a, const Interval& b, const Interval& c) {
      return {(a.lower & b.lower) | (c.lower - a.upper), (a.upper & b.upper) | (c.upper - a.lower),
              a.most_nodes + b.most_nodes + c.most_nodes};
    }
  };

  void add_gate(const network::Gate& gate);
  sbdd::Bdd prune(const sbdd::Bdd& f, bool filling);

  network::Network network_;
  std::vector<Range> inputs_;
  double threshold_;
  FunctionManager manager_;
  network::LiveValues<Interval> values_;
  std::uint64_t visited_ = 0;
};

}  // namespace bddstream::fault_tree
