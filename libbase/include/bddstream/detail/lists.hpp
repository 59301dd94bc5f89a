#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace bddstream::detail {

/// A sequence of lists that share one array.
template <class T>
class Lists {
 public:
  Lists() = default;

  /// `count` lists, filled by `generate(add)`, where add(list, item) may come in any order of
  /// lists. It runs twice: once to count and once to fill.
  template <class Generate>
  Lists(std::size_t count, Generate generate) : starts_(count + 1) {
    generate([&](std::size_t list, const T&) { ++starts_[list + 1]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    items_.resize(starts_.back());
    std::vector<std::size_t> next = starts_;
    generate([&](std::size_t list, const T& item) { items_[next[list]++] = item; });
  }

  void push_back(std::span<const T> list) {
    items_.insert(items_.end(), list.begin(), list.end());
    starts_.push_back(items_.size());
  }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t total_items() const { return items_.size(); }

  std::span<const T> operator[](std::size_t list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }

 private:
  std::vector<std::size_t> starts_{0};
  std::vector<T> items_;
};

}  // namespace bddstream::detail
