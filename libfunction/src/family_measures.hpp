#pragma once

#include <gmpxx.h>

#include <cstdint>

#include "bddstream/header.hpp"

namespace bddstream::detail {

/// The algebra that counts the sets of a zero-suppressed diagram.
struct SetCounts {
  using Value = mpz_class;

  static Value of_false() { return 0; }
  static Value complement(const Value& /*no_sets*/) { return 1; }
  static Value join(Level /*item*/, const Value& low, const Value& high) { return low + high; }

  template <class Put>
  static void pack(const Value& value, Put put) {
    const auto size = static_cast<mp_size_t>(mpz_size(value.get_mpz_t()));
    put(size);
    for (mp_size_t at = 0; at < size; ++at) put(mpz_getlimbn(value.get_mpz_t(), at));
  }

  template <class Get>
  static Value unpack(Get get) {
    Value value;
    const auto size = static_cast<mp_size_t>(get());
    mp_limb_t* const limbs = mpz_limbs_write(value.get_mpz_t(), size + 1);
    for (mp_size_t at = 0; at < size; ++at) limbs[at] = get();
    mpz_limbs_finish(value.get_mpz_t(), size);
    return value;
  }
};

}  // namespace bddstream::detail
