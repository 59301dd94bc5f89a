#pragma once

// Random small machines, and their answers by a search that takes one state at a time.

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <random>
#include <set>
#include <utility>
#include <vector>

#include "libproblem/reach/machine.hpp"

namespace bddstream::reach::testing {

/// Its latches are the first variables. Some count, so that runs are long, and some repeat another
/// or nearly so, so that there are equalities to prove and to refute.
inline Machine random_machine(std::mt19937& random) {
  const Node latches = random() % 9;
  const Node variables = latches + random() % 4;
  network::NetworkBuilder builder(variables);
  std::vector<Signal> signals = network::identity_images(variables);
  const auto chance = [&](unsigned one_in) { return random() % one_in == 0; };
  const auto pick = [&] {
    const Signal signal = signals[random() % signals.size()];
    return signal ^ chance(2);
  };
  for (unsigned gates = random() % 20; gates > 0; --gates) {
    const std::array operands{pick(), pick(), pick()};
    const auto [a, b, c] = operands;
    signals.push_back(chance(3)   ? builder.choose(a, b, c)
                      : chance(2) ? builder.exclusive_or(a, b)
                                  : builder.conjoin(a, b));
  }

  std::vector<network::Latch> list;
  std::vector<Signal> bad{chance(2) ? pick() : Signal::constant(true)};
  Signal carry = chance(2) ? pick() : Signal::constant(true);
  for (Node state = 1; state <= latches; ++state) {
    network::Latch latch{state, pick(), chance(3)};
    if (!chance(3)) {
      latch.next = builder.exclusive_or(Signal(state), carry);
      carry = builder.conjoin(carry, Signal(state));
    } else if (state > 1 && chance(2)) {
      const network::Latch twin = list[random() % list.size()];
      latch = {state, ~twin.next, twin.reset == false};
      if (chance(3)) latch.next = builder.exclusive_or(latch.next, carry);
    }
    if (chance(10)) latch.reset.reset();
    if (!chance(4)) bad.emplace_back(state, chance(2));
    list.push_back(latch);
  }
  const Signal forbidden = builder.conjoin({pick(), pick(), pick()});
  const Signal allowed = chance(3) ? ~forbidden : Signal::constant(true);
  return {builder.finish(std::array{builder.conjoin(bad), allowed}, list)};
}

/// One step, from the definition of each gate. Variable v is bit v - 1 of the row.
struct Step {
  Step(const Machine& machine, unsigned row) {
    std::vector<bool> values{false};
    const auto value = [&](Signal signal) { return values[signal.node()] != signal.negated(); };
    for (Node i = 0; i < machine.network.variables; ++i) values.push_back((row >> i & 1) != 0);
    for (const network::Gate& gate : machine.network.gates) {
      const auto [a, b, c] = gate.operands;
      values.push_back(gate.op == network::Op::conjunction ? value(a) && value(b)
                       : gate.op == network::Op::parity    ? value(a) != value(b)
                                                           : value(value(a) ? b : c));
    }
    is_allowed = value(machine.allowed());
    is_bad = value(machine.bad());
    for (const auto& latch : machine.latches())
      next |= (value(latch.next) ? 1U : 0U) << (latch.state - 1);
  }

  bool is_allowed;
  bool is_bad;
  unsigned next = 0;
};

inline bool is_reset_state(const Machine& machine, unsigned state) {
  return std::ranges::none_of(machine.latches(), [&](const network::Latch& latch) {
    return latch.reset == ((state >> (latch.state - 1) & 1) == 0);
  });
}

/// The states in which runs begin, once the reset sequence is over.
inline std::vector<unsigned> start_states(const Machine& machine) {
  const unsigned states = 1U << machine.latches().size();
  const auto bit = [](unsigned row, Node variable) { return (row >> (variable - 1) & 1) != 0; };
  std::set<unsigned> now;
  for (unsigned state = 0; state < states; ++state) {
    const auto agrees = [&](auto pair) {
      return bit(state, pair.first) == bit(state, pair.second);
    };
    if (is_reset_state(machine, state) && std::ranges::all_of(machine.start.alike, agrees)) {
      now.insert(state);
    }
  }
  for (const network::Cube& cube : machine.start.sequence) {
    for (const unsigned state : std::exchange(now, {})) {
      for (unsigned row = state; row < 1U << machine.network.variables; row += states) {
        const auto holds = [&](auto fixed) { return bit(row, fixed.variable) == fixed.value; };
        const Step step(machine, row);
        if (step.is_allowed && std::ranges::all_of(cube, holds)) now.insert(step.next);
      }
    }
  }
  return {now.begin(), now.end()};
}

struct ExplicitSearch {
  explicit ExplicitSearch(const Machine& machine) {
    const unsigned states = 1U << machine.latches().size();
    std::vector<unsigned> level = start_states(machine);
    for (unsigned distance = 0; !level.empty(); ++distance) {
      for (const unsigned state : std::exchange(level, {})) {
        if (distances.contains(state)) continue;
        for (unsigned row = state; row < 1U << machine.network.variables; row += states) {
          const Step step(machine, row);
          if (!step.is_allowed) continue;
          depth = distances[state] = distance;
          if (step.is_bad && !steps_to_bad) steps_to_bad = distance;
          level.push_back(step.next);
        }
      }
    }
  }

  std::map<unsigned, unsigned> distances;  ///< Of the reachable states.
  unsigned depth = 0;
  std::optional<unsigned> steps_to_bad;
};

}  // namespace bddstream::reach::testing
