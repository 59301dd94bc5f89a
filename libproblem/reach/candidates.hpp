#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "libproblem/reach/effort.hpp"
#include "libproblem/reach/machine.hpp"

namespace bddstream::reach {

/// Classes of latches and gates that have been equal or opposite in every simulated step. The
/// earliest node of a class is its representative, and the others are its followers. The nodes that
/// have never changed are in the class of the constant false.
class CandidateEquivalences {
 public:
  /// Starts with random runs from reset.
  explicit CandidateEquivalences(const Machine& machine);

  /// Starts with the given representatives, by node.
  CandidateEquivalences(const Machine& machine, std::vector<Signal> representatives);

  /// By node: the signal that it seems to equal. A representative equals itself.
  [[nodiscard]] std::span<const Signal> representatives() const { return representatives_; }
  [[nodiscard]] bool is_representative(Node node) const {
    return representatives_[node].node() == node;
  }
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
  std::vector<Signal> representatives_;
  std::vector<Node> followers_;  // Ascending.
  network::RandomPatterns random_;
  effort::Steps work_ = 0;
};

}  // namespace bddstream::reach
