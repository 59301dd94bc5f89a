#pragma once

#include <gmpxx.h>

#include "bddstream/number.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libcompile/order/hypergraph.hpp"
#include "libproblem/approximation/error_network.hpp"
#include "libproblem/approximation/tally.hpp"

namespace bddstream::approximation {

/// The two ends are equal once the value is known.
struct Interval {
  mpq_class least;
  mpq_class most;
};

/// Means are over all input patterns, each as likely as any other.
struct Metrics {
  Interval error_rate;
  Interval mean_error;
  Interval mean_absolute_error;
  Interval mean_squared_error;
  Interval worst_case_error;
  network::Pattern
      worst_input;  ///< Its error has the magnitude worst_case_error.least. May be empty.
  StopReason stopped = StopReason::none;
};

struct Options {
  order::Order order = {};  ///< Of the inputs, for diagrams. If empty, one is chosen and sifted.
  unsigned jobs = 1;
};

/// Measures the error of one word. It merges the nets that the two circuits share, and then races
/// diagrams of the error's bits against a simulation of every input.
class ErrorAnalysis {
 public:
  /// `exact` suggests variable orders, and must outlive this.
  ErrorAnalysis(ErrorNetwork error, const network::Netlist& exact, Options options);

  /// If it is stopped, the metrics are bounds.
  Metrics measure();

  /// The error as a number. The variables of its manager are the inputs.
  Number error();

 private:
  void merge_shared_nets();
  [[nodiscard]] std::vector<Function> build_roots(effort::Steps steps);

  ErrorNetwork error_;
  const network::Netlist& exact_;
  Options options_;
  bool may_sift_;
};

}  // namespace bddstream::approximation
