#pragma once

#include <cstdint>
#include <vector>

#include "bddstream/function.hpp"

namespace bddstream::reach {

/// What a variable is to a Product.
enum class VariableRole : std::uint8_t {
  kept,     ///< The result depends on it.
  operand,  ///< The operand depends on it, and it is quantified.
  inner,    ///< Only the parts depend on it, and it is quantified.
};

/// A conjunction that is too large to build, kept as a sequence of clusters. An operand is
/// conjoined with each in turn, and a variable is quantified as soon as no later cluster has it
/// (Burch, Clarke and Long, "Symbolic model checking with partitioned transition relations", 1991).
class Product {
 public:
  /// `roles` is by variable. There must be a part.
  Product(std::vector<Function> parts, const std::vector<VariableRole>& roles,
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
