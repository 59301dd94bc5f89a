#include "bddstream/sbdd/stream.hpp"

#include <doctest/doctest.h>

#include "bddstream/reader.hpp"
#include "bddstream/sbdd/filter.hpp"
#include "bddstream/writer.hpp"
#include "support.hpp"

namespace bddstream::sbdd::test {
namespace {

std::string stream_of(const Bdd& f, const WriterOptions& options, const Header& header = {}) {
  std::string bytes;
  Output output = Output::to_string(bytes);
  Writer writer(output, header, options);
  write(f, writer);
  output.commit();
  return bytes;
}

Bdd parsed(Manager& manager, const std::string& bytes) {
  Reader reader(Input::from_string(bytes));
  return read(manager, reader);
}

std::uint64_t nodes_written(const Bdd& f, std::uint64_t table) {
  std::string bytes;
  Output output = Output::to_string(bytes);
  return write_stream(output, {}, {.table = table, .on_progress = {}},
                      [&](Writer& writer) { return drive(f, writer); })
      .nodes;
}

WriterOptions with_table(std::uint64_t table) {
  WriterOptions options;
  options.table = table;
  return options;
}

}  // namespace

TEST_CASE("every kind of edge writes the paper's streams") {
  for (const Options& kind : all_kinds()) {
    INFO(name_of(kind));
    const Manager manager(9, kind);
    CHECK(stream_of(at_least(manager, 2, first_vars(3)), with_table(9)) ==
          "9\n((0(0~0):1):2(1~0):3):4.\n");
    CHECK(stream_of(~manager.variable(1), with_table(9)) == "9\n~((0~0):1).\n");
    const Bdd nine_sym = between(manager, 3, 6, first_vars(9));
    CHECK(nodes_written(nine_sym, 30) == 24);
    CHECK(nodes_written(nine_sym, 10) == 43);
    CHECK(nodes_written(nine_sym, 0) == 219);
  }
}

TEST_CASE("a stream reads back as its function, with any table and into any order") {
  std::mt19937 random(12);
  for (Options kind : all_kinds()) {
    INFO(name_of(kind));
    const Manager source(kVars, kind);
    kind.first_sift = 8;
    for (unsigned round = 0; round < 40; ++round) {
      const Table table = random_table(random);
      const Bdd f = from_table(source, table);
      WriterOptions options = with_table(round % 10 * (round % 10));
      options.binary = round % 3 == 0;
      options.last_stamp = 3;
      Header header;
      if (round % 2 == 0) header.levels = support_levels(f);
      kind.auto_sift = round % 4 < 2;
      Manager target(kVars, kind);
      target.set_order(random_order(kVars, random));
      const Bdd copy = parsed(target, stream_of(f, options, header));
      CHECK(table_of(copy) == table);
      CHECK(target.live_nodes() == node_count(copy));
    }
  }
}

TEST_CASE("levels and variables can be mapped both ways") {
  Manager manager(3);
  const Bdd f = manager.variable(0) - manager.variable(2);
  std::string bytes;
  Output output = Output::to_string(bytes);
  Writer writer(output, {});
  write(f, writer, std::vector<Level>{2, 1, 4});
  output.commit();

  Manager grown;
  const Bdd moved = parsed(grown, bytes);
  CHECK(moved == grown.variable(1) - grown.variable(3));
  CHECK(count(parsed(grown, "# vars 10\n0 ~0.")) == 1024);
  Reader reader(Input::from_string(bytes));
  CHECK(read(manager, reader, std::vector<Var>{1, 0, 1, 2}) == f);
  Reader too_deep(Input::from_string(bytes));
  CHECK_THROWS_AS(read(manager, too_deep, first_vars(3)), Error);
}

TEST_CASE("a partial or broken stream is never read as a function") {
  Manager manager;
  CHECK_THROWS_AS(parsed(manager, "5 ((0~0):1?"), Stopped);
  CHECK_THROWS_AS(parsed(manager, "5 ((0~0):1 2):3."), Error);
  CHECK_THROWS_AS(parsed(manager, "5 ((0~0):1 0):2"), Error);
  CHECK(manager.live_nodes() == 0);
}

TEST_CASE("writing with no memory to spare gives the same bytes") {
  const Bdd f = product_bits(Manager(18), 9)[11];
  REQUIRE(node_count(f) > 8000);
  const std::string expected = stream_of(f, with_table(2000));
  const TightBudget tight(writer_memory(2000) + 32'768);
  CHECK(stream_of(f, with_table(2000)) == expected);
}

}  // namespace bddstream::sbdd::test
