#include <doctest/doctest.h>

#include <string>

#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "explicit_search.hpp"
#include "libproblem/reach/early_constants.hpp"
#include "libproblem/reach/methods.hpp"
#include "libproblem/reach/reachable.hpp"
#include "libproblem/reach/safety.hpp"
#include "libproblem/reach/unrolling.hpp"

namespace bddstream::reach::testing {
namespace {

constexpr unsigned kMachines = 150;

/// As users have them, then sifted all the time, then in levels on disk.
std::vector<SetOptions> ways_to_keep_sets() {
  std::vector<SetOptions> ways(3);
  ways[1].functions.memory.first_sift = 8;
  ways[2].functions.always_sweep = true;
  return ways;
}

template <class Test>
void for_random_machines(Test test) {
  for (unsigned seed = 0; seed < kMachines; ++seed) {
    INFO("seed ", seed);
    const bddstream::detail::ShrunkThresholds shrunk(seed % 3 == 2 ? seed : seed % 3);
    std::mt19937 random(seed);
    const Machine machine = random_machine(random);
    test(machine, ExplicitSearch(machine));
  }
}

/// Writes the set and reads it back, with a variable for each level.
Function through_stream(const Machine& machine, ReachableStates& reached) {
  std::vector<std::string> names;
  for (Node i = 0; i < machine.network.variables; ++i) names.push_back("v" + std::to_string(i));
  const StateStream stream = reached.stream(names);
  std::string bytes;
  Output output = Output::to_string(bytes);
  write_stream(output, stream.header, {}, [&](Writer& writer) { return stream.drive(writer); });
  output.commit();
  Reader reader(Input::from_string(bytes));
  FunctionManager manager(machine.latches().size());
  return read(manager, reader);
}

void check_trace(const Machine& machine, const Safety& safety) {
  unsigned state = 0;
  for (const auto [latch, value] : reset_cube(machine)) state |= (value ? 1U : 0U) << (latch - 1);
  unsigned row = 0;
  for (const Choices& choices : safety.trace) {
    row = state;
    for (const Node variable : choices) row |= 1U << (variable - 1);
    const unsigned latches = row % (1U << machine.latches().size());
    CHECK((&choices == safety.trace.data() ? is_reset_state(machine, row) : latches == state));
    if (const std::size_t at = &choices - safety.trace.data(); at < safety.reset_steps) {
      for (const auto [input, value] : machine.start.sequence[at]) {
        CHECK(((row >> (input - 1) & 1) != 0) == value);
      }
    }
    const Step step(machine, row);
    CHECK(step.is_allowed);
    state = step.next;
  }
  CHECK(Step(machine, row).is_bad);
  for (std::size_t i = 0; i < safety.last_step.size(); ++i) {
    CHECK(safety.last_step[i] == ((row >> i & 1) != 0));
  }
}

void check_verdict(const Machine& machine, const ExplicitSearch& truth,
                   const SafetyOptions& options) {
  const Safety safety = check_safety(machine, options);
  REQUIRE(safety.verdict == (truth.steps_to_bad ? Verdict::unsafe : Verdict::safe));
  CHECK(safety.is_vacuous == truth.distances.empty());
  if (!truth.steps_to_bad) return;
  CHECK(safety.bad_step() == *truth.steps_to_bad);
  CHECK(safety.first_open_step <= *truth.steps_to_bad);
  check_trace(machine, safety);
}

}  // namespace

TEST_CASE("the random machines are of every kind") {
  unsigned safe = 0;
  unsigned deep = 0;
  for_random_machines([&](const Machine& machine, const ExplicitSearch& truth) {
    safe += !truth.steps_to_bad && !machine.bad().is_constant() ? 1 : 0;
    deep += truth.steps_to_bad > 3U ? 1 : 0;
  });
  CHECK(safe > kMachines / 5);
  CHECK(deep > kMachines / 20);
}

TEST_CASE("the reachable states are those of an explicit search") {
  for_random_machines([](const Machine& machine, const ExplicitSearch& truth) {
    for (const SetOptions& way : ways_to_keep_sets()) {
      ReachableStates reached(machine, way);
      CHECK(reached.extent().states == truth.distances.size());
      CHECK(reached.extent().depth == truth.depth);
      const Function states = through_stream(machine, reached);
      CHECK(count(states) == truth.distances.size());
      for (const auto& [state, distance] : truth.distances) {
        std::vector<bool> values(machine.latches().size());
        for (std::size_t i = 0; i < values.size(); ++i) values[i] = (state >> i & 1) != 0;
        CHECK(evaluate(states, values));
      }
    }
  });
}

TEST_CASE("searches on sets find the fewest steps to a bad state") {
  for_random_machines([](const Machine& machine, const ExplicitSearch& truth) {
    for (const SetOptions& way : ways_to_keep_sets()) {
      check_verdict(machine, truth, {{Method::forward}, way});
      check_verdict(machine, truth, {{Method::backward}, way});
    }
  });
}

TEST_CASE("so do the searches with SAT, and all methods together") {
  for_random_machines([](const Machine& machine, const ExplicitSearch& truth) {
    if (truth.steps_to_bad) {
      const bddstream::detail::ShrunkThresholds usual(0);  // Alone, it must not be made to give up.
      check_verdict(machine, truth, {{Method::bounded}});
    }
    check_verdict(machine, truth, {{Method::pdr}});
    check_verdict(machine, truth, {{Method::induction, Method::pdr}});
    check_verdict(machine, truth, {});
  });
}

TEST_CASE("a method that is interrupted after every little while gives the same answer") {
  for_random_machines([](const Machine& machine, const ExplicitSearch& truth) {
    SafetyOptions options;
    options.schedule = {.first = 1, .growth = 1.1};
    check_verdict(machine, truth, options);
    options.methods = {Method::pdr, Method::induction};
    check_verdict(machine, truth, options);
  });
}

TEST_CASE("a reset sequence and latches that start alike give exactly their start states") {
  std::mt19937 random(1);
  for_random_machines([&](Machine machine, const ExplicitSearch& /*from_reset_values*/) {
    auto& latches = machine.network.latches;
    for (network::Latch& latch : latches) {
      if (random() % 2 == 0) latch.reset.reset();
    }
    machine.start.sequence.resize(random() % 4);
    for (network::Cube& cube : machine.start.sequence) {
      for (Node input = latches.size() + 1; input <= machine.network.variables; ++input) {
        if (random() % 2 == 0) cube.push_back({input, random() % 2 == 0});
      }
    }
    const ExplicitSearch truth(machine);
    const ReachableStates reached(machine);
    CHECK(reached.extent().states == truth.distances.size());
    CHECK(reached.extent().depth == truth.depth);
    for (Node state = 1; state < latches.size(); state += 2) {
      if (latches[state - 1].reset || latches[state].reset) continue;
      machine.start.alike.emplace_back(state, state + 1);
    }
    check_verdict(machine, ExplicitSearch(machine), {});
  });
}

TEST_CASE("a node keeps its early constant in every state that is reached so early") {
  for_random_machines([](const Machine& machine, const ExplicitSearch& truth) {
    const EarlyConstants constants(machine);
    CHECK(constants.first_step_with(machine.bad()) <=
          (truth.steps_to_bad ? *truth.steps_to_bad : EarlyConstants::kForever));
    for (const auto& [state, distance] : truth.distances) {
      for (const network::Latch& latch : machine.latches()) {
        const bool value = (state >> (latch.state - 1) & 1) != 0;
        CHECK(constants.at(distance, Signal(latch.state)).value_or(value) == value);
      }
    }
  });
}

/// Two pipelines on one input and one enable, the second with every other latch inverted. The
/// machine is bad when their ends differ.
Machine twin_pipelines(Node first_length, Node second_length) {
  network::NetworkBuilder builder(2 + first_length + second_length);
  std::vector<network::Latch> latches;
  const auto add_pipeline = [&](Node length, bool inverts) {
    Signal end(1);
    for (Node i = 0; i < length; ++i) {
      const Signal stage(3 + latches.size(), inverts && i % 2 == 0);
      const Signal next = builder.choose(Signal(2), end, stage);
      latches.push_back({stage.node(), next ^ stage.negated(), stage.negated()});
      end = stage;
    }
    return end;
  };
  const Signal first = add_pipeline(first_length, false);
  const Signal bad = builder.exclusive_or(first, add_pipeline(second_length, true));
  return {builder.finish(std::array{bad, Signal::constant(true)}, latches)};
}

TEST_CASE("an unrolling shares the gates of equal pipelines, and needs no search") {
  const Machine machine = twin_pipelines(50, 50);
  sat::SatSolver solver;
  Unrolling unrolling(machine, solver);
  Effort effort(effort::kNoStepLimit);
  CHECK(unrolling.literal(60, machine.bad(), effort) == unrolling.never());
}

TEST_CASE("long pipelines are settled by the methods whose work is linear") {
  constexpr Node kLength = 3000;
  SafetyOptions options;
  options.schedule = {.first = 1, .growth = 2, .most = 1};
  CHECK(check_safety(twin_pipelines(kLength, kLength), options).verdict == Verdict::safe);
  CHECK(check_safety(twin_pipelines(kLength, kLength + 1), options).trace.size() == kLength + 1);
}

// Random runs never get a counter this far, so only the induction can refute the candidates.
TEST_CASE("induction merges twin counters, and not one that strays after 2^20 steps") {
  constexpr Node kBits = 20;
  for (const bool strays : {false, true}) {
    network::NetworkBuilder builder(2 * kBits);
    std::vector<network::Latch> latches;
    std::vector<Signal> differences;
    std::array carries{Signal::constant(true), Signal::constant(true)};
    for (Node state = 1; state <= 2 * kBits; ++state) {
      Signal& carry = carries[state % 2];
      latches.push_back({state, builder.exclusive_or(Signal(state), carry), false});
      carry = builder.conjoin(carry, Signal(state));
      if (state % 2 == 0)
        differences.push_back(builder.exclusive_or(Signal(state), Signal(state - 1)));
    }
    if (strays) latches[0].next = builder.exclusive_or(latches[0].next, carries[0]);
    const Machine machine{
        builder.finish(std::array{builder.disjoin(differences), Signal::constant(true)}, latches)};
    Question question{machine};
    auto smaller = signal_correspondence(question)->run(effort::kNoStepLimit);
    CHECK((smaller && std::get<Machine>(*smaller).bad().is_constant()) == !strays);
  }
}

}  // namespace bddstream::reach::testing
