#pragma once

#include <gmpxx.h>

#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <memory>

#include "bddstream/edge.hpp"
#include "bddstream/spill_array.hpp"

namespace bddstream::detail {

/// A number that, when it ends, leaves its limbs to the next. To allocate a few of them takes
/// several times as long as to add them.
struct Recycle {
  void operator()(mpz_class* number) const noexcept;
};
using BigNumber = std::unique_ptr<mpz_class, Recycle>;

/// Its value is arbitrary.
BigNumber recycled_number();

/// The exact share of all assignments that satisfy a function. It is held as the share of the
/// function's rarer value, numerator / 2^exponent in lowest terms, so a conjunction or disjunction
/// of a million variables still fits a word. Equal shares have equal members.
class Share {
 public:
  /// None.
  Share() = default;
  Share(const Share& other)
      : word_(other.word_),
        exponent_(other.exponent_),
        mostly_true_(other.mostly_true_),
        big_(other.big_ ? recycled_number() : nullptr) {
    if (big_) *big_ = *other.big_;
  }
  Share(Share&&) noexcept = default;
  Share& operator=(Share&&) noexcept = default;

  bool operator==(const Share& other) const;

  /// The share of "if x then a else b".
  friend Share mean(const Share& a, const Share& b) {
    if (a.big_ || b.big_) [[unlikely]]
      return big_mean(a, b);
    const std::uint32_t exponent = std::max(a.exponent_, b.exponent_);
    const bool alike = a.mostly_true_ == b.mostly_true_;
    if (!a.fits_word_at(exponent) || !b.fits_word_at(exponent) || (!alike && exponent > 63))
        [[unlikely]] {
      return big_mean(a, b);
    }
    const std::uint64_t x = a.word_at(exponent);
    const std::uint64_t y = b.word_at(exponent);
    if (alike) return {x + y, exponent + 1, a.mostly_true_};
    const std::uint64_t gap = x > y ? x - y : y - x;
    return {(std::uint64_t{1} << exponent) - gap, exponent + 1,
            gap != 0 && (x > y) != a.mostly_true_};
  }

  /// The number of solutions, for a function of no more than `vars` variables.
  [[nodiscard]] mpz_class of_all(Level vars) const;

  /// Whether the share is over a half, so that the digits below are those of its complement.
  [[nodiscard]] bool mostly_true() const { return mostly_true_; }

  /// The rarer value's share in binary: place 1 is worth a half, and none after places() is set.
  [[nodiscard]] bool digit(std::uint32_t place) const;
  [[nodiscard]] std::uint32_t places() const { return exponent_; }

  /// The zeros after the point in the share itself; UINT32_MAX if it is 0.
  [[nodiscard]] std::uint32_t leading_zeros() const;

 private:
  friend class ShareTable;

  Share(std::uint64_t numerator, std::uint32_t exponent, bool mostly_true)
      : mostly_true_(mostly_true) {
    if (numerator == 0) return;
    const int zeros = std::countr_zero(numerator);
    word_ = numerator >> zeros;
    exponent_ = exponent - zeros;
  }

  /// With a bit to spare for a sum.
  [[nodiscard]] bool fits_word_at(std::uint32_t exponent) const {
    return word_ == 0 || exponent - exponent_ < static_cast<std::uint32_t>(std::countl_zero(word_));
  }
  [[nodiscard]] std::uint64_t word_at(std::uint32_t exponent) const {
    return word_ << ((exponent - exponent_) & 63);
  }
  void numerator_at(std::uint32_t exponent, mpz_class& result) const;
  static Share big_mean(const Share& a, const Share& b);

  std::uint64_t word_ = 0;  // The numerator, unless big_ is.
  std::uint32_t exponent_ = 0;
  bool mostly_true_ = false;
  BigNumber big_;
};

/// The Fold algebra of exact counting: a Share for each node index, in 12 bytes while its numerator
/// fits a word.
class ShareTable {
 public:
  using Value = Share;

  explicit ShareTable(std::size_t memory) : slots_(memory / 2), limbs_(memory / 2) {}

  Share load(Edge f) {
    const Slot slot = slots_.get(f.index());
    Share share;
    share.exponent_ = slot.exponent;
    share.mostly_true_ = flipped(slot.mostly_true, slot.exponent, f.sign());
    if (slot.is_big) [[unlikely]] {
      share.big_ = load_block(slot.word);
    } else {
      share.word_ = slot.word;
    }
    return share;
  }

  void store(Edge f, const Share& share) {
    assert(!f.is_constant() && share.exponent_ <= kConstantLevel);
    if (limbs_used_ > 1) release_block_of(f.index());
    slots_.set(f.index(),
               {share.big_ ? store_block(*share.big_) : share.word_, share.exponent_,
                flipped(share.mostly_true_, share.exponent_, f.sign()), share.big_ != nullptr});
  }

  static Share join(Level /*level*/, const Share& low, const Share& high) {
    return mean(low, high);
  }

 private:
  struct [[gnu::packed]] Slot {
    std::uint64_t word;  ///< The numerator, or where its block starts.
    std::uint32_t exponent : 30;
    bool mostly_true : 1;
    bool is_big : 1;
  };

  /// A half is its own complement, and the only share with exponent 1.
  static bool flipped(bool mostly_true, std::uint32_t exponent, bool complement) {
    return mostly_true != complement && exponent != 1;
  }

  BigNumber load_block(std::uint64_t start);
  std::uint64_t store_block(const mpz_class& number);
  void release_block_of(std::uint64_t index);

  SpillArray<Slot> slots_;

  // A block is a length and that many limbs, padded to a power of two. A free one holds the start
  // of the next free block of its size in place of the length.
  SpillArray<mp_limb_t> limbs_;
  std::uint64_t limbs_used_ = 1;
  std::array<std::uint64_t, 32> free_blocks_{};
};

}  // namespace bddstream::detail
