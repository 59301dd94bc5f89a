#include "libproblem/equivalence/latch_classes.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <map>
#include <utility>

#include "bddstream/stop.hpp"
#include "libnetwork/simulation.hpp"
#include "libproblem/equivalence/equivalence.hpp"
#include "libproblem/equivalence/tuning.hpp"

namespace bddstream::equivalence {
namespace {

using network::Block;
using network::Node;
using network::Signal;

/// The latches of both circuits, the first's first, in classes of candidate equivalences. Each has
/// a phase, and it is the value with that phase taken out that a class shares.
class LatchClasses {
 public:
  LatchClasses(const LoweredPair& circuits, const PortPairs& ports,
               std::span<const LatchPair> known)
      : circuits_(circuits),
        count_(circuits.netlist(0).latches().size()),
        first_state_(circuits.networks[0].first_gate() - count_),
        known_(known),
        phases_(2 * count_),
        leaders_(2 * count_) {
    assert(circuits.netlist(1).latches().size() == count_);
    join_circuits(ports);
    values_.resize(product_.size());
    std::vector<bool> is_known(2 * count_);
    for (const LatchPair& pair : known)
      is_known[pair.first] = is_known[count_ + pair.second] = true;
    std::vector<std::size_t> open;
    for (std::size_t member = 0; member < is_known.size(); ++member) {
      if (!is_known[member]) open.push_back(member);
    }
    for (const LatchPair& pair : known) add_class({pair.first, count_ + pair.second});
    if (!open.empty()) add_class(std::move(open));
  }

  /// A run from the start leaves partners with the same value or with opposite ones, if they
  /// started so or if the run has reset or loaded them.
  void find_phases(bool second_start) {
    for (std::size_t member = 0; member < phases_.size(); ++member) {
      phases_[member] = latch(member).reset.value_or(second_start && member >= count_);
    }
    for (std::size_t step = 0; step < std::min(tuning::kPhaseSteps, most_rounds()); ++step) {
      align_known();
      for (Node input = 1; input < first_state_; ++input) values_[input] = random_.block();
      for (std::size_t i = 0; i < phases_.size(); ++i)
        values_[state(i)] = Block::constant(phases_[i]);
      simulate(product_, values_);
      for (std::size_t i = 0; i < phases_.size(); ++i) {
        phases_[i] = value_of(product_.roots[kFunctions * i], values_)[0];
      }
      throw_if_stop_requested();
    }
    align_known();
  }

  /// Returns false as soon as a class has more latches of one circuit than of the other.
  bool refine() {
    std::size_t quiet = 0;
    std::size_t proofs = 0;
    for (std::size_t round = 0; !ambiguous_.empty() && round < most_rounds(); ++round) {
      throw_if_stop_requested();
      random_.fill(product_, values_);
      if (quiet >= tuning::kQuietRounds &&
          (++proofs > tuning::kMostSplitsByProof || !set_example()))
        break;
      for (std::size_t i = 0; i < phases_.size(); ++i) {
        const std::size_t leader = leaders_[i];
        values_[state(i)] = value_of(Signal(state(leader), phases_[i] != phases_[leader]), values_);
      }
      simulate(product_, values_);
      const std::size_t before = classes();
      for (const auto& members : std::exchange(ambiguous_, {})) {
        if (!split(members)) return false;
      }
      quiet = classes() == before ? quiet + 1 : 0;
    }
    return true;
  }

  BehaviouralPairs pairs() && {
    for (const std::vector<std::size_t>& members : ambiguous_) {
      const std::size_t half = members.size() / 2;
      for (std::size_t i = 0; i < half; ++i)
        settled_.push_back({members[i], members[half + i] - count_});
    }
    for (LatchPair& pair : settled_)
      pair.inverted = phases_[pair.first] != phases_[count_ + pair.second];
    std::ranges::sort(settled_, {}, &LatchPair::first);
    return {std::move(settled_), ambiguous_.empty()};
  }

 private:
  static constexpr std::size_t kFunctions = 1 + kControls.size();  // The next value comes first.

  [[nodiscard]] Node state(std::size_t member) const { return first_state_ + member; }
  [[nodiscard]] std::size_t classes() const { return settled_.size() + ambiguous_.size(); }

  [[nodiscard]] const network::CutLatch& latch(std::size_t member) const {
    return circuits_.netlist(member / count_).latches()[member % count_];
  }

  [[nodiscard]] std::size_t most_rounds() const {
    return std::max(tuning::kFewestRounds, tuning::kPairingWork / product_.size());
  }

  /// The variables are the first circuit's, and then the second's states.
  void join_circuits(const PortPairs& ports) {
    network::NetworkBuilder builder(circuits_.networks[0].variables + count_);
    std::vector<Signal> images(circuits_.networks[1].first_gate());
    for (const auto& [a, b] : ports.inputs) images[b + 1] = Signal(a + 1);
    bool knows_clocks = true;
    for (std::size_t member = 0; member < 2 * count_; ++member) {
      const network::CutLatch& own = latch(member);
      if (member >= count_) images[own.state + 1] = Signal(state(member));
      knows_clocks = knows_clocks && (own.clock_net || own.trigger == network::Trigger::level);
    }
    std::vector<Signal> roots;
    for (const std::size_t side : {0, 1}) {
      const std::vector<Signal> values = builder.copy(
          circuits_.networks[side],
          side == 0 ? network::identity_images(circuits_.networks[0].variables) : images);
      for (std::size_t i = 0; i < count_; ++i) {
        roots.push_back(values[2 * latch(side * count_ + i).next]);
        for (const Control control : kControls) {
          const bool counts = knows_clocks || control != Control::clock;
          roots.push_back(counts ? values[2 * circuits_.place(side, i, control)] : Signal());
        }
      }
    }
    product_ = builder.finish(roots);
  }

  /// What the members of a class must agree on.
  [[nodiscard]] std::array<Signal, kFunctions> functions(std::size_t member) const {
    const Signal* roots = &product_.roots[kFunctions * member];
    std::array<Signal, kFunctions> result{roots[0] ^ phases_[member]};
    for (std::size_t i = 0; i < kControls.size(); ++i) {
      result[1 + i] =
          roots[1 + static_cast<std::size_t>(counterpart(kControls[i], phases_[member]))];
    }
    return result;
  }

  void align_known() {
    for (const LatchPair& pair : known_)
      phases_[count_ + pair.second] = phases_[pair.first] != pair.inverted;
  }

  /// The members ascend. A class of two is settled, since it can split only into failure.
  void add_class(std::vector<std::size_t> members) {
    for (const std::size_t member : members) leaders_[member] = members[0];
    if (members.size() == 2) return settled_.push_back({members[0], members[1] - count_});
    ambiguous_.push_back(std::move(members));
  }

  [[nodiscard]] std::uint64_t signature(std::size_t member) const {
    std::uint64_t hash = 0;
    for (const Signal function : functions(member)) {
      for (const std::uint64_t word : value_of(function, values_).words) {
        hash = (hash ^ hash >> 29 ^ word) * 0x9E3779B97F4A7C15;
      }
    }
    return hash;
  }

  bool split(std::span<const std::size_t> members) {
    std::map<std::uint64_t, std::vector<std::size_t>> parts;
    for (const std::size_t member : members) parts[signature(member)].push_back(member);
    for (auto& [hash, part] : parts) {
      const std::size_t firsts = std::ranges::lower_bound(part, count_) - part.begin();
      if (2 * firsts != part.size()) return false;
      add_class(std::move(part));
    }
    return true;
  }

  /// Looks for a pattern that splits a class, and puts it and its neighbours into the values.
  bool set_example() {
    network::NetworkBuilder builder(product_.variables);
    std::vector<Signal> images = network::identity_images(product_.variables);
    for (std::size_t i = 0; i < phases_.size(); ++i) {
      images[state(i)] = Signal(state(leaders_[i]), phases_[i] != phases_[leaders_[i]]);
    }
    for (const network::Gate& gate : product_.gates) images.push_back(builder.copy(gate, images));
    std::vector<Signal> roots;
    for (const std::vector<std::size_t>& members : ambiguous_) {
      const std::vector<Signal> common = images_of(functions(members[0]), images);
      for (const std::size_t member : members) {
        const std::vector<Signal> own = images_of(functions(member), images);
        for (std::size_t i = 0; i < kFunctions; ++i)
          roots.push_back(builder.exclusive_or(own[i], common[i]));
      }
    }
    Miter miter;
    miter.output_names.resize(roots.size());
    roots.resize(2 * roots.size());
    miter.network = builder.finish(roots);
    EquivalenceOptions options;
    options.scope = EquivalenceOptions::Scope::quick;
    for (const Difference& difference : compare(miter, options).outputs) {
      if (!difference.example) continue;
      set_with_neighbours(difference.cause, 0, Block::kPatterns, values_, random_);
      return true;
    }
    return false;
  }

  const LoweredPair& circuits_;
  const std::size_t count_;  // Of each circuit's latches.
  const Node first_state_;
  std::span<const LatchPair> known_;
  network::Network product_;  // With kFunctions roots for each latch.
  std::vector<Block> values_;
  network::RandomPatterns random_;

  std::vector<bool> phases_;
  std::vector<std::size_t> leaders_;                 // The first member of each latch's class.
  std::vector<std::vector<std::size_t>> ambiguous_;  // The classes of more than two.
  std::vector<LatchPair> settled_;
};

}  // namespace

std::optional<BehaviouralPairs> pair_by_behaviour(const LoweredPair& circuits,
                                                  const PortPairs& ports,
                                                  std::span<const LatchPair> known,
                                                  bool second_start) {
  LatchClasses classes(circuits, ports, known);
  classes.find_phases(second_start);
  if (!classes.refine()) return std::nullopt;
  return std::move(classes).pairs();
}

}  // namespace bddstream::equivalence
