#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <vector>

#include "bddstream/detail/set_graph.hpp"
#include "libproblem/fault_tree/analysis.hpp"

namespace bddstream::fault_tree {

struct CutSetLimits {
  std::optional<std::uint64_t> most_events = {};
  double least_probability = 0;
};

struct CutSet {
  std::vector<Part> events;  ///< Ascending.
  WideFloat probability;     ///< That they all occur.
};

/// The minimal sets of events that bring the top event about when no other event occurs. They are
/// held as a graph, and never listed to be counted. Every call needs the deep stack.
class CutSets {
 public:
  /// The analysis must be solved, and outlive this.
  CutSets(Analysis& analysis, const CutSetLimits& limits);

  /// How many have 0, 1, 2... events, up to the most that any has.
  std::vector<mpz_class> count_by_order();

  /// The most probable first.
  std::vector<CutSet> most_probable(std::uint64_t count);

 private:
  using Family = detail::SetGraph::Family;

  struct OrderSum {
    mpz_class digits;
    std::uint32_t lowest_order;  ///< That of the lowest digit.
  };

  /// The minimal sets of the module that `part` is, if it is one.
  [[nodiscard]] std::optional<Family> sets_of(Part part) const;
  OrderSum evaluate(std::size_t bits_per_order);
  void flatten();
  [[nodiscard]] std::vector<double> surprises() const;

  const std::vector<Chance>& chances_;
  CutSetLimits limits_;
  detail::SetGraph graph_;
  std::vector<Part> parts_;      // By item.
  std::vector<Family> modules_;  // Each in terms of its own parts.
  Family top_ = 0;
  bool is_flat_ = false;  // Whether top_ is in terms of events, and within the limits.
};

}  // namespace bddstream::fault_tree
