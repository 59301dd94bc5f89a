#include "bddstream/wide_float.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bddstream {

WideFloat::WideFloat(const mpq_class& value) {
  long bits = 0;
  const double fraction = mpf_get_d_2exp(&bits, mpf_class(value, 128).get_mpf_t());
  *this = WideFloat(std::ldexp(fraction, static_cast<int>(bits % kStepBits)), bits / kStepBits);
}

double WideFloat::to_double() const {
  if (steps_ == 0) return mantissa_;
  return std::ldexp(mantissa_,
                    kStepBits * static_cast<int>(std::clamp<std::int64_t>(steps_, -8, 8)));
}

std::string WideFloat::to_string() const {
  mpf_class value(mantissa_, 128);
  if (steps_ >= 0) {
    value <<= steps_ * kStepBits;
  } else {
    value >>= -steps_ * kStepBits;
  }
  std::array<char, 64> text{};
  gmp_snprintf(text.data(), text.size(), "%.12Fg", value.get_mpf_t());
  return text.data();
}

}  // namespace bddstream
