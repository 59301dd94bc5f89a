#include <doctest/doctest.h>

#include "bddstream/detail/threshold.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/test_patterns/fault_miter.hpp"
#include "libproblem/test_patterns/test_generation.hpp"
#include "libproblem/test_patterns/test_set.hpp"
#include "tests/check/random_circuit.hpp"

namespace bddstream::test_patterns::testing {
namespace {

using namespace bddstream::testing;
using counting::Finding;

/// Simulates the whole faulty circuit from the definition of a fault, with no cones or dominators.
class FaultyCircuit {
 public:
  FaultyCircuit(const Wiring& wiring, const Fault& fault)
      : wiring_(wiring), line_(fault.line), stuck_(fault.stuck_at ? ~Word{0} : 0) {
    for (NetId net = 0; net < wiring.netlist().size(); ++net) {
      const bool has_pin = line_.place == Line::Place::pin && line_.gate == net;
      const Word value = net < kAllPatterns.size() ? kAllPatterns[net] : gate_value(net, has_pin);
      values_.push_back(line_.place == Line::Place::stem && line_.net == net ? stuck_ : value);
    }
  }

  [[nodiscard]] Word tests() const {
    const std::vector<Word> sound = simulate(wiring_.netlist(), kAllPatterns);
    Word tests = 0;
    std::uint32_t position = 0;
    for (const network::Port& port : wiring_.netlist().outputs()) {
      const bool is_stuck = line_.place == Line::Place::port && line_.index == position++;
      tests |= ((is_stuck ? stuck_ : values_[port.net]) ^ sound[port.net]) & cared_for(port, sound);
    }
    return tests;
  }

 private:
  [[nodiscard]] Word gate_value(NetId net, bool has_pin) const {
    const Net& gate = wiring_.netlist()[net];
    std::vector<Word> fanins;
    for (const auto& [source, negated] : gate.fanins) {
      if (has_pin && !wiring_.is_source_net(source)) {
        fanins.push_back(gate_value(source, true));
      } else {
        const bool is_stuck = has_pin && source == line_.net &&
                              (!wiring_.is_simple(line_.gate) || fanins.size() == line_.index);
        fanins.push_back(is_stuck ? stuck_ : values_[source]);
      }
    }
    return evaluate(gate, fanins);
  }

  const Wiring& wiring_;
  Line line_;
  Word stuck_;
  std::vector<Word> values_;
};

Word row_of(const network::Pattern& pattern) {
  Word row = ~Word{0};
  for (std::size_t i = 0; i < pattern.size(); ++i)
    row &= pattern[i] ? kAllPatterns[i] : ~kAllPatterns[i];
  return row;
}

}  // namespace

TEST_CASE("every fault of a class has the tests that were found for the class") {
  std::size_t detected = 0;
  for (unsigned seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    const detail::ShrunkThresholds shrunk(seed % 2 == 0 ? 0 : seed);
    std::mt19937 random(seed);
    const Netlist netlist = random_circuit(random);
    const Wiring wiring(netlist);
    const std::vector<FaultClass> classes = collapse_faults(wiring);
    const Tests set = generate_tests({wiring, classes}, {{options_for(netlist, seed)}});
    REQUIRE(!set.interruption);
    for (std::size_t i = 0; i < classes.size(); ++i) {
      for (const Fault& fault : classes[i]) {
        REQUIRE(describes(set.of_fault[i], FaultyCircuit(wiring, fault).tests()));
      }
      detected += set.of_fault[i].example ? 1 : 0;
    }
  }
  CHECK(detected > 1500);
}

TEST_CASE("SAT finds a test exactly where there is one, whatever its free inputs") {
  std::size_t redundant = 0;
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const detail::ShrunkThresholds shrunk(seed % 2 == 0 ? 0 : seed);
    std::mt19937 random(seed);
    const Netlist netlist = random_circuit(random, 60);
    const Wiring wiring(netlist);
    const std::vector<FaultClass> classes = collapse_faults(wiring);
    const FaultNetwork circuit(wiring, classes);
    for (std::size_t i = 0; i < classes.size(); ++i) {
      const Word tests = FaultyCircuit(wiring, classes[i][0]).tests();
      const auto [answer, test] = search_for_test(circuit, i, 1000);
      REQUIRE((answer == sat::SatSolver::Answer::unsatisfiable) == (tests == 0));
      if (tests != 0) REQUIRE((table_of(test) & ~tests) == 0);
      redundant += tests == 0 ? 1 : 0;
    }
  }
  CHECK(redundant > 100);
}

TEST_CASE("a compact test set detects all that can be, and a part of it is graded as such") {
  for (unsigned seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    const detail::ShrunkThresholds shrunk(seed % 2 == 0 ? 0 : seed);
    std::mt19937 random(seed);
    const Netlist netlist = random_circuit(random, 40);
    const Wiring wiring(netlist);
    const std::vector<FaultClass> classes = collapse_faults(wiring);
    const FaultNetwork circuit(wiring, classes);
    const Tests found = generate_tests(circuit, {{}, false});
    request_stop(seed % 5 == 0 ? StopReason::timeout : StopReason::none);
    const TestSet set = compact_tests(circuit, found.of_fault);
    request_stop(StopReason::none);
    Word rows = 0;
    for (const network::Pattern& pattern : set) rows |= row_of(pattern);
    const std::vector<Finding> graded = grade(circuit, std::span(set).first(1));
    for (std::size_t i = 0; i < classes.size(); ++i) {
      const Word tests = FaultyCircuit(wiring, classes[i][0]).tests();
      REQUIRE(((tests & rows) != 0) == (tests != 0));
      REQUIRE(graded[i].example.has_value() == ((tests & row_of(set[0])) != 0));
    }
  }
}

TEST_CASE("a wide gate: n + 2 classes, and tests that simulation cannot find") {
  constexpr std::size_t kWidth = 80;
  Netlist netlist;
  std::vector<network::Literal> inputs;
  while (inputs.size() < kWidth) inputs.push_back({netlist.add_input("x"), inputs.size() % 2 == 0});
  netlist.add_output("y", netlist.add({Kind::and_gate, true, inputs, "y"}));
  const Wiring wiring(netlist);
  const std::vector<FaultClass> faults = collapse_faults(wiring);
  REQUIRE(faults.size() == kWidth + 2);

  const FaultNetwork circuit(wiring, faults);
  const TestOptions options{{}, false};
  const Tests set = generate_tests(circuit, options);
  for (const Finding& tests : set.of_fault) CHECK((tests.example && !tests.count));
  CHECK(generate_tests(circuit, {}).of_fault.front().count == 1);

  request_stop(StopReason::timeout);
  const Tests stopped = generate_tests(circuit, options);
  request_stop(StopReason::none);
  CHECK(stopped.interruption);
  CHECK(stopped.of_fault.front().is_undecided());
}

}  // namespace bddstream::test_patterns::testing
