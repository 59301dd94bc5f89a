#include <doctest/doctest.h>

#include <string>

#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "explicit_search.hpp"
#include "libproblem/reach/correspondence.hpp"
#include "libproblem/reach/reachable.hpp"
#include "libproblem/reach/safety.hpp"

namespace bddstream::reach::testing {
namespace {

constexpr unsigned kMachines = 200;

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

void check_trace(const Machine& machine, const Trace& trace) {
  const unsigned state_bits = (1U << machine.latches().size()) - 1;
  std::optional<Step> step;
  for (const network::Pattern& values : trace) {
    unsigned row = 0;
    for (std::size_t i = 0; i < values.size(); ++i) row |= (values[i] ? 1U : 0U) << i;
    CHECK((step ? step->next == (row & state_bits) : is_reset_state(machine, row)));
    CHECK(step.emplace(machine, row).is_allowed);
  }
  CHECK((step && step->is_bad));
}

void check_verdict(const Machine& machine, const ExplicitSearch& truth,
                   const SafetyOptions& options) {
  const Safety safety = check_safety(machine, options);
  REQUIRE(safety.verdict == (truth.steps_to_bad ? Verdict::unsafe : Verdict::safe));
  if (!truth.steps_to_bad) return;
  CHECK(safety.trace.size() == *truth.steps_to_bad + 1);
  CHECK(safety.first_open_step <= *truth.steps_to_bad);
  check_trace(machine, safety.trace);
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
    if (truth.steps_to_bad) check_verdict(machine, truth, {{Method::bounded}});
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
    unsigned depth = 1;
    auto smaller = SignalCorrespondence(machine, depth).run(effort::kNoStepLimit);
    CHECK((smaller && smaller->bad().is_constant()) == !strays);
  }
}

}  // namespace bddstream::reach::testing
