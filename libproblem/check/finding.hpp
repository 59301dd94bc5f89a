#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bddstream/sbdd/bdd.hpp"
#include "libproblem/network/simulate.hpp"
#include "libproblem/solve/model_count.hpp"

namespace bddstream::check {

/// What is known of a set of input patterns: those on which two outputs differ, or those that
/// detect a fault. A limit can leave either part unknown.
struct Finding {
  std::optional<mpz_class> count;
  std::optional<std::vector<bool>> example;  ///< A value for each input.

  /// `patterns` has variable v for input v. Inputs that the example leaves free are 0.
  static Finding of(const sbdd::Bdd& patterns);
  static Finding of(const solve::ModelCount& models);

  /// One of the 64 simulated patterns that `hits` marks, if it marks any.
  static Finding of(network::Word hits, std::span<const network::Word> inputs);

  [[nodiscard]] bool is_empty() const { return count && *count == 0; }
  [[nodiscard]] bool is_undecided() const { return !count && !example; }
};

/// Runs `work`, and tells why it ended early if time, memory or a signal ended it.
std::optional<std::string> run_until_limit(const std::function<void()>& work);

/// The values of the inputs in one round of random simulation: the same on every machine.
std::vector<network::Word> random_patterns(std::size_t inputs, unsigned round);

/// count / 2^inputs to six digits, as a JSON number. It does not underflow as a double would.
std::string format_share(const mpz_class& count, std::size_t inputs);

/// "0110", first input first.
std::string format_pattern(const std::vector<bool>& pattern);

/// A name as one word of a report: as it is, or as a JSON string if it has spaces or controls.
std::string format_name(const std::string& name);

}  // namespace bddstream::check
