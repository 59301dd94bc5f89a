#include "bddstream/detail/exact.hpp"

#include <algorithm>

namespace bddstream::detail {

mpz_class unsigned_to_mpz(__uint128_t number) {
  mpz_class result;
  mpz_import(result.get_mpz_t(), 1, 1, sizeof number, 0, 0, &number);
  return result;
}

mpz_class to_mpz(Int128 number) {
  mpz_class size = unsigned_to_mpz(magnitude(number));
  return number < 0 ? -size : size;
}

mpq_class to_mpq(Int128 numerator, Int128 denominator) {
  mpq_class fraction(to_mpz(numerator), to_mpz(denominator));
  fraction.canonicalize();
  return fraction;
}

Int128 to_int128(const mpz_class& number) {
  if (mpz_sizeinbase(number.get_mpz_t(), 2) > 127) refuse_overflow();
  Int128 size = 0;
  mpz_export(&size, nullptr, 1, sizeof size, 0, 0, number.get_mpz_t());
  return number < 0 ? -size : size;
}

std::string exact_text(const mpq_class& number) {
  mpz_class rest = number.get_den();
  const auto remove = [&](int prime) {
    return mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(prime).get_mpz_t());
  };
  const std::size_t places = std::max(remove(2), remove(5));
  if (rest != 1) return number.get_str();
  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, places);
  std::string digits = mpz_class(abs(number.get_num()) * scale / number.get_den()).get_str();
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  if (places > 0) digits.insert(digits.size() - places, 1, '.');
  return (number < 0 ? "-" : "") + digits;
}

}  // namespace bddstream::detail
