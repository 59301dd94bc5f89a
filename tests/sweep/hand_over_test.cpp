#include "bddstream/detail/hand_over.hpp"

#include <doctest/doctest.h>

#include "bddstream/archive.hpp"
#include "bddstream/context.hpp"
#include "bddstream/detail/stream_methods.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/relay.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "libsweep/streams/load.hpp"
#include "libsweep/streams/write.hpp"
#include "tests/support/rounds.hpp"
#include "tests/sweep/tables.hpp"

namespace bddstream::testing {
namespace {

/// As from a pipe that gives a few bytes at a time.
Reader trickle(const std::string& stream) {
  const auto produce = [stream, at = std::size_t{0}](std::span<char> buffer) mutable {
    const std::size_t count =
        stream.copy(buffer.data(), std::min<std::size_t>(buffer.size(), 3), at);
    at += count;
    return count;
  };
  return Reader(Input::from_function(produce, "pipe"), {.accept_cut = true});
}

std::string in_form(const std::string& stream, bool binary) {
  std::string copy;
  Output output = Output::to_string(copy);
  Reader reader = reader_of(stream);
  WriterOptions options;
  options.binary = binary;
  relay(reader, output, options);
  output.commit();
  return copy;
}

/// Copies a stream token by token, and gives up before the `limit`-th child.
class InterruptedCopy {
 public:
  InterruptedCopy(Reader& reader, Writer& writer, int limit)
      : reader_(reader), writer_(writer), limit_(limit) {}

  Handle copy(Edge f) {
    if (f.is_constant()) return Handle::constant(f.sign());
    const Cofactors stored = f.is_unread() ? Cofactors{} : reader_.cofactors(f);
    const auto child = [&](bool high) {
      if (limit_-- == 0) throw Stopped(detail::kOutgrown);
      if (!f.is_unread()) return copy(high ? stored.high : stored.low);
      return copy(high ? reader_.high(f) : reader_.low(f));
    };
    const Handle result = writer_.node(
        f.level(), [&] { return child(false); }, [&] { return child(true); });
    if (f.is_unread()) reader_.close(f);
    return result;
  }

 private:
  Reader& reader_;
  Writer& writer_;
  int limit_;
};

TEST_CASE("hand-over: a change of method at any token leaves the bytes as they were") {
  for (unsigned seed = 0; seed < 24; ++seed) {
    std::mt19937 random(seed);
    const Table table = any_table(2 + seed % 5, random);
    const std::string input = in_form(model::plain_stream(table, random() % 12), seed % 2 == 0);
    const std::uint64_t max_id = random() % 14;
    sweep::Store store({.memory = 2000, .block_bytes = 64});
    for (int limit = 0, done = 0; done == 0; ++limit) {
      CAPTURE(seed);
      CAPTURE(limit);
      Reader reader = seed % 3 == 0 ? trickle(input) : reader_of(input);
      const std::string output = written(table_of_size(max_id), [&](Writer& writer) {
        const auto walk = [&] {
          const Handle root = InterruptedCopy(reader, writer, limit).copy(reader.root());
          done = 1;
          return root;
        };
        return drive_or_sweep(writer, walk, [&] {
          return *sweep::write(reduce(sweep::load(store, reader).lower), writer);
        });
      });
      REQUIRE(output == model::plain_stream(table, max_id));
    }
  }
}

/// A stream with a list of just the levels that matter, so that it must be walked twice.
std::string listed_stream(int vars, std::mt19937& random, Table& table) {
  Header header;
  header.levels = some_levels(vars, random);
  const Table own = model::random_table(header.levels->size(), random);
  table = model::spread(own, *header.levels, vars);
  return format_header(header) + model::plain_stream(own, random() % 20);
}

struct ApplyCase {
  explicit ApplyCase(unsigned seed) : random(seed), vars(3 + seed % 5), logic(1 + seed % 4) {
    std::vector<Table> tables(logic.operands());
    std::vector<Logic::Wire> wires;
    for (Table& table : tables) {
      table = any_table(vars, random);
      streams.push_back(seed % 3 == 0 ? listed_stream(vars, random, table)
                                      : model::plain_stream(table, random() % 20));
      wires.push_back(Logic::operand(wires.size()));
    }
    const bool is_parity = random() % 2 == 0;
    logic.set_result(is_parity ? logic.parity(wires)
                               : logic.between(1, 1 + wires.size() / 3, wires));
    result = model::table_of(vars, [&](std::uint64_t row) {
      std::size_t ones = 0;
      for (const Table& table : tables) ones += table[row] & 1;
      return is_parity ? ones % 2 == 1 : ones >= 1 && ones <= 1 + wires.size() / 3;
    });
  }

  std::string run(const WriterOptions& options, std::size_t most_ids,
                  bool always_sweep = false) const {
    std::vector<Reader> readers;
    for (const std::string& stream : streams) {
      readers.push_back(most_ids % 2 == 0 ? trickle(stream) : reader_of(stream));
    }
    Apply apply(readers, logic);
    for (Reader& reader : readers) detail::Remainder::limit_table(reader, most_ids);
    const auto drive = [&](Writer& writer) {
      return detail::apply_streams(apply, readers, logic, writer, {.always_sweep = always_sweep});
    };
    return written(options, drive, apply.header());
  }

  std::mt19937 random;
  int vars;
  Logic logic;
  std::vector<std::string> streams;
  Table result;
};

bool agrees_as_far_as_known(const Table& partial, const Table& whole) {
  const std::size_t known = std::min(partial.find('?'), partial.size());
  return partial.substr(0, known) == whole.substr(0, known);
}

TEST_CASE("hand-over: apply goes on when a reader's table is outgrown at any ID") {
  for (unsigned seed = 0; seed < rounds(60U); ++seed) {
    CAPTURE(seed);
    const ApplyCase job(seed);
    const WriterOptions options = table_of_size(seed % 25);
    const std::string expected = job.run(options, SIZE_MAX);
    REQUIRE(model::read_table(expected, job.vars) == job.result);
    REQUIRE(job.run(options, SIZE_MAX, true) == expected);
    for (std::size_t most_ids = 0; most_ids < 20; ++most_ids) {
      CAPTURE(most_ids);
      REQUIRE(job.run(options, most_ids) == expected);
    }
  }
}

TEST_CASE("hand-over: what is written of a cut operand is true, and is marked as partial") {
  for (unsigned seed = 0; seed < rounds(60U); ++seed) {
    ApplyCase job(seed);
    std::string& cut = job.streams.back();
    cut.resize(cut.size() - 2 - job.random() % (cut.size() - cut.rfind('\n', cut.size() - 2) - 2));
    for (std::size_t most_ids = 0; most_ids < 8; ++most_ids) {
      CAPTURE(seed);
      CAPTURE(most_ids);
      const std::string output = job.run(table_of_size(seed % 25), most_ids, most_ids == 7);
      REQUIRE(output.ends_with("?\n"));
      REQUIRE(agrees_as_far_as_known(model::read_table(output, job.vars), job.result));
    }
  }
}

TEST_CASE("hand-over: counts and restrictions, of whole and cut streams") {
  for (unsigned seed = 0; seed < rounds(80U); ++seed) {
    std::mt19937 random(seed);
    const int vars = 3 + seed % 5;
    std::string stream = model::plain_stream(any_table(vars, random), 1 + random() % 20);
    if (seed % 2 == 0) stream.resize(stream.size() - 2 - random() % (stream.size() / 2 - 1));
    const Table known = model::read_table(stream, vars, {.accept_cut = true});
    const Level level = 1 + random() % vars;
    Header header;
    header.levels.emplace();
    for (int kept = 1; kept <= vars; ++kept) {
      if (Level(kept) != level) header.levels->push_back(kept);
    }
    const auto restricted = [&](std::size_t most_ids) {
      Reader reader = reader_of(stream);
      detail::Remainder::limit_table(reader, most_ids);
      const auto drive = [&](Writer& writer) {
        return detail::restrict_streamed(reader, {{level, seed % 4 < 2}}, writer, {});
      };
      return model::read_table(written(table_of_size(9), drive, header), vars);
    };
    for (std::size_t most_ids = 0; most_ids < 10; ++most_ids) {
      CAPTURE(seed);
      CAPTURE(most_ids);
      Reader reader = trickle(stream);
      detail::Remainder::limit_table(reader, most_ids);
      const Bounds<mpz_class> counts = count_solutions(reader, vars);
      REQUIRE(counts.lower == ones_in(known));
      REQUIRE(counts.upper == ones_in(known) + ones_in(known, '?'));
      REQUIRE(restricted(most_ids) == restricted(SIZE_MAX));
    }
  }
}

TEST_CASE("hand-over: the first difference of two streams") {
  for (unsigned seed = 0; seed < rounds(100U); ++seed) {
    std::mt19937 random(seed);
    const int vars = 3 + seed % 5;
    Table first = any_table(vars, random);
    const std::string stream =
        seed % 3 == 0 ? listed_stream(vars, random, first) : model::plain_stream(first, 9);
    Table second = first;
    for (unsigned flips = seed % 4; flips > 0; --flips) second[random() % second.size()] ^= 1;
    const std::size_t row = std::ranges::mismatch(first, second).in1 - first.begin();
    for (std::size_t most_ids = 0; most_ids < 8; ++most_ids) {
      CAPTURE(seed);
      CAPTURE(most_ids);
      std::array<Reader, 2> pair{reader_of(stream),
                                 trickle(model::plain_stream(second, seed % 12))};
      detail::Remainder::limit_table(pair[seed % 2], most_ids);
      Archive archive(1 << 16);
      auto found = detail::compare_streams(pair, archive, {});
      REQUIRE(found.has_value() == (first != second));
      if (!found) continue;
      found->assignment.resize(vars, '0');
      CHECK(std::stoul(found->assignment, nullptr, 2) == row);
      CHECK(found->first_value == (first[row] == '1'));
    }
  }
}

TEST_CASE("hand-over: a join of slices") {
  for (unsigned seed = 0; seed < rounds(60U); ++seed) {
    std::mt19937 random(seed);
    const Table whole = model::random_table(4 + seed % 4, random);
    std::vector<std::size_t> ends{0, whole.size()};
    while (ends.size() < 3 + seed % 4) ends.push_back(random() % whole.size());
    std::ranges::sort(ends);
    for (std::size_t most_ids = 0; most_ids < 8; ++most_ids) {
      CAPTURE(seed);
      CAPTURE(most_ids);
      const auto open = [&](std::size_t index) {
        const Table slice = model::table_of(vars_of(whole), [&](std::uint64_t row) {
          return row >= ends[index] && row < ends[index + 1] && whole[row] == '1';
        });
        Reader reader = reader_of(model::plain_stream(slice, 12));
        detail::Remainder::limit_table(reader, most_ids);
        return reader;
      };
      const auto join = [&](Writer& writer) {
        return detail::join_streams(writer, ends.size() - 1, open, {});
      };
      REQUIRE(written(table_of_size(seed % 20), join) == model::plain_stream(whole, seed % 20));
    }
  }
}

/// The words of a linear code: few nodes, but many paths to each.
Table much_shared(int vars, std::mt19937& random) {
  const std::uint64_t checks[] = {random() | 0x1FF, random() | 0x3FE0, random()};
  return model::table_of(vars, [&](std::uint64_t row) {
    return std::ranges::none_of(
        checks, [&](std::uint64_t check) { return std::popcount(row & check) % 2; });
  });
}

TEST_CASE("hand-over: a table that may grow raises MaxID at whichever node it is found too small") {
  constexpr int kVars = 14;
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Table table = much_shared(kVars, random);
    const std::string input = model::plain_stream(table, kAmpleTable);
    WriterOptions options = table_of_size(seed % 4);
    options.may_grow = true;
    options.review_interval = 1 + seed * 3;
    options.binary = seed % 2 == 0;
    const auto copy = [&](bool can_sweep) {
      std::vector<Reader> readers;
      readers.push_back(seed % 3 == 0 ? trickle(input) : reader_of(input));
      Logic logic(1);
      logic.set_result(Logic::operand(0));
      Apply apply(readers, logic);
      return written(options, [&](Writer& writer) {
        return can_sweep ? detail::apply_streams(apply, readers, logic, writer, {})
                         : apply.run(writer);
      });
    };
    for (const bool can_sweep : {false, true}) {
      const std::string output = copy(can_sweep);
      const std::string text = in_form(output, false);
      REQUIRE(model::read_table(output, kVars) == table);
      CHECK(text.find('[') != std::string::npos);
      CHECK(text.size() < model::plain_stream(table, options.table).size());
      CHECK(in_form(text, options.binary) == output);
      Reader reader = reader_of(output);
      detail::Remainder::limit_table(reader, 0);
      CHECK(count_solutions(reader, kVars).lower == ones_in(table));
    }
  }
}

TEST_CASE("hand-over: the rest of a stream is checked as the start was") {
  const std::pair<std::string, std::string> cases[] = {
      {"9 ((0~0):1 2).", "undefined"},
      {"9 ((0~0):1(1~0)).", "too high"},
      {"9 ((0~0):10 0).", "above MaxID"},
      {"9 ((0~0):1 0 0).", "third child"},
      {"9 ((0~0)0):1.", "temporary child"},
      {"9 ((0~0)).", "skipped above a temporary"},
      {"9 ((0~0):1):2.", "cannot be saved"},
      {"9 (~0 0).", "0-child"},
      {"9 (0~0.", "expected ')'"},
      {"9 (0~0)0.", "expected '.'"},
      {"9 (0[9]~0).", "must be above the last"},
      {"9 (0~0).x", "after the end"},
  };
  for (const auto& [stream, cause] : cases) {
    sweep::Store store;
    Reader reader = reader_of(stream);
    CHECK_THROWS_WITH_AS(sweep::load(store, reader), doctest::Contains(cause.c_str()), Error);
  }
}

TEST_CASE("a reader pages the part of its table that does not fit") {
  std::mt19937 random(1);
  const Table table = model::table_of(19, [&](auto) { return random() % 2 == 0; });
  FunctionManager manager;
  Reader whole = reader_of(model::plain_stream(table, 0));
  const Function f = read(manager, whole);
  const std::string stream =
      written(table_of_size(kAmpleTable), [&](Writer& w) { return drive(f, w); });
  REQUIRE(node_count(f) * Reader::kBytesPerId > 1 << 19);

  const Context context;
  const Context::Scope scope(context);
  budget::set_limit(1 << 19);
  CHECK(model::read_table(stream, 19) == table);
}

}  // namespace
}  // namespace bddstream::testing
