#include "libproblem/reach/candidates.hpp"

#include <cassert>
#include <map>
#include <utility>

#include "bddstream/stop.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {

using network::Block;
using network::Cube;

CandidateEquivalences::CandidateEquivalences(const Machine& machine)
    : CandidateEquivalences(machine, network::identity_images(machine.network.size() - 1)) {
  const Cube reset = reset_cube(machine);
  simulate_and_split(reset);
  const auto latch_at = latches_by_node(machine);
  for (Node node = 1; node < machine.network.size(); ++node) {
    if (!machine.network.is_gate(node) && latch_at[node] == nullptr) continue;
    representatives_[node] = Signal::constant(values_[node][0]);
    followers_.push_back(node);
  }
  refine({&reset, 1}, tuning::kQuietStepsFromReset);
}

CandidateEquivalences::CandidateEquivalences(const Machine& machine,
                                             std::vector<Signal> representatives)
    : machine_(machine),
      values_(machine.network.size()),
      representatives_(std::move(representatives)) {
  const auto latch_at = latches_by_node(machine);
  const auto readers = reader_counts(cut_latches(machine.network));
  for (Node node = 1; node < machine.network.size(); ++node) {
    assert(representatives_[node].node() <= node);
    if (!is_representative(node)) followers_.push_back(node);
    const bool is_input = !machine.network.is_gate(node) && latch_at[node] == nullptr;
    if (is_input && readers[node] > 0) inputs_.push_back(node);
  }
}

void CandidateEquivalences::refine(std::span<const Cube> steps, unsigned quiet_steps) {
  for (const network::Latch& latch : machine_.latches()) values_[latch.state] = random_.block();
  for (const Cube& fixed : steps) {
    for (const Node input : inputs_) values_[input] = random_.block();
    simulate_and_split(fixed);
    advance();
  }
  unsigned left = quiet_steps * tuning::kLongestSimulation;
  for (unsigned quiet = 0; quiet < quiet_steps && left > 0; --left, advance()) {
    randomise();
    quiet = simulate_and_split({}) ? 0 : quiet + 1;
  }
}

void CandidateEquivalences::give_up(Node node) {
  representatives_[node] = Signal(node);
  std::erase(followers_, node);
}

effort::Steps CandidateEquivalences::take_work() {
  return std::exchange(work_, 0);
}

// A machine stays near its start if its reset or enable input changes at random in every step. So
// in each word of the block, the inputs change half as often as in the word before.
void CandidateEquivalences::randomise() {
  for (const Node input : inputs_) {
    std::uint64_t changes = ~std::uint64_t{0};
    for (std::uint64_t& word : values_[input].words) word ^= changes &= random_.word();
  }
}

void CandidateEquivalences::advance() {
  std::vector<Block> next;
  next.reserve(machine_.latches().size());
  for (const network::Latch& latch : machine_.latches())
    next.push_back(value_of(latch.next, values_));
  for (std::size_t i = 0; i < next.size(); ++i) values_[machine_.latches()[i].state] = next[i];
}

bool CandidateEquivalences::simulate_and_split(const Cube& fixed) {
  throw_if_stop_requested();
  for (const auto [variable, value] : fixed) values_[variable] = Block::constant(value);
  simulate(machine_.network, values_);
  work_ += machine_.network.size() / tuning::kSimulatedPerStep;

  // Nodes that leave a class with the same values form a new class, and the first represents it.
  std::map<std::pair<Node, decltype(Block::words)>, Signal> new_representatives;
  for (const Node node : followers_) {
    const Signal representative = representatives_[node];
    const Signal aligned(node, representative.negated());
    const Block value = value_of(aligned, values_);
    if (value == values_[representative.node()]) continue;
    const auto entry =
        new_representatives.try_emplace({representative.node(), value.words}, aligned).first;
    representatives_[node] = entry->second ^ representative.negated();
  }
  return std::erase_if(followers_, [&](Node node) { return is_representative(node); }) > 0;
}

}  // namespace bddstream::reach
