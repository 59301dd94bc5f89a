#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <type_traits>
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

}  // namespace bddstream::detail
