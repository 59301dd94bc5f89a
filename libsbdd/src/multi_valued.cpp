#include "bddstream/sbdd/multi_valued.hpp"

#include <algorithm>

namespace bddstream::sbdd {
namespace {

std::size_t common_width(const MultiValued& a, const MultiValued& b) {
  return std::max(a.bits().size(), b.bits().size());
}

}  // namespace

MultiValued::MultiValued(Manager manager, std::vector<Bdd> bits)
    : manager_(std::move(manager)), bits_(std::move(bits)) {
  while (!bits_.empty() && bits_.back().is_false()) bits_.pop_back();
}

MultiValued MultiValued::constant(const Manager& manager, std::uint64_t value) {
  std::vector<Bdd> bits;
  for (; value != 0; value >>= 1) bits.push_back(manager.constant((value & 1) != 0));
  return {manager, std::move(bits)};
}

Bdd MultiValued::bit(std::size_t place) const {
  return place < bits_.size() ? bits_[place] : manager_.constant(false);
}

mpz_class MultiValued::evaluate(const std::vector<bool>& values) const {
  mpz_class value;
  for (std::size_t place = 0; place < bits_.size(); ++place) {
    if (sbdd::evaluate(bits_[place], values)) mpz_setbit(value.get_mpz_t(), place);
  }
  return value;
}

Bdd MultiValued::equals(const MultiValued& other) const {
  Bdd equal = manager_.constant(true);
  for (std::size_t place = 0; place < common_width(*this, other); ++place) {
    equal -= bit(place) ^ other.bit(place);
  }
  return equal;
}

Bdd MultiValued::less_than(const MultiValued& other) const {
  Bdd less = manager_.constant(false);
  for (std::size_t place = 0; place < common_width(*this, other); ++place) {
    less = ite(bit(place) ^ other.bit(place), other.bit(place), less);
  }
  return less;
}

MultiValued MultiValued::operator+(const MultiValued& other) const {
  std::vector<Bdd> sum;
  Bdd carry = manager_.constant(false);
  for (std::size_t place = 0; place < common_width(*this, other); ++place) {
    const Bdd differ = bit(place) ^ other.bit(place);
    sum.push_back(differ ^ carry);
    carry = ite(differ, carry, bit(place));
  }
  sum.push_back(carry);
  return {manager_, std::move(sum)};
}

MultiValued ite(const Bdd& condition, const MultiValued& then, const MultiValued& otherwise) {
  std::vector<Bdd> bits;
  for (std::size_t place = 0; place < common_width(then, otherwise); ++place) {
    bits.push_back(ite(condition, then.bit(place), otherwise.bit(place)));
  }
  return {condition.manager(), std::move(bits)};
}

MultiValued min(const MultiValued& a, const MultiValued& b) {
  return ite(a.less_than(b), a, b);
}

MultiValued max(const MultiValued& a, const MultiValued& b) {
  return ite(a.less_than(b), b, a);
}

}  // namespace bddstream::sbdd
