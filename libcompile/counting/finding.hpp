#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

#include "bddstream/sbdd/bdd.hpp"
#include "libcompile/counting/model_count.hpp"
#include "libnetwork/simulation.hpp"

namespace bddstream::counting {

/// What is known of a set of input patterns: those on which two outputs differ, or those that
/// detect a fault. A limit can leave any part unknown.
struct Finding {
  std::optional<mpz_class> count;
  std::optional<network::Pattern> example;

  /// Bounds on a count that is not finished.
  mpz_class at_least = 0;
  std::optional<mpz_class> at_most = {};

  /// `patterns` has variable v for input v. Inputs that the example leaves free are 0.
  static Finding of(const sbdd::Bdd& patterns);

  void learn(const ModelCount& models);

  [[nodiscard]] bool is_empty() const { return count && *count == 0; }
  [[nodiscard]] bool is_undecided() const { return !count && !example; }
  [[nodiscard]] bool is_uncounted() const { return !count; }
};

/// How a check counts patterns.
struct Counting {
  CountOptions options;  ///< Its order may be left empty, for the automatic one.

  /// A netlist with the same inputs, whose shape and names suggest orders.
  const network::Netlist* source = nullptr;

  /// The options for some work on this network. The automatic order has a trial that takes time, so
  /// it waits for work that is long enough to repay that, and is then kept.
  CountOptions options_for(const network::Network& network, effort::Steps steps);
};

/// Runs `work`, and tells why it ended early if time, memory or a signal ended it.
std::optional<std::string> run_until_limit(const std::function<void()>& work);

/// count / 2^inputs to six digits, as a JSON number. It does not underflow as a double would.
std::string format_share(const mpz_class& count, std::size_t inputs);

/// "0110", first input first.
std::string format_pattern(const network::Pattern& pattern);

}  // namespace bddstream::counting
