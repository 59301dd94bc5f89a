#pragma once

#include <array>
#include <boost/container_hash/hash.hpp>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "libproblem/reach/early_constants.hpp"
#include "libproblem/reach/effort.hpp"
#include "libproblem/reach/machine.hpp"

namespace bddstream::reach {

/// The runs of a machine from reset, as clauses of a solver. A node is encoded at a step only when
/// something asks for it there, constants are propagated, and equal gates are shared. So a question
/// about a late step costs only the logic that it depends on (the bounded cone of influence).
class Unrolling {
 public:
  Unrolling(const Machine& machine, sat::SatSolver& solver);

  /// The literal that equals the signal at a step. If the effort runs out, what was encoded stays.
  int literal(std::uint64_t step, Signal signal, Effort& effort);

  /// The literal that is always false.
  [[nodiscard]] int never() const { return false_; }

  /// After `satisfiable`: the run of the solution, up to and including a step.
  [[nodiscard]] Trace trace(std::uint64_t last_step) const;

 private:
  static constexpr Node kPageSize = 16;

  struct Place {
    std::uint64_t step;
    Node node;
  };

  /// The operands of a gate, with their signs and their order normalised.
  using GateKey = std::array<int, 3>;

  static std::uint64_t page_of(Place place) { return place.step << 28 | place.node / kPageSize; }

  /// These give 0 if there is no literal yet. All but the first then put a node on the stack.
  [[nodiscard]] int known(std::uint64_t step, Signal signal) const;
  int require(std::uint64_t step, Signal signal);
  int encode(Place place);
  int encode_gate(std::uint64_t step, const network::Gate& gate);

  int find_or_add(network::Op op, int a, int b, int c);
  void store(Place place, int literal);

  const Machine& machine_;
  sat::SatSolver& solver_;
  int false_;
  EarlyConstants constants_;
  std::vector<const network::Latch*> latch_at_;
  std::unordered_map<std::uint64_t, std::array<int, kPageSize>> pages_;
  std::unordered_map<GateKey, int, boost::hash<GateKey>> gates_;
  std::vector<Place> choices_;  // The inputs, and the latches without a reset value at step 0.
  std::vector<Place> stack_;
};

}  // namespace bddstream::reach
