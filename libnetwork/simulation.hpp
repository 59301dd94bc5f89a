#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "libnetwork/network.hpp"

namespace bddstream::network {

/// The values of one node under 256 input patterns, one in each bit. It fills a vector register.
struct alignas(32) Block {
  static constexpr std::size_t kWords = 4;
  static constexpr std::size_t kPatterns = 64 * kWords;

  std::array<std::uint64_t, kWords> words = {};

  static Block constant(bool value) {
    Block block;
    block.words.fill(value ? ~std::uint64_t{0} : 0);
    return block;
  }

  [[nodiscard]] bool operator[](std::size_t pattern) const {
    return (words[pattern / 64] >> pattern % 64 & 1) != 0;
  }
  void set(std::size_t pattern, bool value) {
    words[pattern / 64] ^= (value != (*this)[pattern] ? std::uint64_t{1} : 0) << pattern % 64;
  }

  [[nodiscard]] bool any() const { return (words[0] | words[1] | words[2] | words[3]) != 0; }

  /// The first pattern under which the value is true. There must be one.
  [[nodiscard]] std::size_t first() const;

  friend Block operator&(const Block& a, const Block& b) {
    Block result;
    for (std::size_t i = 0; i < kWords; ++i) result.words[i] = a.words[i] & b.words[i];
    return result;
  }
  friend Block operator^(const Block& a, const Block& b) {
    Block result;
    for (std::size_t i = 0; i < kWords; ++i) result.words[i] = a.words[i] ^ b.words[i];
    return result;
  }
  friend Block operator~(const Block& a) { return a ^ constant(true); }
  friend Block operator|(const Block& a, const Block& b) { return ~(~a & ~b); }
  friend bool operator==(const Block& a, const Block& b) { return !(a ^ b).any(); }
};

/// A value for each variable, the first at index 0.
using Pattern = std::vector<bool>;

/// `values` is by node, here and below.
[[gnu::always_inline]] inline Block value_of(Signal signal, std::span<const Block> values) {
  return values[signal.node()] ^ Block::constant(signal.negated());
}

/// Every gate is taken as a choice, since a branch on its kind would be mispredicted.
[[gnu::always_inline]] inline Block evaluate(const Gate& gate, std::span<const Block> values) {
  const auto [condition, then, otherwise] = gate.as_choice();
  const Block low = value_of(otherwise, values);
  return low ^ (value_of(condition, values) & (value_of(then, values) ^ low));
}

/// Fills in the values of the gates from those of the variables. Node 0 must be false.
void simulate(const Network& network, std::span<Block> values);

/// The values of all nodes with one pattern in every bit.
std::vector<Block> simulate(const Network& network, const Pattern& pattern);

/// One of the patterns that were simulated.
Pattern pattern_at(const Network& network, std::span<const Block> values, std::size_t pattern);

/// The variables that suffice to give `signals` the values that they have under one of the
/// simulated patterns, whatever the others are. It is found gate by gate, and so need not be the
/// smallest such cube.
Cube deciding_cube(const Network& network, std::span<const Block> values, std::size_t pattern,
                   std::span<const Signal> signals);

/// Patterns that have told nets apart: for each round of simulation, a block for each variable.
using Counterexamples = std::vector<std::vector<Block>>;

/// Simulates some rounds of random patterns, always the same, and then the counterexamples. `visit`
/// is given the values of each round.
void simulate_rounds(const Network& network, const Counterexamples& counterexamples,
                     const std::function<void(std::span<const Block>)>& visit);

/// Random patterns that are the same on every machine.
class RandomPatterns {
 public:
  explicit RandomPatterns(std::uint64_t seed = 0) : seed_(seed) {}

  std::uint64_t word();

  /// Each bit is true with a chance of one in 2^rarity.
  Block block(unsigned rarity = 1);

  /// New values for the variables. Even chances hardly ever satisfy a wide gate or carry through a
  /// long adder, so most calls lean towards 0, towards 1, or towards long runs of either.
  void fill(const Network& network, std::span<Block> values);

 private:
  std::uint64_t seed_;
  std::uint64_t count_ = 0;
  unsigned round_ = 0;
};

/// Makes `count` patterns from `first` on agree with the cube, all but the first of them with one
/// of its variables turned over. Where one pattern was hard to find, its neighbours often serve
/// too.
void set_with_neighbours(const Cube& cube, std::size_t first, std::size_t count,
                         std::span<Block> values, RandomPatterns& random);

}  // namespace bddstream::network
