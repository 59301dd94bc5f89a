#pragma once

#include <cassert>
#include <cstdint>
#include <optional>
#include <utility>

#include "bddstream/detail/token.hpp"
#include "bddstream/int128.hpp"

// A weight travels among the other tokens as digits of 24 bits, the lowest first. Each also has the
// sign, and a flag that marks the last.
namespace bddstream::detail {

namespace weight_token {

inline constexpr int kDigitBits = 24;
inline constexpr int kDigitShift = 4;
inline constexpr Token kDigitMask = (1U << kDigitBits) - 1;
inline constexpr Token kIsLast = 4;
inline constexpr Token kIsNegative = 8;

}  // namespace weight_token

/// Gives out the tokens of one weight.
class WeightSplitter {
 public:
  WeightSplitter() = default;
  explicit WeightSplitter(Int128 weight)
      : rest_(magnitude(weight)), sign_(weight < 0 ? weight_token::kIsNegative : 0), done_(false) {}

  [[nodiscard]] bool done() const { return done_; }

  Token next() {
    using namespace weight_token;
    assert(!done_);
    const Token digit = static_cast<Token>(rest_) & kDigitMask;
    rest_ >>= kDigitBits;
    done_ = rest_ == 0;
    return token::kFirstWeight | digit << kDigitShift | sign_ | (done_ ? kIsLast : 0);
  }

 private:
  Int128 rest_ = 0;
  Token sign_ = 0;
  bool done_ = true;
};

/// Calls `put` with the tokens of a weight. A weight of 0 is not written.
template <class Put>
void put_weight_tokens(Int128 weight, Put put) {
  if (weight == 0) return;
  for (WeightSplitter digits(weight); !digits.done();) put(digits.next());
}

/// Puts weights together again.
class WeightJoiner {
 public:
  /// The weight, if this is its last token.
  std::optional<Int128> add(Token token) {
    using namespace weight_token;
    assert(token::is_weight(token) && bits_ < 128);
    so_far_ |= Int128{token >> kDigitShift & kDigitMask} << bits_;
    bits_ += kDigitBits;
    if ((token & kIsLast) == 0) return {};
    bits_ = 0;
    const Int128 whole = std::exchange(so_far_, 0);
    return (token & kIsNegative) != 0 ? -whole : whole;
  }

 private:
  Int128 so_far_ = 0;
  int bits_ = 0;
};

}  // namespace bddstream::detail
