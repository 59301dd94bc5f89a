#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "libproblem/reach/effort.hpp"
#include "libproblem/reach/machine.hpp"

namespace bddstream::reach {

/// Classes of latches and gates that have been equal or opposite in every simulated step. The
/// earliest node of a class is its leader, so false leads those that have never changed.
class Conjectures {
 public:
  /// Starts with random runs from reset.
  explicit Conjectures(const Machine& machine);

  /// By node: what it is conjectured to equal. A leader equals itself.
  [[nodiscard]] std::span<const Signal> leaders() const { return leaders_; }
  [[nodiscard]] bool is_leader(Node node) const { return leaders_[node].node() == node; }
  [[nodiscard]] std::size_t followers() const { return followers_.size(); }

  /// Splits the classes by runs that begin with `steps` and go on at random. A step lists the
  /// variables that are fixed in it, and only the first may list latches.
  void refine(std::span<const network::Cube> steps, unsigned quiet_steps);

  /// Takes a follower out of its class.
  void give_up(Node node);

  /// The simulation since the last call.
  effort::Steps take_work();

 private:
  void randomise();
  void advance();
  bool simulate_and_split(const network::Cube& fixed);

  const Machine& machine_;
  std::vector<Node> inputs_;
  std::vector<network::Block> values_;
  std::vector<Signal> leaders_;
  std::vector<Node> followers_;  // Ascending.
  network::RandomPatterns random_;
  effort::Steps work_ = 0;
};

}  // namespace bddstream::reach
