#include "bddstream/join.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <random>
#include <string>
#include <vector>

#include "bddstream/error.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"

namespace {

using namespace bddstream;

/// A truth table, in lexicographic order.
using Values = std::vector<bool>;

Handle write_values(Writer& writer, const Values& values, std::size_t first, std::size_t count) {
  if (count == 1) return Handle::constant(values[first]);
  writer.open();
  writer.set_low(write_values(writer, values, first, count / 2));
  return writer.close(write_values(writer, values, first + count / 2, count / 2));
}

std::string written(const Header& header, const WriterOptions& options,
                    const std::function<Handle(Writer&)>& drive) {
  std::string bytes;
  Output output = Output::to_string(bytes);
  write_stream(output, header, options, drive);
  output.commit();
  return bytes;
}

WriterOptions with_table(std::uint64_t table) {
  WriterOptions options;
  options.table = table;
  return options;
}

std::string stream_of(const Values& values, const Header& header, std::uint64_t table) {
  return written(header, with_table(table),
                 [&](Writer& writer) { return write_values(writer, values, 0, values.size()); });
}

std::string joined(const std::vector<std::string>& slices, const Header& header,
                   const WriterOptions& options) {
  return written(header, options, [&](Writer& writer) {
    return join_slices(writer, slices.size(),
                       [&](std::size_t k) { return Reader(Input::from_string(slices[k])); });
  });
}

/// Half of the subtables are constants, copies or complements, so that nodes are shared and
/// skipped.
void fill_randomly(Values& values, std::size_t first, std::size_t count, std::mt19937& random) {
  const unsigned kind = random() % 10;
  const std::size_t source = first == 0 ? 0 : random() % (first / count) * count;
  if (count == 1 || kind == 0) {
    std::fill_n(values.begin() + static_cast<std::ptrdiff_t>(first), count, random() % 2 != 0);
  } else if (kind < 5 && first > 0) {
    for (std::size_t i = 0; i < count; ++i) values[first + i] = values[source + i] != (kind == 1);
  } else {
    fill_randomly(values, first, count / 2, random);
    fill_randomly(values, first + count / 2, count / 2, random);
  }
}

std::uint64_t random_table(std::mt19937& random) {
  constexpr std::array<std::uint64_t, 6> kTables{0, 1, 2, 5, 12, 1000};
  return kTables[random() % kTables.size()];
}

/// Cuts at random places, some of them equal and many of them between large subtables.
std::vector<std::string> random_slices(const Values& values, const Header& header,
                                       std::mt19937& random) {
  std::vector<std::size_t> cuts{0, values.size()};
  for (unsigned more = random() % 9; more > 0; --more) {
    const unsigned alignment = random() % 6;
    cuts.push_back(random() % (values.size() + 1) >> alignment << alignment);
  }
  std::sort(cuts.begin(), cuts.end());

  std::vector<std::string> slices;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    Values part(values.size());
    for (std::size_t i = cuts[k - 1]; i < cuts[k]; ++i) part[i] = values[i];
    slices.push_back(stream_of(part, header, random_table(random)));
  }
  return slices;
}

Header slice_header(std::uint64_t index, std::uint64_t count) {
  Header header;
  header.vars = 3;
  header.slice = Slice{index, count, "p"};
  return header;
}

}  // namespace

TEST_CASE("joined slices are the whole function's stream, byte for byte") {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Level vars = random() % 9;
    Values values(std::size_t{1} << vars);
    fill_randomly(values, 0, values.size(), random);

    Header header;
    if (seed % 3 == 0 && vars > 0) {
      header.levels.emplace();
      for (Level depth = 1; depth <= vars; ++depth) header.levels->push_back(3 * depth);
    }
    WriterOptions options = with_table(random_table(random));
    if (seed % 4 == 0) options.last_stamp = 4;
    REQUIRE(joined(random_slices(values, header, random), header, options) ==
            stream_of(values, header, options.table));
  }
}

TEST_CASE("two functions are joined exactly when all of the first comes before the second") {
  const auto values_of = [](unsigned bits) {
    return Values{(bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0, (bits & 8) != 0};
  };
  for (unsigned pair = 0; pair < 256; ++pair) {
    CAPTURE(pair);
    const unsigned first = pair / 16;
    const unsigned second = pair % 16;
    const std::vector slices{stream_of(values_of(first), {}, 9),
                             stream_of(values_of(second), {}, 9)};
    if (second == 0 || first < (second & -second)) {
      CHECK(joined(slices, {}, with_table(9)) == stream_of(values_of(first | second), {}, 9));
    } else {
      CHECK_THROWS_AS(joined(slices, {}, with_table(9)), Error);
    }
  }
}

TEST_CASE("a partial slice ends the join, which claims nothing beyond it") {
  const std::string start = "9\n((0~0):1 0):2.\n";
  CHECK(joined({start, "9\n(0(0?\n"}, {}, with_table(9)).ends_with("?\n"));
  CHECK(joined({"9\n((0?\n", "9\n(0~0):1.\n"}, {}, with_table(9)).find('~') == std::string::npos);
}

TEST_CASE("a set of slices is put in order") {
  SliceSet set;
  for (const std::uint64_t index : {3, 1, 2}) {
    CHECK_THROWS_AS(static_cast<void>(set.order()), Error);
    set.add(slice_header(index, 3), "file");
  }
  CHECK(set.order() == std::vector<std::size_t>{1, 2, 0});
  CHECK(format_header(set.whole()) == "# vars 3\n");
}

TEST_CASE("slices whose variables differ are of different problems") {
  SliceSet set;
  set.add(slice_header(1, 2), "a");
  Header renamed = slice_header(2, 2);
  renamed.names[1] = "carry";
  CHECK_THROWS_AS(set.add(renamed, "b"), Error);
}
