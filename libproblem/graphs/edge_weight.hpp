#pragma once

#include <functional>
#include <span>

#include "bddstream/detail/sequences.hpp"

namespace bddstream::graphs {

/// A set weighs the product, over all edges, of one of these two. They are both 1 for a count, and
/// add up to 1 for a probability. `Number` is mpz_class or WideFloat, and is never negative.
template <class Number>
struct EdgeWeight {
  Number absent;
  Number present;

  [[nodiscard]] Number either() const { return absent + present; }
};

/// The product of factor(item) over all items. Halving keeps the long multiplications few.
template <class Number, class Item, class Factor>
Number product_of(std::span<const Item> items, Factor factor) {
  return items.empty() ? Number(1)
                       : detail::fold_balanced(items, factor, std::multiplies<Number>());
}

/// The weight of all sets together.
template <class Number>
Number weight_of_all(std::span<const EdgeWeight<Number>> weights) {
  return product_of<Number>(weights, [](const auto& weight) { return weight.either(); });
}

/// The weight of the empty set.
template <class Number>
Number weight_of_none(std::span<const EdgeWeight<Number>> weights) {
  return product_of<Number>(weights, [](const auto& weight) { return weight.absent; });
}

}  // namespace bddstream::graphs
