#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <bit>

#include "tests/stream/support.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::testing {
namespace {

using model::Table;

std::uint64_t random_max_id(std::mt19937& random) {
  constexpr std::array kSizes{0, 1, 2, 3, 5, 8, 13, 30, 1000};
  return kSizes[random() % kSizes.size()];
}

/// Random gates over some operands, with the result worked out beside them on truth tables.
struct RandomOperation {
  RandomOperation(const std::vector<Table>& operands, std::mt19937& random)
      : logic(operands.size()) {
    std::vector<Table> gates{Table(operands.front().size(), '0')};
    gates.insert(gates.end(), operands.begin(), operands.end());
    const auto value = [&](Logic::Wire wire, std::size_t at) -> char {
      return gates[wire / 2][at] ^ (wire % 2);
    };
    for (std::size_t left = operands.size() + random() % 3; left > 0; --left) {
      const Logic::Wire f = 2 * gates.size() - 1 - random() % 2;
      std::vector<Logic::Wire> inputs{f};
      const auto kind = random() % 3;
      inputs.resize(kind == 0 ? 3 : 1 + random() % 5);
      for (std::size_t at = 1; at < inputs.size(); ++at) inputs[at] = random() % (2 * gates.size());
      const std::size_t least = random() % (inputs.size() + 1);
      const std::size_t most = least + random() % 3;
      logic.set_result(kind == 0   ? logic.ite(f, inputs[1], inputs[2])
                       : kind == 1 ? logic.parity(inputs)
                                   : logic.between(least, most, inputs));
      result = model::table_of(std::countr_zero(gates[0].size()), [&](std::uint64_t at) {
        const auto is_true = [&](Logic::Wire wire) { return value(wire, at) == '1'; };
        const std::size_t ones = std::ranges::count_if(inputs, is_true);
        if (kind == 0) return is_true(inputs[is_true(f) ? 1 : 2]);
        return kind == 1 ? ones % 2 == 1 : ones >= least && ones <= most;
      });
      gates.push_back(result);
    }
  }

  Logic logic;
  Table result;
};

void check_random_apply(std::mt19937& random, std::uint32_t last_stamp,
                        const ReaderOptions& reading) {
  const int vars = 1 + random() % 9;
  std::vector<Table> tables(1 + random() % 7);
  std::vector<std::string> streams;
  for (Table& table : tables) {
    table = model::random_table(vars, random);
    streams.push_back(model::plain_stream(table, random_max_id(random)));
    if (random() % 3 == 0) streams.back() = relayed(streams.back(), with_table(0, true));
  }
  const RandomOperation operation(tables, random);
  WriterOptions options = with_table(random_max_id(random));
  options.last_stamp = last_stamp;
  REQUIRE(apply_to(streams, operation.logic, options, reading) ==
          model::plain_stream(operation.result, options.table));
}

TEST_CASE("the writer gives a plain writer's bytes, also when levels are passed over") {
  std::mt19937 random(1);
  for (int round = 0; round < rounds(1500); ++round) {
    const Table table = model::random_table(random() % 11, random);
    const std::uint64_t max_id = random_max_id(random);
    REQUIRE(write_table(table, with_table(max_id)) == model::plain_stream(table, max_id));
  }
}

TEST_CASE("the writer gives a plain writer's bytes when thousands of nodes are hashed") {
  std::mt19937 random(2);
  const Table noise = model::table_of(15, [&](std::uint64_t) { return random() % 2 == 0; });
  for (const std::uint64_t max_id : {600, 2500, 9000}) {
    CHECK(write_table(noise, with_table(max_id)) == model::plain_stream(noise, max_id));
  }
}

TEST_CASE("apply gives a plain writer's bytes") {
  std::mt19937 random(3);
  for (int round = 0; round < rounds(2000); ++round) check_random_apply(random, UINT32_MAX, {});
}

TEST_CASE("long chains give a plain writer's bytes, whether or not the table has room for them") {
  constexpr int kVars = 11;
  std::mt19937 random(9);
  // A few cubes without x1, so that where x1 is 1 the walk finds all of it in the reader's table.
  const auto sparse_table = [&] {
    std::vector<std::array<std::uint64_t, 2>> cubes(1 + random() % 24);
    for (auto& [mask, ones] : cubes) {
      for (int draw = 0; draw < 3; ++draw) mask |= random() % (1 << (kVars - 1));
      ones = random() & mask;
    }
    return model::table_of(kVars, [&, sign = random() % 2 == 0](std::uint64_t at) {
      return sign !=
             std::ranges::any_of(cubes, [&](auto cube) { return (at & cube[0]) == cube[1]; });
    });
  };
  const Table x1 = model::table_of(kVars, [](std::uint64_t at) { return at >> (kVars - 1) != 0; });
  for (int round = 0; round < rounds(400); ++round) {
    const std::vector<Table> tables{x1, sparse_table(), sparse_table()};
    std::vector<std::string> streams = tables;
    for (std::string& stream : streams) stream = model::plain_stream(stream, 1000);
    const RandomOperation operation(tables, random);
    WriterOptions options = with_table(random() % 120);
    options.last_stamp = round % 2 == 0 ? UINT32_MAX : 1;
    REQUIRE(apply_to(streams, operation.logic, options) ==
            model::plain_stream(operation.result, options.table));
  }
}

TEST_CASE("timestamps that wrap revive nothing, on either side") {
  std::mt19937 random(4);
  for (std::uint32_t round = 0; round < 1500; ++round) {
    check_random_apply(random, round % 3, {.serials = 1 + round % 7});
  }
}

TEST_CASE("every function of three variables, as an operand and as an operation") {
  const std::vector<std::string> variables{"9 (0~0):1.", "9 ((0~0):1).", "9 (((0~0):1))."};
  for (unsigned bits = 0; bits < 256; ++bits) {
    const Table table = model::table_of(3, [&](std::uint64_t x) { return (bits >> x & 1) != 0; });
    Logic logic(3);
    std::vector<Logic::Wire> wires;
    for (const char value : table) wires.push_back(value - '0');
    for (std::size_t operand = 3; operand-- > 0; wires.resize(wires.size() / 2)) {
      for (std::size_t at = 0; at < wires.size() / 2; ++at) {
        wires[at] = logic.ite(Logic::operand(operand), wires[2 * at + 1], wires[2 * at]);
      }
    }
    logic.set_result(wires.front());
    for (const std::uint64_t max_id : {0, 1, 2, 9}) {
      const std::string stream = apply_to(variables, logic, with_table(max_id));
      REQUIRE(stream == model::plain_stream(table, max_id));
      REQUIRE(model::read_table(stream, 3) == table);
      REQUIRE(copy_of(stream, with_table(1)) == model::plain_stream(table, 1));
    }
  }
}

TEST_CASE("operands with different lists of levels") {
  constexpr int kVars = 9;
  std::mt19937 random(5);
  for (int round = 0; round < rounds(1200); ++round) {
    std::vector<Table> tables(2 + random() % 3);
    std::vector<std::string> streams;
    for (Table& table : tables) {
      Header header;
      header.levels.emplace();
      for (Level level = 1; level <= kVars; ++level) {
        if (random() % 2 == 0) header.levels->push_back(level);
      }
      const Table own = model::random_table(header.levels->size(), random);
      table = model::spread(own, *header.levels, kVars);
      const WriterOptions options = with_table(random_max_id(random));
      streams.push_back(random() % 4 == 0 ? write_table(table, options)
                                          : write_table(own, options, header));
    }
    const RandomOperation operation(tables, random);
    const WriterOptions options = with_table(random_max_id(random));
    const std::string result = apply_to(streams, operation.logic, options, {.serials = 5});
    REQUIRE(model::read_table(result, kVars) == operation.result);
    REQUIRE(copy_of(result, options) == result);
  }
}

TEST_CASE("an archive far larger than its cache gives back what it was given") {
  std::mt19937 random(6);
  const Table noise = model::table_of(14, [&](std::uint64_t) { return random() % 2 == 0; });
  Archive archive(8192);
  Reader reader(Input::from_string(write_table(noise, with_table(3))));
  const Edge root = read_into(archive, reader);
  CHECK(archive.size() > 5000);
  const Table kept = model::table_of(14, [&](std::uint64_t x) {
    Edge f = root;
    while (!f.is_constant()) {
      f = (x >> (14 - f.level()) & 1) != 0 ? archive.cofactors(f).high : archive.cofactors(f).low;
    }
    return f.sign();
  });
  CHECK(kept == noise);
}

TEST_CASE("a broken operand is reported though the answer does not need it") {
  Logic both(2);
  both.set_result(both.and_of(Logic::operand(0), Logic::operand(1)));
  CHECK_THROWS_AS(apply_to({"5 0.", "5 (0(0 4):1):2."}, both, {}), Error);
  CHECK_THROWS_AS(apply_to({"5 (?", "5 (0(0 4):1):2."}, both, {}), Error);
  CHECK(apply_to({"5 0.", "5 (0?"}, both, with_table(1)) == "1\n0?\n");
}

TEST_CASE("a partial operand gives a true prefix, no shorter than its own") {
  std::mt19937 random(7);
  for (int round = 0; round < rounds(1000); ++round) {
    const std::vector<Table> tables{model::random_table(7, random), model::random_table(7, random)};
    WriterOptions limited = with_table(random_max_id(random));
    limited.size_limit = 8 + random() % 60;
    const std::string partial = write_table(tables[0], limited);
    const std::size_t known = std::min(model::read_table(partial, 7).find('?'), tables[0].size());
    const RandomOperation operation(tables, random);
    const std::string result = apply_to({partial, model::plain_stream(tables[1], 4)},
                                        operation.logic, with_table(random_max_id(random)));
    REQUIRE(result.ends_with("?\n") == partial.ends_with("?\n"));
    const Table values = model::read_table(result, 7);
    const std::string_view settled = std::string_view(values).substr(0, values.find('?'));
    REQUIRE(operation.result.starts_with(settled));
    REQUIRE(settled.size() >= known);
  }
}

}  // namespace
}  // namespace bddstream::testing
