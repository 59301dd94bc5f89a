#include "libformats/dimacs/multiplier.hpp"

#include <string>
#include <vector>

#include "bddstream/detail/decimal.hpp"
#include "bddstream/error.hpp"
#include "bddstream/header.hpp"
#include "bddstream/text.hpp"

namespace bddstream::dimacs {
namespace {

/// A factor that is not a power of two takes clauses of up to half the square of its bits in all.
constexpr std::size_t kMostOddBits = 4096;

}  // namespace

mpz_class parse_multiplier(std::string_view text) {
  if (text.starts_with("2**")) {
    const auto exponent = parse_unsigned(text.substr(3));
    if (exponent && *exponent <= kMaxLevel) return mpz_class(1) << *exponent;
    throw Error("the multiplier " + quote(text) + " needs an exponent up to " +
                std::to_string(kMaxLevel));
  }
  const mpq_class factor = detail::parse_number(text);
  if (factor >= 0 && factor.get_den() == 1) return factor.get_num();
  throw Error("the multiplier " + quote(text) +
              " is not a number of solutions; remove the line, and multiply the count yourself");
}

// The new variables are the bits of a number, highest first, which must be at most factor - 1.
void multiply_solutions(Cnf& cnf, const mpz_class& factor) {
  std::vector<std::int32_t> clause;
  if (factor == 0) return cnf.clauses.push_back(clause);
  const mpz_class most = factor - 1;
  const std::size_t bits = most == 0 ? 0 : mpz_sizeinbase(most.get_mpz_t(), 2);
  if (cnf.variables + bits > kMaxLevel || bits - mpz_scan1(factor.get_mpz_t(), 0) > kMostOddBits)
    throw Error("the multiplier is too large; remove the line, and multiply the count yourself");
  for (std::size_t bit = bits; bit-- > 0;) {
    const std::uint32_t variable = ++cnf.variables;
    cnf.names[variable] = "multiplier[" + std::to_string(bit) + ']';
    if (cnf.shown) cnf.shown->push_back(variable);
    clause.push_back(-static_cast<std::int32_t>(variable));
    if (mpz_tstbit(most.get_mpz_t(), bit) != 0) continue;
    cnf.clauses.push_back(clause);
    clause.pop_back();
  }
}

}  // namespace bddstream::dimacs
