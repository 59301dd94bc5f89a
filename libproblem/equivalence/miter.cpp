#include "libproblem/equivalence/miter.hpp"

#include <array>
#include <unordered_set>

#include "libnetwork/lower.hpp"

namespace bddstream::equivalence {
namespace {

using network::Signal;

class Joiner {
 public:
  Joiner(const LoweredPair& circuits, const PortPairs& pairs)
      : circuits_(circuits),
        pairs_(pairs),
        first_(circuits.netlist(0)),
        second_(circuits.netlist(1)),
        builder_(first_.input_count()) {}

  // Shapes are recognised only at the end: gates that the circuits share then get one shape, and
  // outputs that they share need none.
  Miter run() {
    copy_circuits();
    add_outputs();
    for (const LatchPair& pair : pairs_.latches) add_controls(pair);
    differences_.insert(differences_.end(), first_values_.begin(), first_values_.end());
    miter_.network = with_shapes_recognised(builder_.finish(differences_));
    miter_.input_names = input_names(first_);
    miter_.has_latches = !first_.latches().empty() || !second_.latches().empty();
    miter_.latches = compare_latches(first_, second_, pairs_);
    return std::move(miter_);
  }

 private:
  void copy_circuits() {
    std::vector<Signal> images(circuits_.networks[1].first_gate());
    for (const auto& [a, b] : pairs_.inputs) images[b + 1] = Signal(a + 1);
    for (const LatchPair& pair : pairs_.latches) {
      Signal& state = images[second_.latches()[pair.second].state + 1];
      state = state ^ pair.inverted;
    }
    values_ = {builder_.copy(circuits_.networks[0]), builder_.copy(circuits_.networks[1], images)};
  }

  void add(Signal difference, std::size_t place, std::string name, std::string partner) {
    differences_.push_back(difference);
    first_values_.push_back(difference == Signal::constant(false) ? difference
                                                                  : values_[0][2 * place]);
    miter_.output_names.emplace_back(std::move(name), std::move(partner));
  }

  void add_outputs() {
    std::vector<bool> is_inverted(second_.outputs().size());
    for (const LatchPair& pair : pairs_.latches) {
      const std::size_t next = second_.latches()[pair.second].next;
      is_inverted[next] = pair.inverted;
      values_[1][2 * next] = values_[1][2 * next] ^ pair.inverted;
    }
    for (const auto& [a, b] : pairs_.outputs) {
      add(output_difference(builder_, values_[0], a, values_[1], b), a, first_.outputs()[a].name,
          (is_inverted[b] ? "~" : "") + second_.outputs()[b].name);
    }
  }

  void add_controls(const LatchPair& pair) {
    static constexpr std::array kSuffixes{".clock", ".set", ".reset"};
    for (const Control control : kControls) {
      if (control == Control::clock && !has_derived_clock(first_, second_, pair)) continue;
      const Control other = counterpart(control, pair.inverted);
      const std::size_t place = circuits_.place(0, pair.first, control);
      const Signal difference = output_difference(builder_, values_[0], place, values_[1],
                                                  circuits_.place(1, pair.second, other));
      if (difference == Signal::constant(false) || !compared_.insert(difference.code()).second)
        continue;
      add(difference, place,
          first_[first_.latches()[pair.first].state].name +
              kSuffixes[static_cast<std::size_t>(control)],
          second_[second_.latches()[pair.second].state].name +
              kSuffixes[static_cast<std::size_t>(other)]);
      ++miter_.controls;
    }
  }

  const LoweredPair& circuits_;
  const PortPairs& pairs_;
  const network::Netlist& first_;
  const network::Netlist& second_;
  network::NetworkBuilder builder_;
  std::array<std::vector<Signal>, 2> values_;  // The roots of the two circuits.
  std::vector<Signal> differences_;
  std::vector<Signal> first_values_;
  std::unordered_set<std::uint32_t> compared_;  // The differences of controls so far.
  Miter miter_;
};

}  // namespace

Miter join(const LoweredPair& circuits, const PortPairs& pairs) {
  return Joiner(circuits, pairs).run();
}

}  // namespace bddstream::equivalence
