#include "libnetwork/simulation.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "bddstream/detail/hash.hpp"
#include "bddstream/detail/processor.hpp"
#include "bddstream/stop.hpp"
#include "libnetwork/tuning.hpp"

namespace bddstream::network {
namespace {

[[gnu::always_inline]] inline void evaluate_gates(const Network& network, std::span<Block> values) {
  Node node = network.first_gate();
  for (const Gate& gate : network.gates) values[node++] = evaluate(gate, values);
}

#ifdef BDDSTREAM_AVX2
BDDSTREAM_AVX2 void evaluate_gates_with_avx2(const Network& network, std::span<Block> values) {
  evaluate_gates(network, values);
}
#endif

}  // namespace

std::size_t Block::first() const {
  assert(any());
  std::size_t word = 0;
  while (words[word] == 0) ++word;
  return 64 * word + std::countr_zero(words[word]);
}

void simulate(const Network& network, std::span<Block> values) {
  assert(values.size() >= network.size() && !values[0].any());
#ifdef BDDSTREAM_AVX2
  static const bool kHasVectors = detail::may_use_vectors();
  if (kHasVectors) {
    evaluate_gates_with_avx2(network, values);
    return;
  }
#endif
  evaluate_gates(network, values);
}

std::vector<Block> simulate(const Network& network, const Pattern& pattern) {
  assert(pattern.size() == network.variables);
  std::vector<Block> values(network.size());
  for (std::size_t i = 0; i < pattern.size(); ++i) values[i + 1] = Block::constant(pattern[i]);
  simulate(network, values);
  return values;
}

void simulate_rounds(const Network& network, const Counterexamples& counterexamples,
                     const std::function<void(std::span<const Block>)>& visit) {
  std::vector<Block> values(network.size());
  RandomPatterns random;
  for (std::size_t round = 0; round < tuning::kRandomRounds + counterexamples.size(); ++round) {
    throw_if_stop_requested();
    if (round < tuning::kRandomRounds) {
      random.fill(network, values);
    } else {
      std::ranges::copy(counterexamples[round - tuning::kRandomRounds], values.begin() + 1);
    }
    simulate(network, values);
    visit(values);
  }
}

Pattern pattern_at(const Network& network, std::span<const Block> values, std::size_t pattern) {
  Pattern result(network.variables);
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = values[i + 1][pattern];
  return result;
}

Cube deciding_cube(const Network& network, std::span<const Block> values, std::size_t pattern,
                   std::span<const Signal> signals) {
  std::vector<bool> is_needed(network.size());
  std::vector<Node> stack;
  const auto is_true = [&](Signal s) { return values[s.node()][pattern] != s.negated(); };
  const auto need = [&](Signal signal) {
    if (!is_needed[signal.node()]) stack.push_back(signal.node());
    is_needed[signal.node()] = true;
  };
  std::ranges::for_each(signals, need);

  Cube cube;
  while (!stack.empty()) {
    const Node node = stack.back();
    stack.pop_back();
    if (!network.is_gate(node)) {
      if (node != 0) cube.push_back({node, is_true(Signal(node))});
      continue;
    }
    const Gate& gate = network.gate(node);
    const auto [a, b, c] = gate.operands;
    if (gate.op == Op::conjunction && !is_true(Signal(node))) {
      need(is_true(a) || (!is_true(b) && is_needed[b.node()]) ? b : a);
    } else {
      need(a);
      need(gate.op == Op::choice && !is_true(a) ? c : b);
    }
  }
  std::ranges::sort(cube, {}, &Assignment::variable);
  return cube;
}

std::uint64_t RandomPatterns::word() {
  const std::uint64_t mixed = detail::hash_words(detail::hash_words(++count_, seed_));
  return mixed ^ mixed >> 32;
}

Block RandomPatterns::block(unsigned rarity) {
  Block result = Block::constant(true);
  for (std::uint64_t& bits : result.words) {
    for (unsigned i = 0; i < rarity; ++i) bits &= word();
  }
  return result;
}

void RandomPatterns::fill(const Network& network, std::span<Block> values) {
  const unsigned kind = round_ % 4;
  const unsigned rarity = 2 + round_ / 4 % 4;
  ++round_;
  Block run = block();
  for (Block& value : values.subspan(1, network.variables)) {
    if (kind == 0) {
      value = block();
    } else if (kind == 1) {
      value = run = run ^ block(rarity);
    } else {
      value = block(rarity) ^ Block::constant(kind == 3);
    }
  }
}

void set_with_neighbours(const Cube& cube, std::size_t first, std::size_t count,
                         std::span<Block> values, RandomPatterns& random) {
  for (std::size_t pattern = first; pattern < first + count && !cube.empty(); ++pattern) {
    for (const Assignment fixed : cube) values[fixed.variable].set(pattern, fixed.value);
    const Assignment turned = cube[random.word() % cube.size()];
    if (pattern != first) values[turned.variable].set(pattern, !turned.value);
  }
}

}  // namespace bddstream::network
