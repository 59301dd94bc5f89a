#pragma once

// The preprocessor Arjun removes variables from a formula, and leaves the comment
// "c MUST MULTIPLY BY 2**K" to say by what factor that lowered the count.

#include <gmpxx.h>

#include <string_view>

#include "libformats/dimacs/dimacs.hpp"

namespace bddstream::dimacs {

/// Reads a whole number or "2**K". Errors give the cause alone.
mpz_class parse_multiplier(std::string_view text);

/// Adds shown variables that have exactly `factor` solutions among themselves. The factor is then
/// part of the function, so it holds for every later command. Errors give the cause alone.
void multiply_solutions(Cnf& cnf, const mpz_class& factor);

}  // namespace bddstream::dimacs
