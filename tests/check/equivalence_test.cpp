#include "libproblem/equivalence/pairing.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "bddstream/detail/threshold.hpp"
#include "bddstream/stop.hpp"
#include "tests/check/random_circuit.hpp"

namespace bddstream::equivalence::testing {
namespace {

using namespace bddstream::testing;
using counting::Finding;
using Scope = EquivalenceOptions::Scope;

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
    const detail::ShrunkThresholds shrunk(seed % 2 == 0 ? 0 : seed);
    std::mt19937 random(seed);
    const Netlist netlist = random_circuit(random);
    const Netlist mutant = mutated_and_reversed(netlist, 6 + random() % 18);
    const std::vector<Word> tables = differences_by_simulation(netlist, mutant);
    const Miter miter = make_miter({netlist, "a"}, {mutant, "b"}, Matching::by_name);

    const counting::Counting counting = {options_for(netlist, seed)};
    const Comparison all = compare(miter, {counting, Scope::all, true});
    REQUIRE(all.outputs.size() == tables.size());
    for (std::size_t i = 0; i < tables.size(); ++i) {
      CHECK(describes(all.outputs[i], tables[i]));
      if (tables[i] != 0) CHECK((table_of(all.outputs[i].cause) & ~tables[i]) == 0);
    }
    CHECK(all.total.value().count == std::popcount(tables[0] | tables[1] | tables[2]));
    with_difference += all.different() > 0 ? 1 : 0;

    const std::size_t equal = std::ranges::find_if(tables, std::identity()) - tables.begin();
    const Comparison first = compare(miter, {counting, Scope::first});
    CHECK(first.outputs.size() == std::min(equal + 1, tables.size()));
    const Comparison quick = compare(miter, {counting, Scope::quick});
    CHECK(quick.different() == (equal < tables.size() ? 1 : 0));
    CHECK(quick.undecided() == 0);
  }
  CHECK(with_difference > 50);
  CHECK(with_difference < 250);
}

TEST_CASE("counts pass 64 bits, and a stop never passes for equality") {
  const Miter miter = make_miter({needle(false), "a"}, {needle(true), "b"}, Matching::by_position);
  const Comparison whole = compare(miter, {});
  CHECK(whole.outputs[0].count == 1);
  CHECK(whole.outputs[1].count == mpz_class(1) << 69);
  CHECK(whole.outputs[1].cause.size() == 2);

  request_stop(StopReason::timeout);
  const Comparison stopped = compare(miter, {});
  request_stop(StopReason::none);
  CHECK(stopped.interruption);
  CHECK(stopped.undecided() == 2);
}

TEST_CASE("a stop in the middle of counting leaves true bounds") {
  const Miter miter = make_miter({needle(false), "a"}, {needle(true), "b"}, Matching::by_position);
  EquivalenceOptions options = {.counting = {}, .count_total = true};
  options.on_output = [](const Difference&) { request_stop(StopReason::timeout); };
  const Comparison stopped = compare(miter, options);
  request_stop(StopReason::none);
  const Finding& total = stopped.total.value();
  const mpz_class half = mpz_class(1) << 69;  // The needle has x0 != x1, and so adds nothing.
  CHECK(total.at_least >= half / 2);
  CHECK(total.at_least <= half);
  CHECK(total.at_most >= half);
}

TEST_CASE("shares") {
  CHECK(counting::format_share(0, 3) == "0");
  CHECK(counting::format_share(3, 3) == "0.375");
  CHECK(counting::format_share(8, 3) == "1");
  CHECK(counting::format_share(1, 2000) == "8.70981e-603");
}

}  // namespace bddstream::equivalence::testing
