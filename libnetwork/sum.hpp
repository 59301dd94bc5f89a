#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "libnetwork/network.hpp"

namespace bddstream::network {

/// Digits of a weight or a bound.
inline constexpr std::size_t kLongestNumber = 100'000;

/// Partial sums that one SumDiagram tells apart. Each takes about 70 bytes while it is made.
inline constexpr std::size_t kMostPartialSums = 50'000'000;

struct Term {
  mpz_class weight;
  Signal signal;
};

/// Leaves each node once, with a positive weight, and returns the constant that this takes out.
mpz_class merge_terms(std::vector<Term>& terms);

/// "The weights of the operands that are true add up to at least `least` and at most `most`".
///
/// The operands are different nodes and no constants. The weights are positive and have no common
/// factor. Without operands it is the constant least <= most; with them it is not always true, and
/// 0 <= least <= most <= total().
struct Sum {
  /// Takes any weights and signals. A bound that is absent does not bind.
  Sum(std::vector<Term> terms, std::optional<mpz_class> lower, std::optional<mpz_class> upper);

  [[nodiscard]] mpz_class total() const;
  /// Whether every weight is 1.
  [[nodiscard]] bool is_count() const { return total() == operands.size(); }

  std::vector<Signal> operands;
  std::vector<mpz_class> weights;
  mpz_class least;
  mpz_class most;
};

/// The decision diagram of a Sum. It takes time in proportion to its own size, however large the
/// weights are.
class SumDiagram {
 public:
  /// A row's decisions are numbered from 2, after false and true. Each names two of the next row.
  using Row = std::vector<std::array<std::uint32_t, 2>>;

  /// `order` has the places of all operands, from the top down.
  SumDiagram(const Sum& sum, std::vector<std::uint32_t> order);

  /// Builds the sum from the values of its operands and `choose(condition, then, otherwise)`.
  template <class Value, class Choose>
  [[nodiscard]] Value build(std::span<const Value> operands, const Value& zero, const Value& one,
                            Choose choose) const {
    std::vector<Value> below{zero, one};
    for (std::size_t depth = rows_.size(); depth-- > 0;) {
      std::vector<Value> row{zero, one};
      for (const auto& [low, high] : rows_[depth]) {
        row.push_back(choose(operands[order_[depth]], below[high], below[low]));
      }
      below = std::move(row);
    }
    return below[root_];
  }

 private:
  std::vector<std::uint32_t> order_;
  std::vector<Row> rows_;
  std::uint32_t root_;
};

/// The sum as a Bdd or a Function, given those of its operands.
template <class Manager, class Value>
Value build_sum(const Manager& manager, const Sum& sum, std::span<const Value> operands) {
  std::vector<std::uint32_t> order(operands.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t i) { return operands[i].level(); });
  return SumDiagram(sum, std::move(order))
      .build(operands, manager.constant(false), manager.constant(true),
             [](const Value& f, const Value& g, const Value& h) { return ite(f, g, h); });
}

}  // namespace bddstream::network
