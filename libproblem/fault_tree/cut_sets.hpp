#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <vector>

#include "bddstream/detail/family_methods.hpp"
#include "libproblem/fault_tree/analysis.hpp"

namespace bddstream::fault_tree {

struct CutSetLimits {
  std::optional<std::uint64_t> most_events = {};
  double least_probability = 0;
};

struct CutSet {
  std::vector<network::NetId> events;  ///< Inputs of the model, ascending.
  WideFloat probability;               ///< That they all occur.
};

/// The minimal sets of events that bring the top event about when no other event occurs. They are
/// held as a Family, and never listed to be counted. Every call needs the deep stack.
class CutSets {
 public:
  /// The analysis must be solved, and outlive this.
  CutSets(Analysis& analysis, const CutSetLimits& limits);

  /// How many have 0, 1, 2... events, up to the most that any has.
  std::vector<mpz_class> count_by_order();

  /// The most probable first.
  std::vector<CutSet> most_probable(std::uint64_t count);

 private:
  [[nodiscard]] bool is_module(Part part) const { return part >= analysis_.events().size(); }
  [[nodiscard]] std::size_t module_of(Part part) const { return part - analysis_.events().size(); }
  void number_parts(std::size_t module, std::vector<ItemSet>& vars);
  void flatten();
  [[nodiscard]] std::vector<double> surprises() const;

  const Analysis& analysis_;
  CutSetLimits limits_;
  std::vector<Part> parts_;                   // By variable.
  std::vector<detail::InnerFamily> modules_;  // Each in terms of its own parts.
  Family top_;
  bool is_flat_ = false;  // Whether top_ is in terms of events, and within the limits.
};

}  // namespace bddstream::fault_tree
