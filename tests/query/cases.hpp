#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "tests/support/stream_model.hpp"

namespace bddstream::query_test {

inline Reader reader_of(const std::string& stream) {
  return Reader(Input::from_string(stream));
}

inline bool bit_of(std::uint64_t assignment, Level level, int vars) {
  return (assignment >> (vars - level) & 1) != 0;
}

inline std::uint64_t with_bit(std::uint64_t assignment, Level level, int vars, bool value) {
  const std::uint64_t mask = std::uint64_t{1} << (vars - level);
  return value ? assignment | mask : assignment & ~mask;
}

inline std::uint64_t random_table_size(std::mt19937& random) {
  const std::vector<std::uint64_t> sizes{0, 1, 2, 5, 20, 1000};
  return sizes[random() % sizes.size()];
}

/// A random function and a stream of it, by the model's writer: with any table size, perhaps a
/// list of levels, and perhaps partial, in which case the table has '?' where the stream ends.
struct Case {
  Case(int variables, std::mt19937& random, bool may_be_partial) : vars(variables) {
    Header header;
    header.vars = vars;
    std::vector<Level> levels;
    const bool listed = random() % 2 == 0;
    for (int level = 1; level <= vars; ++level) {
      if (!listed || random() % 4 != 0) levels.push_back(level);
    }
    if (listed) header.levels = levels;
    const model::Table own = model::random_table(static_cast<int>(levels.size()), random);
    whole = table = model::spread(own, levels, vars);

    std::string body = model::plain_stream(own, random_table_size(random));
    if (may_be_partial && random() % 3 == 0) {
      const std::size_t cut = body.find_first_of("(.", random() % body.rfind('.'));
      body = body.substr(0, cut - (body[cut - 1] == '~' ? 1 : 0)) + "?\n";
      partial = true;
    }
    stream = format_header(header) + body;
    if (partial) table = known_part(levels, body);
  }

  /// The table with what is unknown taken as `value`.
  [[nodiscard]] model::Table bound(char value) const {
    model::Table result = table;
    std::ranges::replace(result, '?', value);
    return result;
  }

  int vars;
  bool partial = false;
  model::Table whole;
  model::Table table;
  std::string stream;

 private:
  [[nodiscard]] model::Table known_part(const std::vector<Level>& levels,
                                        const std::string& body) const {
    const model::Table own = model::read_table(body, static_cast<int>(levels.size()));
    model::Table result;
    for (std::uint64_t assignment = 0; assignment < whole.size(); ++assignment) {
      std::uint64_t place = 0;
      for (const Level level : levels)
        place = 2 * place + (bit_of(assignment, level, vars) ? 1 : 0);
      result += own[place];
    }
    return result;
  }
};

inline std::string written(const Header& header, std::uint64_t table,
                           const std::function<Handle(Writer&)>& drive) {
  std::string stream;
  Output output = Output::to_string(stream);
  WriterOptions options;
  options.table = table;
  options.last_stamp = 7;
  write_stream(output, header, options, drive);
  output.commit();
  return stream;
}

/// Whether `claimed` is `truth` wherever it is not '?'.
inline bool claims_only(const model::Table& claimed, const model::Table& truth) {
  return std::ranges::equal(claimed, truth, [](char a, char b) { return a == '?' || a == b; });
}

}  // namespace bddstream::query_test
