#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <string>

namespace bddstream {

/// A number that is not negative, with a double's precision and a range that no product of weights
/// can leave. There is no subtraction, so no digits are ever lost to cancellation.
class WideFloat {
 public:
  /// Zero, which is all zero bits.
  constexpr WideFloat() = default;
  explicit WideFloat(double value) : WideFloat(value, 0) {}
  explicit WideFloat(const mpq_class& value);

  [[nodiscard]] bool is_zero() const { return mantissa_ == 0; }

  /// Zero or infinity where a double has no such number.
  [[nodiscard]] double to_double() const;

  /// Twelve significant digits, as printf's %g writes them.
  [[nodiscard]] std::string to_string() const;

  friend WideFloat operator*(WideFloat a, WideFloat b) {
    return {a.mantissa_ * b.mantissa_, a.steps_ + b.steps_};
  }
  friend WideFloat operator/(WideFloat a, WideFloat b) {
    return {a.mantissa_ / b.mantissa_, a.steps_ - b.steps_};
  }
  friend WideFloat operator+(WideFloat a, WideFloat b) {
    if (a.steps_ == b.steps_) return {a.mantissa_ + b.mantissa_, a.steps_};
    if (a < b) std::swap(a, b);
    if (a.steps_ - b.steps_ != 1) return a;
    return {a.mantissa_ + b.mantissa_ / kStep, a.steps_};
  }
  WideFloat& operator+=(WideFloat other) { return *this = *this + other; }
  WideFloat& operator*=(WideFloat other) { return *this = *this * other; }

  friend bool operator<(WideFloat a, WideFloat b) {
    const bool by_mantissa = a.steps_ == b.steps_ || a.is_zero() || b.is_zero();
    return by_mantissa ? a.mantissa_ < b.mantissa_ : a.steps_ < b.steps_;
  }

 private:
  // The exponent moves in large steps, so that most sums need no alignment.
  static constexpr int kStepBits = 256;
  static constexpr double kStep = 0x1p256;

  WideFloat(double mantissa, std::int64_t steps)
      : mantissa_(mantissa), steps_(mantissa == 0 ? 0 : steps) {
    for (; mantissa_ >= 0x1p128; ++steps_) mantissa_ /= kStep;
    for (; mantissa_ < 0x1p-128 && mantissa_ > 0; --steps_) mantissa_ *= kStep;
  }

  double mantissa_ = 0;
  std::int64_t steps_ = 0;
};

}  // namespace bddstream
