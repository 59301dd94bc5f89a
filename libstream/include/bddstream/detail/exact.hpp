#pragma once

#include <gmpxx.h>

#include <string>

#include "bddstream/int128.hpp"

// Between the numbers of streams and those of GMP.
namespace bddstream::detail {

mpz_class to_mpz(Int128 number);
mpz_class unsigned_to_mpz(__uint128_t number);
/// In lowest terms.
mpq_class to_mpq(Int128 numerator, Int128 denominator);
/// Throws past 127 bits.
Int128 to_int128(const mpz_class& number);

/// A decimal where that is exact, and otherwise a fraction such as 1/3.
std::string exact_text(const mpq_class& number);

}  // namespace bddstream::detail
