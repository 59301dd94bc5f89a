#pragma once

// Two workloads of many small operations, written once for any package.

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <map>
#include <regex>
#include <stdexcept>
#include <string>
#include <vector>

namespace bddstream::bench {

/// A Boolean network in the .bnet format. Variables are numbered as they first appear.
struct BooleanNetwork {
  explicit BooleanNetwork(const std::string& path) {
    std::ifstream file(path);
    std::string line;
    if (!std::getline(file, line)) throw std::runtime_error("cannot read " + path);
    const std::regex token(R"(\w+|[()!&|])");
    while (std::getline(file, line)) {
      const std::vector<std::string> words(
          std::sregex_token_iterator(line.begin(), line.end(), token), {});
      if (words.empty()) continue;
      for (const std::string& word : words) {
        if (word.find_first_of("()!&|") != 0) numbers.try_emplace(word, numbers.size());
      }
      rules[numbers.at(words[0])].assign(words.begin() + 1, words.end());
    }
  }

  std::map<std::string, int> numbers;
  std::map<int, std::vector<std::string>> rules;
};

/// The function of the operand at `word`, which moves past it. Each & and | is in parentheses.
template <class Package, class Word>
auto read_operand(Package& package, const BooleanNetwork& network, Word& word) ->
    typename Package::Bdd {
  const std::string& first = *word++;
  if (first == "!") return !read_operand(package, network, word);
  if (first != "(") return package.variable(network.numbers.at(first));
  auto f = read_operand(package, network, word);
  for (std::string sign = *word++; sign != ")"; sign = *word++) {
    const auto g = read_operand(package, network, word);
    f = sign == "&" ? f & g : f | g;
  }
  return f;
}

/// The states reached from all zeros. Each step flips the lowest variable that adds a state.
template <class Package>
auto reached_states(Package& package, const BooleanNetwork& network, int steps) {
  std::vector<std::pair<int, typename Package::Bdd>> flips;
  auto reached = package.constant(true);
  for (const auto& [var, rule] : network.rules) {
    auto word = rule.begin();
    flips.emplace_back(var, read_operand(package, network, word) ^ package.variable(var));
    reached = reached & !package.variable(var);
  }
  std::ranges::reverse(flips);
  for (int step = 0; step < steps; ++step) {
    for (const auto& [var, can_flip] : flips) {
      const auto grown = reached | package.flip(reached & can_flip, var);
      if (grown == reached) continue;
      reached = grown;
      break;
    }
  }
  return reached;
}

/// Bit i of a state is variable 2i, and that of the next state 2i + 1. The relation adds one to the
/// number in bits `first` to `last` - 1, and keeps the other bits.
template <class Package>
auto increment(Package& package, int bits, int first, int last, bool wraps) {
  auto relation = package.constant(true);
  auto carry = package.constant(true);
  for (int bit = bits; bit-- > 0;) {
    const auto now = package.variable(2 * bit);
    const bool counts = first <= bit && bit < last;
    relation = relation & !(package.variable(2 * bit + 1) ^ (counts ? now ^ carry : now));
    if (counts) carry = carry & now;
  }
  return wraps ? relation : relation & !carry;
}

/// Counts the strongly connected components of a chain of cycles of eight states, by searching
/// backward and forward (Xie and Beerel). Each takes about 70 operations on very small functions.
template <class Package>
std::uint64_t count_components(Package& package, int bits) {
  const auto relation =
      increment(package, bits, bits - 3, bits, true) | increment(package, bits, 0, bits - 3, false);
  const auto nothing = package.constant(false);
  const auto closure = [&](auto found, const auto& within, const auto& step) {
    for (auto fresh = found; fresh != nothing; found = found | fresh) {
      fresh = (step(fresh) & within) - found;
    }
    return found;
  };
  const auto forward = [&](const auto& states) { return package.image(states, relation); };
  const auto backward = [&](const auto& states) { return package.preimage(states, relation); };
  std::uint64_t components = 0;
  for (auto left = package.constant(true); left != nothing; ++components) {
    const auto pivot = package.first_state(left);
    left = left - closure(pivot, closure(pivot, left, backward), forward);
  }
  return components;
}

}  // namespace bddstream::bench
