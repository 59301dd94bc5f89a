// Number streams, against tables of values and the plain writer.

#include <doctest/doctest.h>

#include <algorithm>

#include "bddstream/detail/number_streams.hpp"
#include "bddstream/detail/threshold.hpp"
#include "bddstream/writer.hpp"
#include "tests/number/tables.hpp"
#include "tests/support/rounds.hpp"
#include "tests/support/stream_model.hpp"

namespace bddstream::model {
namespace {

WriterOptions with_table(std::uint64_t table, bool binary = false) {
  WriterOptions options;
  options.table = table;
  options.binary = binary;
  return options;
}

/// A table that grows, and looks into that after every few nodes.
WriterOptions growing(std::uint64_t table, std::mt19937& random) {
  WriterOptions options = with_table(table, random() % 2 == 0);
  options.may_grow = true;
  options.review_interval = 1 + random() % 8;
  options.last_stamp = 2;
  return options;
}

std::uint64_t small_table(std::mt19937& random) {
  return std::array{0, 1, 2, 3, 5, 9, 20, 500}[random() % 8];
}

std::string sum_of(const std::vector<std::string>& streams, const std::vector<int>& signs,
                   const WriterOptions& options, bool always_sweep = false) {
  std::vector<Reader> readers;
  readers.reserve(streams.size());
  for (const std::string& stream : streams) {
    readers.emplace_back(Input::from_string(stream),
                         ReaderOptions{.accept_cut = true, .serials = 50});
  }
  detail::StreamSum total(std::move(readers), signs, {.always_sweep = always_sweep});
  std::string bytes;
  Output output = Output::to_string(bytes);
  write_stream(output, total.header(), options, [&](Writer& writer) { return total.run(writer); });
  output.commit();
  return bytes;
}

std::string written(const PartialNumber& f, const WriterOptions& options) {
  std::string bytes;
  Output output = Output::to_string(bytes);
  Header header;
  header.vars = f.value.manager().variables();
  write(f, output, header, options);
  output.commit();
  return bytes;
}

PartialNumber read_partly(FunctionManager& manager, const std::string& stream) {
  Reader reader(Input::from_string(stream), {.accept_cut = true});
  return read_partial_number(manager, reader);
}

bool starts(const Values& whole, const Values& part) {
  return part.size() <= whole.size() && std::equal(part.begin(), part.end(), whole.begin());
}

Values added(Values a, const Values& b, int sign) {
  for (std::size_t row = 0; row < a.size(); ++row) a[row] += sign * b[row];
  return a;
}

/// A table that is no constant, and has fractions.
Values dense_values(int vars, std::mt19937& random) {
  Values values = random_values(vars, random, 110);
  values.back() += mpq_class(1, 30) + 7 * (1 + random() % 1000);
  return values;
}

TEST_CASE("number streams: the bytes follow the writing rule, whatever makes them") {
  for (unsigned seed = 0; seed < rounds(96U); ++seed) {
    CAPTURE(seed);
    const detail::ShrunkThresholds shrunk(seed % 2 == 0 ? 0 : seed);
    std::mt19937 random(seed);
    const int vars = static_cast<int>(seed % 8);
    const Values values = random_values(vars, random, 120);
    const std::uint64_t table = small_table(random);
    const std::string source = plain_stream(values, small_table(random));
    const std::string expected = plain_stream(values, table);
    REQUIRE(read_values(source, vars) == values);
    REQUIRE(read_values(as_binary(source), vars) == values);
    CHECK(sum_of({as_binary(source)}, {1}, with_table(table)) == expected);
    CHECK(sum_of({source}, {1}, with_table(table), true) == expected);
    CHECK(sum_of({source}, {1}, with_table(table, true)) == as_binary(expected));
    FunctionManager manager;
    const std::string from_number = written(read_partly(manager, source), with_table(table));
    CHECK(read_values(from_number, vars) == values);
    if (from_number.find("# levels") == std::string::npos) CHECK(from_number == expected);
  }
}

TEST_CASE("number streams: sums of any operands, through each hand-over") {
  for (unsigned seed = 0; seed < rounds(200U); ++seed) {
    CAPTURE(seed);
    const detail::ShrunkThresholds shrunk(seed % 4 == 0 ? 0 : seed % 4 == 1 ? 1 : seed);
    std::mt19937 random(seed);
    const int vars = 3 + static_cast<int>(seed % 6);
    Values expected(1U << vars);
    std::vector<std::string> streams;
    std::vector<int> signs;
    for (unsigned left = 1 + random() % 2 * (1 + random() % 4); left > 0; --left) {
      streams.push_back(random() % 4 == 0
                            ? plain_stream(random_table(vars, random), small_table(random))
                            : plain_stream(random_values(vars, random, 110), small_table(random)));
      signs.push_back(random() % 2 == 0 ? 1 : -1);
      expected = added(expected, read_values(streams.back(), vars), signs.back());
      FunctionManager manager(vars);
      if (random() % 3 == 0)
        streams.back() = written(read_partly(manager, streams.back()), growing(3, random));
    }
    const std::uint64_t table = small_table(random);
    const std::string walked = sum_of(streams, signs, with_table(table));
    REQUIRE(read_values(walked, vars) == expected);
    CHECK(sum_of(streams, signs, with_table(table), true) == walked);
    CHECK(read_values(sum_of(streams, signs, growing(table, random)), vars) == expected);
  }
}

TEST_CASE("number streams: cut at any byte, a stream gives only what is true") {
  for (unsigned seed = 0; seed < rounds(8U); ++seed) {
    CAPTURE(seed);
    const detail::ShrunkThresholds shrunk(seed % 4 < 2 ? 0 : seed);
    std::mt19937 random(seed);
    const int vars = 4 + static_cast<int>(seed % 2);
    const Values values = dense_values(vars, random);
    const Values other = random_values(vars, random, 20);
    const Values difference = added(other, values, -1);
    const std::string text = plain_stream(values, small_table(random));
    const std::string whole = seed % 2 == 0 ? text : as_binary(text);
    std::size_t settled = 0;
    for (std::size_t length = 0; length <= whole.size(); ++length) {
      CAPTURE(length);
      const std::string cut = whole.substr(0, length);
      const Values known = read_values(cut, vars);
      REQUIRE(starts(values, known));
      REQUIRE(std::exchange(settled, known.size()) <= known.size());

      FunctionManager manager(vars);
      const PartialNumber f = read_partly(manager, cut);
      CHECK(count(f.known) == known.size());
      CHECK(read_values(written(f, growing(small_table(random), random)), vars) == known);
      const Values result = read_values(
          sum_of({plain_stream(other, 3), cut}, {1, -1}, growing(2, random), length % 3 == 0),
          vars);
      CHECK(starts(difference, result));
      CHECK(result.size() == known.size());
    }
    CHECK(settled == values.size());
  }
}

TEST_CASE("number streams: any size limit leaves a true partial stream") {
  for (unsigned seed = 0; seed < rounds(8U); ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Values values = dense_values(5, random);
    const std::string source = plain_stream(values, 500);
    WriterOptions options = with_table(small_table(random), seed % 2 == 0);
    const std::size_t size = sum_of({source}, {1}, options).size();
    for (options.size_limit = 80; options.size_limit <= size; ++options.size_limit) {
      const std::string part = sum_of({source}, {1}, options, options.size_limit % 8 == 0);
      REQUIRE(part.size() <= options.size_limit);
      REQUIRE(starts(values, read_values(part, 5)));
      CHECK(Reader(Input::from_string(part)).drain() == (options.size_limit == size));
    }
  }
}

TEST_CASE("number streams: long weights cross batches and blocks") {
  std::mt19937 random(1);
  Values values(1U << 13);
  for (mpq_class& value : values) value = mpz_class(mpz_class(random()) << random() % 90);
  const std::string text = plain_stream(values, 0);
  const std::string binary = as_binary(text);
  CHECK(read_values(binary, 13) == values);
  CHECK(sum_of({binary}, {1}, with_table(0)) == text);
  CHECK(sum_of({text}, {1}, with_table(0, true), true) == binary);
}

TEST_CASE("number streams: a sum is an error past 127 bits, and a Boolean walk refuses numbers") {
  const std::string largest =
      "# requires numbers\n1\n(0+170141183460469231731687303715884105727 0):1.\n";
  CHECK(sum_of({as_binary(largest)}, {1}, with_table(1)) == largest);
  CHECK_THROWS_AS(sum_of({largest, largest}, {1, 1}, with_table(1)), Error);
  CHECK_THROWS_AS(Reader(Input::from_string(largest)).root(), Error);
  FunctionManager manager;
  Reader reader(Input::from_string(largest));
  CHECK_THROWS_AS(read(manager, reader), Error);
}

}  // namespace
}  // namespace bddstream::model
