#include "libproblem/approximation/error_network.hpp"

#include <set>

#include "bddstream/error.hpp"
#include "libnetwork/lower.hpp"

namespace bddstream::approximation {

using network::Signal;

namespace {

using equivalence::Matching;
using equivalence::Side;

void check_is_combinational(const Side& side) {
  const bool has_latches = !side.netlist.latches().empty();
  if (!has_latches && side.netlist.black_boxes().empty()) return;
  throw Error(side.file + ": the circuit has " +
              (has_latches ? "latches" : "cells with no function") +
              ", and the error is measured only for plain combinational logic");
}

std::set<std::string> output_names(const Side& side) {
  std::set<std::string> names;
  for (const network::Port& port : side.netlist.outputs()) names.insert(port.name);
  return names;
}

Side inputs_alone(const Side& side) {
  Side bare{{}, side.file};
  for (const network::Net& input : side.netlist.inputs()) bare.netlist.add_input(input.name);
  for (const network::NetId supply : side.netlist.supplies()) bare.netlist.mark_supply(supply);
  return bare;
}

}  // namespace

void ErrorNetwork::trim() {
  while (bits() > 0 && network.roots.back() == Signal::constant(false)) network.roots.pop_back();
}

CircuitPair::CircuitPair(const Side& exact, const Side& other, Matching matching)
    : sides_{&exact, &other}, gates_(exact.netlist.input_count()) {
  check_is_combinational(exact);
  check_is_combinational(other);
  if (matching == Matching::by_position || output_names(exact) != output_names(other)) {
    const std::vector<Word> first = words_of(exact.netlist, exact.is_verilog);
    const std::vector<Word> second = words_of(other.netlist, other.is_verilog);
    if (first.size() == 1 && second.size() == 1) sole_words_ = {first[0], second[0]};
  }
  const auto paired = equivalence::Latches::paired;
  const equivalence::PortPairs pairs =
      sole_words_ ? match_ports(inputs_alone(exact), inputs_alone(other), matching, paired)
                  : match_ports(exact, other, matching, paired);
  std::vector<Signal> images(other.netlist.input_count() + 1);
  for (const auto& [a, b] : pairs.inputs) images[b + 1] = Signal(a + 1);
  partners_.insert(pairs.outputs.begin(), pairs.outputs.end());
  roots_[0] = gates_.copy(output_network(exact.netlist));
  roots_[1] = gates_.copy(output_network(other.netlist), images);
}

Word CircuitPair::partner_of(const Word& word) const {
  if (sole_words_ && word.bits == (*sole_words_)[0].bits) return (*sole_words_)[1];
  Word partner = word;
  for (std::size_t& bit : partner.bits) {
    const auto found = partners_.find(bit);
    if (found == partners_.end()) {
      throw Error(sides_[1]->file + ": no output is paired with " +
                  quote(sides_[0]->netlist.outputs()[bit].name));
    }
    bit = found->second;
  }
  return partner;
}

std::vector<Signal> CircuitPair::bits_of(int side, const Word& word, bool is_signed,
                                         std::size_t width) const {
  std::vector<Signal> bits;
  for (const std::size_t output : word.bits) {
    if (roots_[side][2 * output + 1] != Signal::constant(false)) {
      throw Error(sides_[side]->file + ": the output " +
                  quote(sides_[side]->netlist.outputs()[output].name) +
                  " may be unknown or a don't care, so its word has no one value");
    }
    bits.push_back(roots_[side][2 * output]);
  }
  const Signal extension = is_signed && !bits.empty() ? bits.back() : Signal::constant(false);
  bits.resize(width, extension);
  return bits;
}

ErrorNetwork CircuitPair::error_of(const Word& word, bool is_signed) {
  const Word partner = partner_of(word);
  // With one more bit, no difference overflows.
  const std::size_t width = std::max(word.bits.size(), partner.bits.size());
  const std::vector<Signal> exact = bits_of(0, word, is_signed, width + 1);
  const std::vector<Signal> other = bits_of(1, partner, is_signed, width + 1);
  std::vector<Signal> difference;
  Signal borrow = Signal::constant(false);
  for (std::size_t i = 0; i < exact.size(); ++i) {
    const Signal differs = gates_.exclusive_or(exact[i], other[i]);
    difference.push_back(gates_.exclusive_or(differs, borrow));
    borrow = gates_.disjoin(gates_.conjoin(differs, exact[i]), gates_.conjoin(~differs, borrow));
  }
  // Negating a number in two's complement inverts the bits above its lowest 1.
  const Signal negative = difference.back();
  std::vector<Signal> roots{Signal(), negative};
  Signal one_below = Signal::constant(false);
  for (const Signal bit : std::span(difference).first(width)) {
    roots.push_back(gates_.exclusive_or(bit, gates_.conjoin(negative, one_below)));
    one_below = gates_.disjoin(one_below, bit);
  }
  roots[ErrorNetwork::nonzero] = one_below;
  ErrorNetwork error{with_shapes_recognised(gates_.finish(roots))};
  error.trim();
  return error;
}

}  // namespace bddstream::approximation
