#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "libcompile/counting/finding.hpp"
#include "libproblem/equivalence/miter.hpp"

namespace bddstream::equivalence {

/// Where one output differs from its partner.
struct Difference : counting::Finding {
  std::size_t output = 0;

  /// With an example: the first circuit's value there, and the inputs that suffice for both values.
  bool first_value = false;
  network::Cube cause = {};
};

struct EquivalenceOptions {
  enum class Scope : std::uint8_t {
    all,    ///< Decide every output, and count.
    first,  ///< The same up to the first output that differs.
    quick,  ///< Stop at any difference, and count nothing.
  };

  counting::Counting counting;
  Scope scope = Scope::all;

  /// Also count the inputs on which any output differs. That function can be far larger than the
  /// difference of any one output.
  bool count_total = false;

  /// Go on to the end after a difference, and not only for a few seconds' worth of steps.
  bool exact = false;

  unsigned jobs = 1;  ///< It changes no result.

  /// Called for each output in turn, as soon as its result is final.
  std::function<void(const Difference&)> on_output = {};

  /// Called early for the first difference, if long work lies between finding it and its turn.
  std::function<void(const Difference&)> on_early_difference = {};
};

struct Comparison {
  /// In order, without those that the scope left out.
  std::vector<Difference> outputs;
  std::optional<counting::Finding> total;

  /// Why work ended early, if a limit or a signal ended it.
  std::optional<std::string> interruption;

  [[nodiscard]] std::size_t different() const;
  [[nodiscard]] std::size_t undecided() const;
  [[nodiscard]] bool is_counted() const;
};

Comparison compare(const Miter& miter, const EquivalenceOptions& options);

}  // namespace bddstream::equivalence
