#pragma once

#include <cstddef>
#include <vector>

#include "bddstream/wide_float.hpp"

namespace bddstream::sweep {

/// Adds to ranges and reads single positions. A segment tree does so by additions alone, where
/// prefix sums would leave rounding noise in the place of an exact zero.
class RangeSums {
 public:
  explicit RangeSums(std::size_t size) : size_(size), sums_(2 * size) {}

  void add(std::size_t begin, std::size_t end, WideFloat amount) {
    for (begin += size_, end += size_; begin < end; begin /= 2, end /= 2) {
      if (begin % 2 == 1) sums_[begin++] += amount;
      if (end % 2 == 1) sums_[--end] += amount;
    }
  }

  [[nodiscard]] WideFloat at(std::size_t position) const {
    WideFloat sum;
    for (position += size_; position > 0; position /= 2) sum += sums_[position];
    return sum;
  }

 private:
  std::size_t size_;
  std::vector<WideFloat> sums_;
};

}  // namespace bddstream::sweep
