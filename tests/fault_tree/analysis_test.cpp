#include <doctest/doctest.h>

#include <bit>
#include <chrono>
#include <cmath>
#include <map>
#include <thread>
#include <utility>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/stop.hpp"
#include "libnetwork/lower.hpp"
#include "libproblem/fault_tree/cut_sets.hpp"
#include "libproblem/fault_tree/truncation.hpp"
#include "tests/fault_tree/models.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::fault_tree::testing {
namespace {

constexpr unsigned kEvents = 9;
constexpr unsigned kRows = 1U << kEvents;

RandomTree small_tree(unsigned seed) {
  std::mt19937 random(seed);
  return {random, kEvents, 2 + seed % 13, seed % 2 == 0, 2 + seed / 2 % 6};
}

double sum_over_rows(const RandomTree& tree, const std::vector<double>& probabilities) {
  double sum = 0;
  for (unsigned row = 0; row < kRows; ++row) {
    double product = tree.fails(row) ? 1 : 0;
    for (unsigned i = 0; i < kEvents; ++i)
      product *= (row >> i & 1) != 0 ? probabilities[i] : 1 - probabilities[i];
    sum += product;
  }
  return sum;
}

/// Each with its probability. All these numbers are exact in a double.
std::map<unsigned, double> minimal_rows(const RandomTree& tree) {
  std::map<unsigned, double> minimal;
  for (unsigned row = 0; row < kRows; ++row) {
    const auto is_within = [&](const auto& other) { return (other.first & ~row) == 0; };
    if (!tree.fails(row) || std::ranges::any_of(minimal, is_within)) continue;
    double& product = minimal[row] = 1;
    for (unsigned i = 0; i < kEvents; ++i)
      product *= (row >> i & 1) != 0 ? tree.probabilities[i] : 1;
  }
  return minimal;
}

bool is_near(WideFloat got, double wanted) {
  return std::abs(got.to_double() - wanted) <= 1e-12 * wanted + 1e-15;
}

bool holds(const Range& range, double exact) {
  return range.least[1].to_double() <= exact * (1 + 1e-12) &&
         exact <= range.most[1].to_double() * (1 + 1e-12);
}

void check_influences(const RandomTree& tree, Analysis& analysis) {
  const Chance top = analysis.probability().least;
  std::vector<Influence> influences(kEvents, {{top, top}, {}});  // For those outside the cone.
  const std::vector<Influence> found = analysis.influences();
  REQUIRE(found.size() == analysis.events().size());
  for (Part part = 0; part < found.size(); ++part)
    influences[analysis.events()[part]] = found[part];
  for (unsigned event = 0; event < kEvents; ++event) {
    std::array<double, 2> given{};
    for (const int value : {0, 1}) {
      std::vector<double> fixed = tree.probabilities;
      fixed[event] = value;
      given[value] = sum_over_rows(tree, fixed);
      CHECK(is_near(influences[event].given[value][1], given[value]));
    }
    const Signed birnbaum = influences[event].birnbaum;
    CHECK(is_near(birnbaum.size, birnbaum.is_negative ? given[0] - given[1] : given[1] - given[0]));
  }
}

void check_cut_sets(Analysis& analysis, std::map<unsigned, double> wanted,
                    const CutSetLimits& limits, std::size_t count) {
  std::erase_if(wanted, [&](const auto& set) {
    return std::cmp_greater(std::popcount(set.first), limits.most_events.value_or(kEvents)) ||
           set.second < limits.least_probability;
  });
  std::vector<mpz_class> by_order;
  std::vector<double> best;
  for (const auto& [row, probability] : wanted) {
    by_order.resize(std::max<std::size_t>(by_order.size(), std::popcount(row) + 1));
    ++by_order[std::popcount(row)];
    best.push_back(probability);
  }
  std::ranges::sort(best, std::greater());
  CutSets sets(analysis, limits);
  CHECK((sets.count_by_order() == by_order));
  const std::vector<CutSet> listed = sets.most_probable(count);
  REQUIRE(listed.size() == std::min(count, best.size()));
  for (std::size_t i = 0; i < listed.size(); ++i) {
    unsigned row = 0;
    for (const Part event : listed[i].events) row |= 1U << event;
    CHECK(wanted.erase(row) == 1);
    CHECK(is_near(listed[i].probability, best[i]));
  }
}

void check_function(const RandomTree& tree, const Analysis& analysis) {
  const std::vector<Part> order = analysis.event_order();
  CHECK(std::ranges::is_permutation(order, detail::consecutive<Part>(analysis.events().size())));
  const Function top = analysis.function(order);
  unsigned wrong = 0;
  for (unsigned row = 0; row < kRows; ++row) {
    std::vector<bool> values;
    values.reserve(order.size());
    for (const Part part : order) values.push_back((row >> analysis.events()[part] & 1) != 0);
    wrong += evaluate(top, values) == tree.fails(row) ? 0 : 1;
  }
  CHECK(wrong == 0);
}

}  // namespace

TEST_CASE("random trees agree with brute force") {
  for (unsigned seed = 0; seed < rounds(300U); ++seed) {
    CAPTURE(seed);
    const RandomTree tree = small_tree(seed);
    const open_psa::Model model = tree.model();
    Analysis analysis(model, model.netlist.outputs()[0].net);
    analysis.solve();
    CHECK(is_near(analysis.probability().least[1], sum_over_rows(tree, tree.probabilities)));
    if (seed % 3 == 0) check_influences(tree, analysis);
    check_function(tree, analysis);
    const std::map<unsigned, double> minimal = minimal_rows(tree);
    check_cut_sets(analysis, minimal, {}, kRows);
    check_cut_sets(analysis, minimal, {seed % 4}, 3);
    if (!minimal.empty()) check_cut_sets(analysis, minimal, {3, minimal.rbegin()->second}, 2);
  }
}

TEST_CASE("truncation gives true bounds, which meet as the threshold falls") {
  unsigned strict = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const open_psa::Model model = RandomTree(random, 24, 60, seed % 2 == 0, 24).model();
    const network::NetId top = model.netlist.outputs()[0].net;
    Analysis analysis(model, top);
    analysis.solve();
    const double exact = analysis.probability().least[1].to_double();
    std::vector<Range> inputs;
    for (const Chance& chance : model.chances) inputs.push_back({chance, chance});
    const auto bounds = [&](double threshold) {
      return Truncation(network::lower(model.netlist, {&top, 1}), inputs, threshold)
          .run(effort::kNoStepLimit)
          .value_or(Range());
    };
    const Range coarse = bounds(0.02);
    CHECK(holds(coarse, exact));
    strict += is_near(coarse.least[1], exact) || coarse.least[1].is_zero() ? 0 : 1;
    CHECK((is_near(bounds(0).least[1], exact) && is_near(bounds(0).most[1], exact)));
    inputs[seed % 24] = inputs[seed % 7] = Range();
    CHECK(holds(bounds(0.001), exact));
  }
  CHECK(strict > 5);
}

TEST_CASE("rough bounds hold the probability of each module that reads only events") {
  unsigned proper = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const open_psa::Model model = small_tree(seed).model();
    const auto cone = cone_of(model.netlist, model.netlist.outputs()[0].net);
    const Module first = split_into_modules(model.netlist, cone)[0];
    open_psa::Model alone{first.netlist, {}, {}};
    std::vector<Range> inputs;
    for (const Part part : first.inputs) {
      const network::NetId event = cone[part];
      alone.chances.push_back(model.chances[event]);
      inputs.push_back({model.chances[event], model.chances[event]});
    }
    Analysis analysis(alone, alone.netlist.outputs()[0].net);
    analysis.solve();
    const Range rough = rough_range(first.netlist, inputs, first.is_monotone);
    CHECK(holds(rough, analysis.probability().least[1].to_double()));
    proper += rough.least[1].is_zero() || rough.most[0].is_zero() ? 0 : 1;
  }
  CHECK(proper > 50);
}

TEST_CASE("bounds at a random stop hold the exact probability") {
  std::mt19937 random(4);
  const open_psa::Model model = RandomTree(random, 70, 300, true, 70).model();
  const network::NetId top = model.netlist.outputs()[0].net;
  Analysis whole(model, top, 2);
  const auto start = std::chrono::steady_clock::now();
  whole.solve();
  const auto time = std::chrono::steady_clock::now() - start;
  for (int trial = 0; trial < 6; ++trial) {
    Analysis stopped(model, top, 2);
    std::thread stopper([wait = time * (random() % 100) / 100] {
      std::this_thread::sleep_for(wait);
      request_stop(StopReason::timeout);
    });
    try {
      stopped.solve();
    } catch (const Stopped&) {
      // Whatever it has by then is checked.
    }
    stopper.join();
    request_stop(StopReason::none);
    CHECK(holds(stopped.probability(), whole.probability().least[1].to_double()));
  }
}

TEST_CASE("tiny probabilities and huge counts are kept") {
  std::string events;
  std::string pairs;
  for (int i = 0; i < 400; i += 2) {
    const std::string a = "e" + std::to_string(i);
    const std::string b = "e" + std::to_string(i + 1);
    events += named("define-basic-event", a, number("1e-400")) +
              named("define-basic-event", b, number("0"));
    pairs += tag("or", named("event", a) + named("event", b));
  }
  const open_psa::Model model = read_text(events + named("define-gate", "top", tag("and", pairs)));
  Analysis analysis(model, model.netlist.outputs()[0].net);
  analysis.solve();
  CHECK(analysis.probability().least[1].to_string() == "1e-80000");
  CHECK(analysis.influences()[1].birnbaum.size.to_string() == "1e-79600");
  CutSets sets(analysis, {});
  CHECK((sets.count_by_order().at(200) == mpz_class(1) << 200));
  CHECK(sets.most_probable(2)[0].probability.to_string() == "1e-80000");
}

}  // namespace bddstream::fault_tree::testing
