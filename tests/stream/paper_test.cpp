// The figures and streams that Minato and Ishihara published.

#include <doctest/doctest.h>

#include <bit>
#include <cstdlib>
#include <map>

#include "tests/stream/support.hpp"

namespace bddstream::testing {
namespace {

using NodesByTable = std::map<std::uint64_t, std::uint64_t>;

void check_nodes(const std::string& stream, const NodesByTable& published) {
  for (const auto& entry : published) {
    Reader reader(Input::from_string(copy_of(stream, with_table(entry.first))));
    CHECK(reader.drain());
    CHECK(reader.nodes() == entry.second);
  }
}

std::string stream_from(const std::function<Handle(Writer&)>& drive) {
  std::string stream;
  Output output = Output::to_string(stream);
  write_stream(output, {}, {}, drive);
  output.commit();
  return stream;
}

/// The rest of an 8 by 8 board from `cell` on, given the columns of the queens so far.
Handle queens_from(Writer& writer, int cell, std::vector<int> columns) {
  const int row = cell / 8;
  const int column = cell % 8;
  if (std::ssize(columns) < row) return Handle::constant(false);
  if (cell == 64) return Handle::constant(true);
  const auto with_queen = [&] {
    for (int other = 0; other < std::ssize(columns); ++other) {
      const int apart = std::abs(columns[other] - column);
      if (other == row || apart == 0 || apart == row - other) return Handle::constant(false);
    }
    columns.push_back(column);
    return queens_from(writer, cell + 1, columns);
  };
  return writer.node(
      cell + 1, [&] { return queens_from(writer, cell + 1, columns); }, with_queen);
}

std::uint64_t reverse_ten_bits(std::uint64_t bits) {
  std::uint64_t reversed = 0;
  for (int at = 0; at < 10; ++at) reversed = reversed << 1 | (bits >> at & 1);
  return reversed;
}

const model::Table k9sym = model::table_of(
    9, [](std::uint64_t x) { return std::popcount(x) >= 3 && std::popcount(x) <= 6; });

TEST_CASE("Table 1: 9sym") {
  check_nodes(write_table(k9sym, {}),
              {{30, 24}, {20, 24}, {10, 43}, {5, 81}, {3, 112}, {2, 136}, {1, 164}, {0, 219}});
}

TEST_CASE("Table 1: parity26") {
  std::string stream = "26\n" + std::string(26, '(') + "0~0):1";
  for (int id = 1; id < 26; ++id)
    stream += '~' + std::to_string(id) + "):" + std::to_string(id + 1);
  check_nodes(stream + '.', {{26, 26},
                             {24, 27},
                             {22, 37},
                             {20, 83},
                             {18, 273},
                             {16, 1039},
                             {14, 4109},
                             {12, 16395},
                             {10, 65545}});
}

TEST_CASE("Table 1: queens8") {
  check_nodes(stream_from([](Writer& writer) { return queens_from(writer, 0, {}); }), {{5000, 2450},
                                                                                       {1000, 2551},
                                                                                       {500, 2760},
                                                                                       {100, 3402},
                                                                                       {50, 3651},
                                                                                       {10, 3774},
                                                                                       {5, 3830},
                                                                                       {1, 3996},
                                                                                       {0, 4087}});
}

TEST_CASE("Table 1: mult10") {
  const model::Table bit = model::table_of(20, [](std::uint64_t x) {
    return (reverse_ten_bits(x >> 10) * reverse_ten_bits(x & 1023) >> 10 & 1) != 0;
  });
  check_nodes(write_table(bit, {}), {{50000, 10573},
                                     {10000, 10573},
                                     {5000, 11286},
                                     {1000, 15203},
                                     {500, 16082},
                                     {100, 19010},
                                     {50, 35613},
                                     {10, 120665}});
}

TEST_CASE("the example streams") {
  const std::string start = "(((((((0(0(0~0):1):2):3(2(1~0):4):5):6(5(4~0):7):8):9(8(7~0):10):";
  const std::string middle =
      "11):12(11(10~(0 3):13):14):15):16(15(14~(13 6):17):18):19):20(19(18~(17 9):";
  CHECK(model::read_table(write_table(k9sym, with_table(30)), 9) == k9sym);
  CHECK(write_table(k9sym, with_table(30)) == "30\n" + start + middle + "21):22):23):24.\n");
  CHECK(write_table(k9sym, with_table(20)) == "20\n" + start + middle + "20):16):12).\n");
  CHECK(write_table(k9sym, with_table(10)) ==
        "10\n" + start +
            "9)(9(10~(0 3):6):9))(((8 10):9(10~6):9)(9~(6(3 5):8):9)))(((((5 7):10(7~0):9):6"
            "(9~(0 3):8):6)(6~(8(3 5):10):6))(((9~8):6~(8 10):6)~(6(10(5 7):9):6)))).\n");
  CHECK(write_table("0001", with_table(9)) == "9\n(0(0~0):1):2.\n");
  CHECK(write_table("0101", with_table(9)) == "9\n((0~0):1).\n");
  CHECK(write_table("01101001", with_table(9)) == "9\n(((0~0):1~1):2~2):3.\n");
  CHECK(write_table("01010011", with_table(9)) == "9\n(((0~0):1)(0~0):2):3.\n");
  CHECK(write_table("00010111", with_table(9)) == "9\n((0(0~0):1):2(1~0):3):4.\n");
}

}  // namespace
}  // namespace bddstream::testing
