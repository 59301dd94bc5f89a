#pragma once

#include <cstdint>
#include <vector>

#include "bddstream/function.hpp"

namespace bddstream::reach {

/// What a variable is to a Product.
enum class Fate : std::uint8_t {
  kept,     ///< The result depends on it.
  operand,  ///< The operand depends on it, and it is quantified.
  inner,    ///< Only the parts depend on it, and it is quantified.
};

/// A conjunction that is too large to build, kept as a row of clusters. An operand is conjoined
/// with each in turn, and a variable is quantified as soon as no later cluster has it.
class Product {
 public:
  /// `fates` is by variable. There must be a part.
  Product(std::vector<Function> parts, const std::vector<Fate>& fates,
          std::uint64_t largest_cluster);

  /// The conjunction of the operand and all parts, as a function of the kept variables.
  [[nodiscard]] Function apply(Function operand) const;

 private:
  struct Cluster {
    Function relation;
    std::vector<sbdd::Var> quantified;
  };

  std::vector<Cluster> clusters_;
};

}  // namespace bddstream::reach
