#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "bddstream/handle.hpp"
#include "libproblem/search/problem.hpp"

namespace bddstream {
class Writer;
}

namespace bddstream::search {

/// An OR of up to 64 products of literals. What is left of such a function below some variable is
/// told by one word: the products that can still hold. So it is written in one walk, with no graph.
class ProductSum {
 public:
  static constexpr std::size_t kMostProducts = 64;

  /// No product may be empty.
  explicit ProductSum(const common::Lists<Lit>& products);

  /// The variables of the products, ascending.
  [[nodiscard]] const std::vector<Var>& variables() const { return variables_; }

  /// Drives a writer whose levels are those of variables().
  Handle write(Writer& writer, std::size_t cache_bytes) const;

 private:
  class Walk;

  /// One bit for each product.
  using ProductSet = std::uint64_t;

  /// What one variable does to the products.
  struct Effect {
    std::array<ProductSet, 2> broken_by{};
    ProductSet ending = 0;
  };

  ProductSet all_;
  std::vector<Var> variables_;
  std::vector<Effect> effects_;  // Of each of those.
};

}  // namespace bddstream::search
