#include "libcompile/counting/finding.hpp"

#include <algorithm>
#include <array>

#include "bddstream/memory.hpp"
#include "bddstream/sbdd/manager.hpp"
#include "bddstream/stop.hpp"
#include "libcompile/gates/tuning.hpp"
#include "libnetwork/truth_table.hpp"

namespace bddstream::counting {

Finding Finding::of(const sbdd::Bdd& patterns) {
  Finding finding{sbdd::count(patterns), {}};
  if (const auto path = sbdd::satisfy(patterns)) {
    std::vector<bool>& example = finding.example.emplace(patterns.manager().variables());
    for (const auto& [var, value] : *path) example[var] = value;
  }
  return finding;
}

void Finding::learn(const ModelCount& models) {
  if (models.at_least != 0) example = models.example;
  if (models.at_least == models.at_most) count = models.at_least;
  at_least = std::max(at_least, models.at_least);
  at_most = std::min(at_most.value_or(models.at_most), models.at_most);
}

CountOptions Counting::options_for(const network::Network& network, effort::Steps steps) {
  const bool is_brief =
      source != nullptr && (steps <= gates::tuning::kBriefCount || has_short_tables(network));
  if (options.order.empty() && !is_brief) {
    std::vector<order::Order> suggestions;
    if (source != nullptr)
      suggestions = {order::depth_first_order(*source), order::bus_order(*source)};
    options.order = order::best_starting_order(network, suggestions);
  }
  CountOptions result = options;
  if (result.order.empty() && is_brief) result.order = order::depth_first_order(*source);
  result.steps = steps;
  return result;
}

std::optional<std::string> run_until_limit(const std::function<void()>& work) {
  try {
    if (effort::attempt(work)) return std::nullopt;
    return OverBudget().what();
  } catch (const Stopped& stopped) {
    return stopped.what();
  }
}

std::string format_share(const mpz_class& count, std::size_t inputs) {
  mpf_class share(count, 128);
  share >>= inputs;
  std::array<char, 32> text{};
  gmp_snprintf(text.data(), text.size(), "%.6Fg", share.get_mpf_t());
  return text.data();
}

std::string format_pattern(const network::Pattern& pattern) {
  std::string text;
  for (const bool value : pattern) text += value ? '1' : '0';
  return text;
}

}  // namespace bddstream::counting
