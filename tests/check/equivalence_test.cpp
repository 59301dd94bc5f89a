#include "libproblem/check/equivalence.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "bddstream/stop.hpp"
#include "tests/check/random_circuit.hpp"

namespace bddstream::check::testing {
namespace {

/// A copy with one gate of another kind, and with its inputs and outputs in reverse order.
Netlist mutated_and_reversed(const Netlist& netlist, NetId victim) {
  const NetId inputs = netlist.input_count();
  const auto moved = [&](NetId net) { return net < inputs ? inputs - 1 - net : net; };
  Netlist copy;
  for (NetId net = 0; net < inputs; ++net) copy.add_input(netlist[moved(net)].name);
  for (NetId net = inputs; net < netlist.size(); ++net) {
    Net gate = netlist[net];
    for (network::Literal& fanin : gate.fanins) fanin.net = moved(fanin.net);
    if (net == victim) gate.kind = gate.kind == Kind::or_gate ? Kind::xor_gate : Kind::or_gate;
    copy.add(gate);
  }
  for (std::size_t i = netlist.outputs().size(); i-- > 0;) {
    const network::Port& port = netlist.outputs()[i];
    copy.add_output(port.name, moved(port.net),
                    port.dont_care ? std::optional(moved(*port.dont_care)) : std::nullopt);
  }
  return copy;
}

std::vector<Word> differences_by_simulation(const Netlist& netlist, const Netlist& reversed) {
  const std::vector<Word> values = simulate(netlist, kAllPatterns);
  const std::vector<Word> others =
      simulate(reversed, std::vector<Word>(kAllPatterns.rbegin(), kAllPatterns.rend()));
  std::vector<Word> tables;
  auto other = reversed.outputs().rbegin();
  for (const network::Port& port : netlist.outputs()) {
    tables.push_back((values[port.net] ^ others[other->net]) & cared_for(port, values) &
                     cared_for(*other, others));
    ++other;
  }
  return tables;
}

/// y0 is the AND of 70 inputs or false, which random patterns never tell apart, and y1 is x0 or x1.
Netlist needle(bool variant) {
  Netlist netlist;
  std::vector<network::Literal> inputs;
  while (inputs.size() < 70) {
    inputs.push_back({netlist.add_input(std::to_string(inputs.size())), inputs.size() % 2 == 0});
  }
  netlist.add_output(
      "y0", variant ? netlist.add_gate(Kind::and_gate, inputs) : netlist.add_constant(false));
  netlist.add_output("y1", variant ? 0 : 1);
  return netlist;
}

}  // namespace

TEST_CASE("mutations: counts and examples agree with the truth tables") {
  int with_difference = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Netlist netlist = random_circuit(random);
    const Netlist mutant = mutated_and_reversed(netlist, 6 + random() % 18);
    const std::vector<Word> tables = differences_by_simulation(netlist, mutant);
    const Miter miter = make_miter({netlist, "a"}, {mutant, "b"}, Matching::by_name);

    const Comparison all = compare(miter, {options_for(netlist, seed), false, true});
    REQUIRE(all.outputs.size() == tables.size());
    for (std::size_t i = 0; i < tables.size(); ++i) CHECK(describes(all.outputs[i], tables[i]));
    CHECK(all.total == std::popcount(tables[0] | tables[1] | tables[2]));
    with_difference += all.different() > 0 ? 1 : 0;

    const std::size_t equal = std::ranges::find_if(tables, std::identity()) - tables.begin();
    const Comparison first = compare(miter, {options_for(netlist, seed), true});
    CHECK(first.outputs.size() == std::min(equal + 1, tables.size()));
  }
  CHECK(with_difference > 50);
  CHECK(with_difference < 250);
}

TEST_CASE("counts pass 64 bits, and a stop never passes for equality") {
  const Netlist plain = needle(false);
  const Miter miter = make_miter({plain, "a"}, {needle(true), "b"}, Matching::by_position);
  const EquivalenceOptions options{{order::input_order(plain)}};
  const Comparison whole = compare(miter, options);
  CHECK(whole.outputs[0].count == 1);
  CHECK(whole.outputs[1].count == mpz_class(1) << 69);

  request_stop(StopReason::timeout);
  const Comparison stopped = compare(miter, options);
  request_stop(StopReason::none);
  CHECK(stopped.interruption);
  CHECK(stopped.outputs[0].is_undecided());
  CHECK(!stopped.outputs[1].count);
  CHECK(stopped.outputs[1].example.value()[0] != stopped.outputs[1].example.value()[1]);
}

TEST_CASE("a stop during the choice of an order still gives what simulation finds") {
  const Miter miter = make_miter({needle(false), "a"}, {needle(true), "b"}, Matching::by_position);
  CHECK(compare(miter, {}).outputs[0].count == 1);

  request_stop(StopReason::timeout);
  const Comparison stopped = compare(miter, {});
  request_stop(StopReason::none);
  CHECK(stopped.interruption);
  CHECK(stopped.outputs[0].is_undecided());
  CHECK(stopped.outputs[1].example);
}

TEST_CASE("shares") {
  CHECK(format_share(0, 3) == "0");
  CHECK(format_share(3, 3) == "0.375");
  CHECK(format_share(8, 3) == "1");
  CHECK(format_share(1, 2000) == "8.70981e-603");
}

}  // namespace bddstream::check::testing
