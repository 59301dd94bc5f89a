#include <doctest/doctest.h>

#include "bddstream/stop.hpp"
#include "libproblem/check/local_redundancy.hpp"
#include "libproblem/check/test_generation.hpp"
#include "tests/check/random_circuit.hpp"

namespace bddstream::check::testing {
namespace {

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

std::vector<Fault> first_of_each(const std::vector<FaultClass>& classes) {
  std::vector<Fault> faults;
  faults.reserve(classes.size());
  for (const FaultClass& equivalent : classes) faults.push_back(equivalent.front());
  return faults;
}

}  // namespace

TEST_CASE("every fault of a class has the tests that were found for the class") {
  std::size_t detected = 0;
  for (unsigned seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Netlist netlist = random_circuit(random);
    const Wiring wiring(netlist);
    const std::vector<FaultClass> classes = collapse_faults(wiring);
    const TestSet set =
        generate_tests(wiring, first_of_each(classes), {options_for(netlist, seed)});
    REQUIRE(!set.interruption);
    for (std::size_t i = 0; i < classes.size(); ++i) {
      for (const Fault& fault : classes[i]) {
        REQUIRE(describes(set.tests[i], FaultyCircuit(wiring, fault).tests()));
      }
      detected += set.tests[i].example ? 1 : 0;
    }
  }
  CHECK(detected > 1500);
}

TEST_CASE("a window never calls a fault redundant that has a test") {
  std::size_t proved = 0;
  for (unsigned seed = 0; seed < 5; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Netlist netlist = random_circuit(random, 150);
    const Wiring wiring(netlist);
    const LocalRedundancy redundancy(wiring);
    for (const Fault& fault : first_of_each(collapse_faults(wiring))) {
      if (!redundancy.proves(fault)) continue;
      REQUIRE(FaultyCircuit(wiring, fault).tests() == 0);
      ++proved;
    }
  }
  CHECK(proved > 100);
}

TEST_CASE("a wide gate: n + 2 classes, and tests that simulation cannot find") {
  constexpr std::size_t kWidth = 80;
  Netlist netlist;
  std::vector<network::Literal> inputs;
  while (inputs.size() < kWidth) inputs.push_back({netlist.add_input("x"), inputs.size() % 2 == 0});
  netlist.add_output("y", netlist.add_inverted_gate(Kind::and_gate, inputs, "y"));
  const Wiring wiring(netlist);
  const std::vector<Fault> faults = first_of_each(collapse_faults(wiring));
  REQUIRE(faults.size() == kWidth + 2);

  const TestOptions options{{order::input_order(netlist)}, false};
  const TestSet set = generate_tests(wiring, faults, options);
  CHECK(set.tests.front().count == 1);
  CHECK(set.tests[kWidth].example);
  CHECK(!set.tests[kWidth].count);

  request_stop(StopReason::timeout);
  const TestSet stopped = generate_tests(wiring, faults, options);
  request_stop(StopReason::none);
  CHECK(stopped.interruption);
  CHECK(stopped.tests.front().is_undecided());
}

}  // namespace bddstream::check::testing
