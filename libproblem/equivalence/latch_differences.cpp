#include "libproblem/equivalence/latch_differences.hpp"

#include <array>
#include <optional>

namespace bddstream::equivalence {
namespace {

using network::CutLatch;
using network::Netlist;
using network::Trigger;

bool is_clocked_by_input(const Netlist& netlist, const CutLatch& latch) {
  return latch.clock_net && *latch.clock_net < netlist.input_count() - netlist.latches().size();
}

std::string reset_text(std::optional<bool> value) {
  if (!value) return "unknown";
  return *value ? "1" : "0";
}

std::string edge_text(const CutLatch& latch) {
  constexpr std::array kEdges = {"unstated", "rising", "falling", "level"};
  return kEdges[static_cast<std::size_t>(latch.trigger)];
}

std::string clock_text(const CutLatch& latch) {
  if (!latch.clock_net) return "unstated";
  return latch.clock.empty() ? "derived" : latch.clock;
}

class LatchComparer {
 public:
  LatchComparer(const Netlist& first, const Netlist& second, const PortPairs& pairs)
      : first_(first), second_(second), partners_(first.input_count()) {
    for (const auto& [a, b] : pairs.inputs) partners_[a] = static_cast<network::NetId>(b);
  }

  void compare(const LatchPair& pair) {
    const CutLatch& a = first_.latches()[pair.first];
    const CutLatch& b = second_.latches()[pair.second];
    const auto differ = [&](const char* property, std::string x, std::string y) {
      result.differences.push_back({first_[a.state].name,
                                    (pair.inverted ? "~" : "") + second_[b.state].name,
                                    property,
                                    {std::move(x), std::move(y)}});
    };
    const auto start = b.reset ? std::optional(*b.reset != pair.inverted) : std::nullopt;
    if (a.reset != start && a.reset && (start || should_state_start(a, b))) {
      differ("reset", reset_text(a.reset), reset_text(start));
    } else if (a.reset != start) {
      ++result.open_starts;
    }
    if (has_derived_clock(first_, second_, pair)) return;
    if (!have_same_edge(a, b)) differ("edge", edge_text(a), edge_text(b));
    if (!have_same_clock(a, b)) differ("clock", clock_text(a), clock_text(b));
  }

  LatchComparison result;

 private:
  // The second circuit may choose a start value that the first leaves open, but may not lose one.
  // Files often cannot give that of a cell, and formats without clocks have 0 by default.
  static bool should_state_start(const CutLatch& a, const CutLatch& b) {
    return !b.is_cell && (a.trigger != Trigger::unstated || b.trigger == Trigger::unstated);
  }

  // Latches that name no clock share one. Their partners must all be on one edge of one input.
  bool have_same_edge(const CutLatch& a, const CutLatch& b) {
    if ((a.trigger == Trigger::unstated) == (b.trigger == Trigger::unstated))
      return a.trigger == b.trigger;
    const bool is_first = a.trigger != Trigger::unstated;
    const Trigger stated = (is_first ? a : b).trigger;
    std::optional<Trigger>& common = common_edge_[is_first ? 0 : 1];
    if (!common && stated != Trigger::level) common = stated;
    return common == stated;
  }

  bool have_same_clock(const CutLatch& a, const CutLatch& b) {
    if (a.clock_net && b.clock_net) return partners_[*a.clock_net] == b.clock_net;
    if (!a.clock_net && !b.clock_net) return true;
    const CutLatch& stated = a.clock_net ? a : b;
    if (!is_clocked_by_input(a.clock_net ? first_ : second_, stated)) return false;
    std::optional<network::NetId>& common = common_clock_[a.clock_net ? 0 : 1];
    if (!common) common = stated.clock_net;
    return common == stated.clock_net;
  }

  const Netlist& first_;
  const Netlist& second_;
  std::vector<std::optional<network::NetId>> partners_;  // Of the first circuit's inputs.
  std::array<std::optional<Trigger>, 2> common_edge_;
  std::array<std::optional<network::NetId>, 2> common_clock_;
};

}  // namespace

bool has_derived_clock(const Netlist& first, const Netlist& second, const LatchPair& pair) {
  const CutLatch& a = first.latches()[pair.first];
  const CutLatch& b = second.latches()[pair.second];
  return a.clock_net && b.clock_net &&
         !(is_clocked_by_input(first, a) && is_clocked_by_input(second, b));
}

LatchComparison compare_latches(const Netlist& first, const Netlist& second,
                                const PortPairs& pairs) {
  LatchComparer comparer(first, second, pairs);
  for (const LatchPair& pair : pairs.latches) comparer.compare(pair);
  return std::move(comparer.result);
}

}  // namespace bddstream::equivalence
