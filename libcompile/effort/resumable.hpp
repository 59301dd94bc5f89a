#pragma once

#include <memory>
#include <type_traits>

#include "libcompile/effort/fallback.hpp"

namespace bddstream::effort {

/// Holds a method that goes on from where it was. The method is made at its first turn, and freed
/// for good once it is too large.
template <class Method>
class Resumable {
 public:
  /// `make()` gives a std::unique_ptr to the method, and `advance(method)` an Outcome.
  template <class Make, class Advance>
  std::invoke_result_t<Advance, Method&> turn(Make make, Advance advance) {
    if (is_out_) return Shortfall::too_large;
    auto outcome = attempt([&] {
      if (!method_) method_ = make();
      return advance(*method_);
    });
    is_out_ = outcome.is(Shortfall::too_large);
    if (is_out_) method_.reset();
    return outcome;
  }

  [[nodiscard]] bool is_out() const { return is_out_; }

 private:
  std::unique_ptr<Method> method_;
  bool is_out_ = false;
};

}  // namespace bddstream::effort
