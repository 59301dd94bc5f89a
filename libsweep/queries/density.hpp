#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <memory>
#include <span>

#include "bddstream/edge.hpp"
#include "bddstream/spill_array.hpp"

namespace bddstream::sweep {

/// A number that, when it ends, leaves its limbs to the next. To allocate a few of them takes
/// several times as long as to add them.
struct Recycle {
  void operator()(mpz_class* number) const noexcept;
};
using BigNumber = std::unique_ptr<mpz_class, Recycle>;

/// Its value is arbitrary.
BigNumber recycled_number();

/// A function's density: the exact share of all assignments that satisfy it. It is held as the
/// density of the function's rarer value, numerator / 2^exponent in lowest terms, so a conjunction
/// or disjunction of a million variables still fits a word. Equal densities have equal members.
class Density {
 public:
  /// None.
  Density() = default;
  Density(const Density& other)
      : word_(other.word_),
        exponent_(other.exponent_),
        mostly_true_(other.mostly_true_),
        big_(other.big_ ? recycled_number() : nullptr) {
    if (big_) *big_ = *other.big_;
  }
  Density(Density&&) noexcept = default;
  Density& operator=(Density&&) noexcept = default;

  bool operator==(const Density& other) const;

  /// The density of "if x then a else b".
  friend Density mean(const Density& a, const Density& b) {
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

  /// Whether the density is over a half, so that the digits below are those of its complement.
  [[nodiscard]] bool mostly_true() const { return mostly_true_; }

  /// The rarer value's density in binary: place 1 is worth a half, and none after places() is set.
  [[nodiscard]] bool digit(std::uint32_t place) const;
  [[nodiscard]] std::uint32_t places() const { return exponent_; }

  /// The zeros after the point in the density itself; UINT32_MAX if it is 0.
  [[nodiscard]] std::uint32_t leading_zeros() const;

 private:
  friend struct Counting;
  friend class DensityTable;

  /// A half is its own complement, and the only density with exponent 1.
  static bool flipped(bool mostly_true, std::uint32_t exponent, bool complement) {
    return mostly_true != complement && exponent != 1;
  }

  Density(std::uint64_t numerator, std::uint32_t exponent, bool mostly_true)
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
  static Density big_mean(const Density& a, const Density& b);

  std::uint64_t word_ = 0;  // The numerator, unless big_ is.
  std::uint32_t exponent_ = 0;
  bool mostly_true_ = false;
  BigNumber big_;
};

/// The algebra of exact counting.
struct Counting {
  using Value = Density;

  static Density of_false() { return {}; }
  static Density complement(Density density) {
    density.mostly_true_ = Density::flipped(density.mostly_true_, density.exponent_, true);
    return density;
  }
  static Density join(Level /*level*/, const Density& low, const Density& high) {
    return mean(low, high);
  }

  /// The first word has two flags, the exponent, and either a short numerator or the number of
  /// limbs that follow.
  template <class Put>
  static void pack(const Density& density, Put& put) {
    const std::uint64_t head = density.exponent_ << 2 | (density.mostly_true_ ? 2 : 0);
    if (!density.big_ && density.word_ >> (64 - kHeadBits) == 0) {
      return put(density.word_ << kHeadBits | head);
    }
    const mpz_srcptr big = density.big_ ? density.big_->get_mpz_t() : nullptr;
    const std::span limbs(big ? mpz_limbs_read(big) : &density.word_, big ? mpz_size(big) : 1);
    put(limbs.size() << kHeadBits | head | 1);
    for (const mp_limb_t limb : limbs) put(limb);
  }

  template <class Get>
  static Density unpack(Get& get) {
    const std::uint64_t first = get();
    const std::uint64_t rest = first >> kHeadBits;
    Density density;
    density.exponent_ = (first ^ rest << kHeadBits) >> 2;
    density.mostly_true_ = (first & 2) != 0;
    if ((first & 1) == 0 || rest == 1) {
      density.word_ = (first & 1) == 0 ? rest : get();
      return density;
    }
    density.big_ = recycled_number();
    std::generate_n(mpz_limbs_write(density.big_->get_mpz_t(), rest), rest, get);
    mpz_limbs_finish(density.big_->get_mpz_t(), rest);
    return density;
  }

 private:
  static constexpr int kHeadBits = 2 + std::bit_width(kConstantLevel);
};

/// A ValueTable for densities, with 12 bytes for a node while its numerator fits a word.
class DensityTable : public Counting {
 public:
  static constexpr std::size_t kBytesForANode = 12;

  explicit DensityTable(std::size_t memory) : slots_(memory / 2), limbs_(memory / 2) {}

  Density load(Edge f) {
    const Slot slot = slots_.get(f.index());
    Density density;
    density.exponent_ = slot.exponent;
    density.mostly_true_ = Density::flipped(slot.mostly_true, slot.exponent, f.sign());
    if (slot.is_big) [[unlikely]] {
      density.big_ = load_block(slot.word);
    } else {
      density.word_ = slot.word;
    }
    return density;
  }

  void store(Edge f, const Density& density) {
    assert(!f.is_constant() && density.exponent_ <= kConstantLevel);
    if (limbs_used_ > 1) release_block_of(f.index());
    slots_.set(f.index(),
               {density.big_ ? store_block(*density.big_) : density.word_, density.exponent_,
                Density::flipped(density.mostly_true_, density.exponent_, f.sign()),
                density.big_ != nullptr});
  }

  [[nodiscard]] std::uint64_t long_bytes() const { return limbs_used_ * sizeof(mp_limb_t); }

 private:
  struct [[gnu::packed]] Slot {
    std::uint64_t word;  ///< The numerator, or where its block starts.
    std::uint32_t exponent : 30;
    bool mostly_true : 1;
    bool is_big : 1;
  };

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

}  // namespace bddstream::sweep
