#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "tests/support/stream_model.hpp"

// The operations on truth tables, against which those on BDDs are checked.
namespace bddstream::testing {

using model::Table;

inline constexpr std::uint64_t kAmpleTable = 100'000;

inline int vars_of(const Table& f) {
  return std::countr_zero(f.size());
}

inline std::uint64_t bit_of(const Table& f, Level level) {
  return f.size() >> level;
}

inline Table combine(unsigned operation, const Table& a, const Table& b, const Table& c) {
  return model::table_of(vars_of(a), [&](std::uint64_t row) {
    return (operation >> ((a[row] & 1) + 2 * (b[row] & 1) + 4 * (c[row] & 1)) & 1) != 0;
  });
}

inline Table fix(const Table& f, Level level, bool value) {
  const std::uint64_t bit = bit_of(f, level);
  return model::table_of(
      vars_of(f), [&](std::uint64_t row) { return f[value ? row | bit : row & ~bit] == '1'; });
}

inline Table quantify(Table f, const std::vector<Level>& levels) {
  for (const Level level : levels) f = combine(0xEE, fix(f, level, false), fix(f, level, true), f);
  return f;
}

inline Table variable(int vars, Level level) {
  return model::table_of(vars, [&](std::uint64_t row) { return (row >> (vars - level) & 1) != 0; });
}

/// `f` with functions[l - 1] in the place of each level l.
inline Table substitute(const Table& f, const std::vector<Table>& functions) {
  return model::table_of(vars_of(f), [&](std::uint64_t row) {
    std::uint64_t source = 0;
    for (const Table& g : functions) source = 2 * source + (g[row] & 1);
    return f[source] == '1';
  });
}

inline mpz_class ones_in(const Table& f, char value = '1') {
  return std::count(f.begin(), f.end(), value);
}

inline std::vector<Level> some_levels(int vars, std::mt19937& random) {
  std::vector<Level> levels;
  const unsigned sparseness = 1 + random() % 4;
  for (int level = 1; level <= vars; ++level) {
    if (random() % (sparseness + 1) == 0) levels.push_back(level);
  }
  return levels;
}

/// Often of only some of the variables, so that edges pass levels by.
inline Table any_table(int vars, std::mt19937& random) {
  if (random() % 2 == 0) return model::random_table(vars, random);
  const std::vector<Level> levels = some_levels(vars, random);
  return model::spread(model::random_table(levels.size(), random), levels, vars);
}

inline Reader reader_of(const std::string& stream) {
  return Reader(Input::from_string(stream), {.accept_cut = true});
}

inline std::string written(const WriterOptions& options,
                           const std::function<Handle(Writer&)>& drive, const Header& header = {}) {
  std::string stream;
  Output output = Output::to_string(stream);
  write_stream(output, header, options, drive);
  output.commit();
  return stream;
}

inline WriterOptions table_of_size(std::uint64_t max_id) {
  WriterOptions options;
  options.table = max_id;
  return options;
}

}  // namespace bddstream::testing
