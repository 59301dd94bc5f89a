#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "bddstream/reader.hpp"

/// Streams by the plainest possible means, which share no code with the writer.
namespace bddstream::model {

/// A function's values as '0' and '1', in lexicographic order of the assignments: x1 changes
/// slowest. Where a partial stream ends, the values are '?'.
using Table = std::string;

Table table_of(int vars, const std::function<bool(std::uint64_t assignment)>& value);

/// Mixes noise with the repeated, constant and complemented parts that make nodes shared.
Table random_table(int vars, std::mt19937& random);

/// The same function of `levels`, as one of all the variables x1 to x(vars).
Table spread(const Table& table, const std::vector<Level>& levels, int vars);

/// The text that the writing rule gives, with no header.
std::string plain_stream(const Table& table, std::uint64_t max_id);

/// What a stream says of x1 to x(vars).
Table read_table(Reader& reader, int vars);
Table read_table(const std::string& stream, int vars, const ReaderOptions& options = {});

}  // namespace bddstream::model
