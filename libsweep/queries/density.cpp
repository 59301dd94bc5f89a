#include "libsweep/queries/density.hpp"

#include <algorithm>
#include <cassert>

namespace bddstream::sweep {

static_assert(sizeof(mp_limb_t) == 8 && sizeof(unsigned long) == 8);

namespace {

struct SpareNumbers {
  static constexpr int kMostLimbs = 256;
  std::array<std::unique_ptr<mpz_class>, 64> numbers;
  std::size_t count = 0;
};

thread_local SpareNumbers spare_numbers;

}  // namespace

void Recycle::operator()(mpz_class* number) const noexcept {
  SpareNumbers& spare = spare_numbers;
  if (spare.count == spare.numbers.size() ||
      number->get_mpz_t()->_mp_alloc > SpareNumbers::kMostLimbs)
    return delete number;
  spare.numbers[spare.count++].reset(number);
}

BigNumber recycled_number() {
  SpareNumbers& spare = spare_numbers;
  return BigNumber(spare.count > 0 ? spare.numbers[--spare.count].release() : new mpz_class);
}

bool Density::operator==(const Density& other) const {
  return word_ == other.word_ && exponent_ == other.exponent_ &&
         mostly_true_ == other.mostly_true_ &&
         (big_ && other.big_ ? *big_ == *other.big_ : big_ == other.big_);
}

void Density::numerator_at(std::uint32_t exponent, mpz_class& result) const {
  assert(exponent >= exponent_);
  if (big_) {
    result = *big_ << (exponent - exponent_);
  } else {
    result = word_;
    result <<= exponent - exponent_;
  }
}

Density Density::big_mean(const Density& a, const Density& b) {
  const std::uint32_t exponent = std::max(a.exponent_, b.exponent_);
  BigNumber kept = recycled_number();
  const BigNumber scratch = recycled_number();
  mpz_class& sum = *kept;
  mpz_class& other = *scratch;
  a.numerator_at(exponent, sum);
  b.numerator_at(exponent, other);

  Density result;
  if (a.mostly_true_ == b.mostly_true_) {
    result.mostly_true_ = a.mostly_true_;
    sum += other;
  } else {
    sum -= other;
    result.mostly_true_ = sum != 0 && (sum > 0) != a.mostly_true_;
    sum = -abs(sum);
    other = 1;
    other <<= exponent;
    sum += other;
  }
  if (sum == 0) return result;

  const mp_bitcnt_t zeros = mpz_scan1(sum.get_mpz_t(), 0);
  sum >>= zeros;
  result.exponent_ = exponent + 1 - zeros;
  if (sum.fits_ulong_p()) {
    result.word_ = sum.get_ui();
  } else {
    result.big_ = std::move(kept);
  }
  return result;
}

mpz_class Density::of_all(Level vars) const {
  mpz_class rarer;
  numerator_at(vars, rarer);
  if (!mostly_true_) return rarer;
  return (mpz_class(1) << vars) - rarer;
}

bool Density::digit(std::uint32_t place) const {
  const std::uint32_t bit = exponent_ - place;
  if (big_) return mpz_tstbit(big_->get_mpz_t(), bit) != 0;
  return bit < 64 && (word_ >> bit & 1) != 0;
}

std::uint32_t Density::leading_zeros() const {
  if (mostly_true_) return 0;
  if (big_) return exponent_ - mpz_sizeinbase(big_->get_mpz_t(), 2);
  return word_ == 0 ? UINT32_MAX : exponent_ - std::bit_width(word_);
}

BigNumber DensityTable::load_block(std::uint64_t start) {
  const auto length = static_cast<mp_size_t>(limbs_.get(start));
  BigNumber number = recycled_number();
  mp_limb_t* limbs = mpz_limbs_write(number->get_mpz_t(), length);
  for (mp_size_t i = 0; i < length; ++i) limbs[i] = limbs_.get(start + 1 + i);
  mpz_limbs_finish(number->get_mpz_t(), length);
  return number;
}

std::uint64_t DensityTable::store_block(const mpz_class& number) {
  const std::size_t length = mpz_size(number.get_mpz_t());
  const auto size_class = std::bit_width(length);
  std::uint64_t start = free_blocks_[size_class];
  if (start != 0) {
    free_blocks_[size_class] = limbs_.get(start);
  } else {
    start = limbs_used_;
    limbs_used_ += std::uint64_t{1} << size_class;
  }
  limbs_.set(start, length);
  const mp_limb_t* limbs = mpz_limbs_read(number.get_mpz_t());
  for (std::size_t i = 0; i < length; ++i) limbs_.set(start + 1 + i, limbs[i]);
  return start;
}

void DensityTable::release_block_of(std::uint64_t index) {
  const Slot slot = slots_.get(index);
  if (!slot.is_big) return;
  std::uint64_t& first_free = free_blocks_[std::bit_width(limbs_.get(slot.word))];
  limbs_.set(slot.word, first_free);
  first_free = slot.word;
}

}  // namespace bddstream::sweep
