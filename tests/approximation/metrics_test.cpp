#include "libproblem/approximation/metrics.hpp"

#include <doctest/doctest.h>

#include "bddstream/detail/threshold.hpp"
#include "tests/support/circuits.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::approximation {
namespace {

/// The value of the outputs in each row of the truth table, with the first as the lowest bit.
std::vector<long> values_of(const network::Netlist& netlist, bool is_signed) {
  std::vector<long> values(std::size_t{1} << netlist.input_count());
  const std::vector<network::NetId> nets = testing::output_nets(netlist);
  for (std::size_t bit = 0; bit < nets.size(); ++bit) {
    const long weight = (is_signed && bit + 1 == nets.size() ? -1 : 1) * (1L << bit);
    const std::vector<bool> table = testing::truth_table_of(netlist, nets[bit]);
    for (std::size_t row = 0; row < values.size(); ++row) values[row] += table[row] ? weight : 0;
  }
  return values;
}

std::size_t row_of(const network::Pattern& pattern) {
  std::size_t row = 0;
  for (const bool value : pattern) row = 2 * row + (value ? 1 : 0);
  return row;
}

void check(const Metrics& metrics, const std::vector<long>& errors) {
  const auto holds = [&](const Interval& interval, const mpq_class& truth) {
    if (metrics.stopped == StopReason::none)
      return interval.least == truth && interval.most == truth;
    return interval.least <= truth && truth <= interval.most;
  };
  const auto mean = [&](auto term) -> mpq_class {
    return mpq_class(std::transform_reduce(errors.begin(), errors.end(), 0L, std::plus(), term)) /
           errors.size();
  };
  const auto magnitude = [](long error) { return std::abs(error); };
  REQUIRE(holds(metrics.error_rate, mean([](long error) { return error != 0 ? 1L : 0L; })));
  REQUIRE(holds(metrics.mean_error, mean(std::identity())));
  REQUIRE(holds(metrics.mean_absolute_error, mean(magnitude)));
  REQUIRE(holds(metrics.mean_squared_error, mean([](long error) { return error * error; })));
  REQUIRE(holds(metrics.worst_case_error, magnitude(std::ranges::max(errors, {}, magnitude))));
  if (metrics.worst_input.empty() && metrics.stopped != StopReason::none) return;
  REQUIRE(magnitude(errors[row_of(metrics.worst_input)]) == metrics.worst_case_error.least);
}

TEST_CASE("the error of random circuits is that of their truth tables, by either method") {
  for (unsigned seed = 0; seed < rounds(80U); ++seed) {
    CAPTURE(seed);
    const detail::ShrunkThresholds shrunk(seed % 4 == 0 ? 0 : seed);
    const unsigned inputs = 2 + seed % 14;
    const bool is_signed = seed % 3 == 0;
    const equivalence::Side exact{testing::random_netlist(inputs, 60, seed), "exact"};
    const equivalence::Side other{testing::random_netlist(inputs, 60 + seed % 11, seed), "other"};
    std::vector<long> errors = values_of(other.netlist, is_signed);
    std::ranges::transform(errors, values_of(exact.netlist, is_signed), errors.begin(),
                           std::minus());
    CircuitPair pair(exact, other, equivalence::Matching::by_position);
    const ErrorNetwork network = pair.error_of({"", {0, 1, 2, 3}}, is_signed);
    ErrorAnalysis analysis(network, exact.netlist, {.jobs = 1 + seed % 3});
    check(analysis.measure(), errors);
    const Number error = analysis.error();
    network::Pattern pattern(inputs);
    for (unsigned step = 0; step < 20; ++step) {
      pattern[(step * step + seed) % inputs].flip();
      REQUIRE(evaluate(error, pattern) == errors[row_of(pattern)]);
    }
    request_stop(StopReason::timeout);
    const Metrics bounds = ErrorAnalysis(network, exact.netlist, {}).measure();
    request_stop(StopReason::none);
    REQUIRE(bounds.stopped == StopReason::timeout);
    check(bounds, errors);
  }
}

}  // namespace
}  // namespace bddstream::approximation
