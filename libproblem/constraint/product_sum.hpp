#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "bddstream/handle.hpp"
#include "libproblem/constraint/problem.hpp"

namespace bddstream {
class Writer;
}

namespace bddstream::constraint {

/// An OR of up to 64 products of literals, as a graph with a layer of nodes for each variable.
///
/// What is left of such a function is told by one word: the products that can still hold. So each
/// layer follows from the one above with a table that stays in the processor's cache, which is
/// several times faster than a chain of ORs.
class ProductSum {
 public:
  static constexpr std::size_t kMostProducts = 64;

  /// Nothing if it takes more than `node_limit` nodes. No product may be empty.
  static std::optional<ProductSum> build(const Lists<Lit>& products, std::size_t node_limit);

  /// The variables of the layers, ascending.
  [[nodiscard]] const std::vector<Var>& variables() const { return variables_; }

  /// Drives a writer whose levels are those of variables().
  Handle write(Writer& writer) const;

  [[nodiscard]] sbdd::Bdd to_function(const sbdd::Manager& manager) const;

 private:
  static constexpr std::uint32_t kRoot = 2;  // After false and true.

  Handle write(std::uint32_t node, Writer& writer, std::vector<Handle>& written) const;

  std::vector<Var> variables_;
  std::vector<std::uint32_t> layer_starts_;
  std::vector<std::array<std::uint32_t, 2>> children_ = {{0, 0}, {1, 1}};
};

}  // namespace bddstream::constraint
