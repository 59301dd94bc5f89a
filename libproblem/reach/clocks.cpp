#include "libproblem/reach/clocks.hpp"

#include <algorithm>
#include <vector>

#include "bddstream/error.hpp"

namespace bddstream::reach {
namespace {

using network::CutLatch;
using network::Netlist;
using network::Trigger;

std::string edge_text(const Netlist& netlist, const CutLatch& latch,
                      const std::string& prefix = "") {
  return quote(prefix + netlist[latch.state].name) +
         (latch.trigger == Trigger::falling ? " on the falling" : " on the rising") + " edge of " +
         (latch.clock.empty() ? "an unnamed clock" : quote(latch.clock));
}

/// The first latch that says when it takes its value, or null. Throws unless the others agree.
const CutLatch* sole_clock(Source circuit) {
  const auto& [netlist, file] = circuit;
  std::vector<bool> is_free_input(netlist.size());
  std::fill_n(is_free_input.begin(), netlist.input_count(), true);
  for (const CutLatch& latch : netlist.latches()) is_free_input[latch.state] = false;

  const CutLatch* first = nullptr;
  for (const CutLatch& latch : netlist.latches()) {
    if (latch.trigger == Trigger::unstated) continue;
    if (latch.trigger == Trigger::level) {
      throw Error(
          file + ": " + quote(netlist[latch.state].name) +
          " is a transparent latch; only flip-flops on one edge of one clock are supported");
    }
    if (latch.clock_net && !is_free_input[*latch.clock_net]) {
      throw Error(file +
                  ": a clock that comes from a gate, a latch or a constant is not supported: " +
                  edge_text(netlist, latch) + "; give the flip-flop an enable instead");
    }
    if (first == nullptr) first = &latch;
    if (first->trigger != latch.trigger || first->clock_net != latch.clock_net ||
        first->clock != latch.clock) {
      throw Error(file + ": several clocks are not supported: " + edge_text(netlist, *first) +
                  ", and " + edge_text(netlist, latch));
    }
  }
  return first;
}

}  // namespace

void require_one_clock(Source circuit) {
  sole_clock(circuit);
}

void require_one_clock(Source first, Source second, Partners inputs) {
  const CutLatch* a = sole_clock(first);
  const CutLatch* b = sole_clock(second);
  if (a == nullptr || b == nullptr) return;
  // A clock that BLIF only declares has no net, and goes by its name.
  const auto is_clock = [](const Netlist& netlist, const CutLatch& latch, std::size_t input) {
    return latch.clock_net ? *latch.clock_net == input : latch.clock == netlist[input].name;
  };
  const auto has_one_clock = [&](const auto& pair) {
    return is_clock(first.netlist, *a, pair.first) != is_clock(second.netlist, *b, pair.second);
  };
  if (a->trigger == b->trigger && std::ranges::none_of(inputs, has_one_clock)) return;
  throw Error(first.file + " and " + second.file + ": several clocks are not supported: " +
              edge_text(first.netlist, *a, "A.") + ", and " + edge_text(second.netlist, *b, "B."));
}

}  // namespace bddstream::reach
