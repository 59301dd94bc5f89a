#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace bddstream::detail {

/// The `count` numbers from `first` up.
template <class T>
std::vector<T> consecutive(std::size_t count, std::type_identity_t<T> first = 0) {
  std::vector<T> numbers(count);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

/// Sorts the items, and keeps one of each.
template <class T>
void sort_unique(std::vector<T>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// Joins leaf(item) of one or more items in a balanced tree, the first half first. Where results
/// grow, that leaves the large ones to the last few joins.
template <class Item, class Leaf, class Join>
auto fold_balanced(std::span<Item> items, const Leaf& leaf, const Join& join)
    -> std::decay_t<decltype(leaf(items[0]))> {
  if (items.size() == 1) return leaf(items[0]);
  auto first = fold_balanced(items.first(items.size() / 2), leaf, join);
  return join(std::move(first), fold_balanced(items.subspan(items.size() / 2), leaf, join));
}

}  // namespace bddstream::detail
