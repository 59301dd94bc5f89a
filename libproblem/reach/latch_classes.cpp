#include "libproblem/reach/latch_classes.hpp"

#include <algorithm>
#include <cassert>
#include <map>

#include "bddstream/stop.hpp"
#include "libproblem/reach/event_simulator.hpp"
#include "libproblem/reach/tuning.hpp"

namespace bddstream::reach {
namespace {

using network::Block;

/// The members of a class share one random value. Values are complemented for the latches that
/// reset to 1, so that opposite latches fall into one class.
class LatchPartition {
 public:
  explicit LatchPartition(const Machine& machine)
      : machine_(machine),
        latch_at_(latches_by_node(machine)),
        class_of_(machine.network.first_gate()),
        simulator_(machine.network) {
    for (Node node = 1; node <= machine.network.variables; ++node) {
      const bool is_member = has_reset(node);
      simulator_.set(node, is_member ? polarity(node) : random_.block());
      classes_[0].size += is_member ? 1 : 0;
    }
  }

  /// Splits the classes until they are stable. False if that takes too long.
  bool refine() {
    const std::uint64_t most = machine_.network.size() * tuning::kEvaluationsToGuessLatches;
    while (simulator_.evaluations() <= most) {
      throw_if_stop_requested();
      simulator_.settle();
      const std::map<std::size_t, Parts> changed = changed_members();
      if (changed.empty()) return true;
      for (const auto& [index, parts] : changed) split(index, parts);
    }
    return false;
  }

  [[nodiscard]] std::vector<Signal> representatives() const {
    std::vector<Signal> result = network::identity_images(machine_.network.size() - 1);
    std::vector<std::optional<Signal>> firsts(classes_.size());
    firsts[0] = Signal::constant(false);
    for (Node node = 1; node <= machine_.network.variables; ++node) {
      if (!has_reset(node)) continue;
      const bool flip = latch_at_[node]->reset == true;
      std::optional<Signal>& first = firsts[class_of_[node]];
      first = first.value_or(Signal(node, flip));
      result[node] = *first ^ flip;
    }
    return result;
  }

 private:
  struct Class {
    Block next;  // That of all its members, when they were last compared.
    std::size_t size = 0;
  };

  /// Members of one class, by their next value.
  using Parts = std::map<decltype(Block::words), std::vector<Node>>;

  [[nodiscard]] bool has_reset(Node node) const {
    return latch_at_[node] != nullptr && latch_at_[node]->reset;
  }
  [[nodiscard]] Block polarity(Node state) const {
    return Block::constant(latch_at_[state]->reset == true);
  }

  /// By class, the members whose next value is no longer the class's.
  std::map<std::size_t, Parts> changed_members() {
    std::map<std::size_t, Parts> changed;
    for (const Node state : simulator_.take_active_latches()) {
      if (!has_reset(state)) continue;
      const Block next = simulator_[latch_at_[state]->next] ^ polarity(state);
      const std::size_t index = class_of_[state];
      if (next != classes_[index].next) changed[index][next.words].push_back(state);
    }
    return changed;
  }

  // The members that have not changed keep the class and its value. If there are none, the largest
  // part does, so that little has to be simulated again.
  void split(std::size_t index, const Parts& parts) {
    std::size_t leaving = 0;
    for (const auto& [next, members] : parts) leaving += members.size();
    assert(leaving <= classes_[index].size);
    const auto size_of = [](const auto& part) { return part.second.size(); };
    const auto heir =
        leaving < classes_[index].size ? parts.end() : std::ranges::max_element(parts, {}, size_of);
    for (auto part = parts.begin(); part != parts.end(); ++part) {
      const auto& [next, members] = *part;
      if (part == heir) {
        classes_[index].next = {next};
        continue;
      }
      const Block value = random_.block();
      for (const Node state : members) {
        class_of_[state] = classes_.size();
        simulator_.set(state, value ^ polarity(state));
      }
      classes_[index].size -= members.size();
      classes_.push_back({{next}, members.size()});
    }
  }

  const Machine& machine_;
  std::vector<const network::Latch*> latch_at_;
  std::vector<std::size_t> class_of_;
  std::vector<Class> classes_ = {{{}, 1}};  // The first has the constant as a member.
  EventSimulator<Block> simulator_;
  network::RandomPatterns random_;
};

}  // namespace

std::optional<std::vector<Signal>> guess_equal_latches(const Machine& machine) {
  LatchPartition partition(machine);
  if (!partition.refine()) return std::nullopt;
  return partition.representatives();
}

}  // namespace bddstream::reach
