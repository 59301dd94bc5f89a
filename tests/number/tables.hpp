#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "bddstream/number.hpp"

/// Numbers as tables of values, which share no code with the writer or the sweep.
namespace bddstream::model {

/// In lexicographic order of the assignments: x1 changes slowest.
using Values = std::vector<mpq_class>;

/// Mixes noise with the repeated, shifted and constant parts that make nodes shared. No numerator
/// has more than `bits`.
Values random_values(int vars, std::mt19937& random, unsigned bits);

/// The number stream that the writing rule gives, with a `# vars` line.
std::string plain_stream(const Values& values, std::uint64_t max_id);

/// The values that a stream of either kind settles, which for a partial one are the first few.
Values read_values(const std::string& stream, int vars);

/// The bits of a row of a table, x1 first.
std::vector<bool> assignment_in_row(std::size_t row, std::size_t vars);

Values values_of(const Number& f);
Values values_of(const Function& f);
Number number_of(const Values& values, FunctionManager& manager);

/// The same tokens in binary.
std::string as_binary(const std::string& stream);

}  // namespace bddstream::model
