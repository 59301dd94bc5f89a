#include "libproblem/check/finding.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <random>

#include "bddstream/sbdd/manager.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"

namespace bddstream::check {

Finding Finding::of(const sbdd::Bdd& patterns) {
  Finding finding{sbdd::count(patterns), {}};
  if (const auto path = sbdd::satisfy(patterns)) {
    std::vector<bool>& example = finding.example.emplace(patterns.manager().variables());
    for (const auto& [var, value] : *path) example[var] = value;
  }
  return finding;
}

Finding Finding::of(const solve::ModelCount& models) {
  return {models.at_least, models.at_least == 0 ? std::nullopt : std::optional(models.example)};
}

Finding Finding::of(network::Word hits, std::span<const network::Word> inputs) {
  if (hits == 0) return {};
  std::vector<bool> example;
  example.reserve(inputs.size());
  for (const network::Word input : inputs) {
    example.push_back((input >> std::countr_zero(hits) & 1) != 0);
  }
  return {std::nullopt, std::move(example)};
}

std::optional<std::string> run_until_limit(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const Stopped& stopped) {
    return stopped.what();
  } catch (const std::bad_alloc& full) {
    return full.what();
  }
}

// Half of the rounds lean towards 0 or 1, since even chances hardly ever satisfy a wide gate.
std::vector<network::Word> random_patterns(std::size_t inputs, unsigned round) {
  std::mt19937_64 random(round);
  std::vector<network::Word> words(inputs);
  for (network::Word& word : words) {
    word = random();
    if (round % 2 == 0) continue;
    word &= random();
    word &= random();
    if (round % 4 == 3) word = ~word;
  }
  return words;
}

std::string format_share(const mpz_class& count, std::size_t inputs) {
  mpf_class share(count, 128);
  share >>= inputs;
  std::array<char, 32> text{};
  gmp_snprintf(text.data(), text.size(), "%.6Fg", share.get_mpf_t());
  return text.data();
}

std::string format_pattern(const std::vector<bool>& pattern) {
  std::string text;
  for (const bool value : pattern) text += value ? '1' : '0';
  return text;
}

std::string format_name(const std::string& name) {
  const auto is_plain = [](unsigned char c) { return c > ' ' && c != '"' && c != 0x7F; };
  return std::ranges::all_of(name, is_plain) ? name : json_string(name);
}

}  // namespace bddstream::check
