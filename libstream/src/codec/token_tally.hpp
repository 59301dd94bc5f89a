#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "bddstream/detail/token.hpp"

namespace bddstream::detail {

/// The nodes and the coverage of a valid prefix of a stream, from its tokens alone.
class TokenTally {
 public:
  void add(Token token) {
    if (token::is_weight(token)) return;
    if (token::is_open(token)) {
      children_.push_back(0);
      return;
    }
    if (token::is_close(token)) {
      nodes_ += children_.back() / 2;
      children_.pop_back();
    }
    ++children_.back();
  }

  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }

  [[nodiscard]] double covered() const {
    double sum = 0;
    for (std::size_t depth = 0; depth < children_.size(); ++depth) {
      sum += std::ldexp(children_[depth], -static_cast<int>(depth));
    }
    return sum;
  }

 private:
  std::vector<std::uint8_t> children_{
      0};  // Finished, of each open bracket. The root is one of [0].
  std::uint64_t nodes_ = 0;
};

}  // namespace bddstream::detail
