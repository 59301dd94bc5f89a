// The library's calls on streams, against truth tables, with thresholds drawn at random.

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <random>

#include "bddstream/align.hpp"
#include "bddstream/count.hpp"
#include "bddstream/detail/stream_methods.hpp"
#include "bddstream/detail/threshold.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "tests/support/rounds.hpp"
#include "tests/support/stream_model.hpp"

namespace bddstream::testing {
namespace {

using model::Table;

/// Draws functions of the variables 1 to vars(), and writes them as streams in other ways.
class Draw {
 public:
  explicit Draw(unsigned seed) : shrunk_(seed), random_(seed), vars_(6 + seed % 8) {}

  [[nodiscard]] int vars() const { return vars_; }
  unsigned below(unsigned bound) { return random_() % bound; }

  /// Most of the levels, or all.
  std::vector<Level> levels() {
    const bool has_gaps = below(3) > 0;
    std::vector<Level> some;
    for (int level = 1; level <= vars_; ++level) {
      if (!has_gaps || level == vars_ || below(5) > 0) some.push_back(level);
    }
    return some;
  }

  /// Noise has enough nodes to fill pages, and the model's own tables share more.
  Table table(std::size_t vars) {
    if (below(2) == 0) return model::random_table(vars, random_);
    return model::table_of(vars, [&](auto) { return below(2) == 0; });
  }

  std::string stream(const Table& table, const std::vector<Level>& levels) {
    Header header;
    header.vars = vars_;
    header.levels = levels;
    return format_header(header) + body(table);
  }

  std::string stream_of_some(Table& whole) {
    const std::vector<Level> some = levels();
    const Table own = table(some.size());
    whole = model::spread(own, some, vars_);
    return stream(own, some);
  }

  /// The variables are in any order, and are told by their names or their numbers.
  std::string labelled_stream(const Table& whole, bool by_name) {
    std::vector<Level> order(vars_);
    std::iota(order.begin(), order.end(), 1);
    if (below(4) > 0) std::ranges::shuffle(order, random_);
    Header header;
    header.vars = vars_;
    for (Level level = 1; level <= order.size(); ++level) {
      if (by_name) header.names[level] = std::to_string(order[level - 1]);
      if (!by_name && !std::ranges::is_sorted(order)) header.numbers[level] = order[level - 1];
    }
    return format_header(header) + body(in_order(whole, header));
  }

  /// The table by the levels of a header that labelled_stream() might have written.
  [[nodiscard]] Table in_order(const Table& whole, const Header& header) const {
    return model::table_of(vars_, [&](std::uint64_t row) {
      std::uint64_t source = 0;
      for (int level = 1; level <= vars_; ++level) {
        const int variable = header.names.contains(level)     ? std::stoi(header.names.at(level))
                             : header.numbers.contains(level) ? int(header.numbers.at(level))
                                                              : level;
        source |= (row >> (vars_ - level) & 1) << (vars_ - variable);
      }
      return whole[source] == '1';
    });
  }

  /// What `drive` writes, under a table that may be too small and may grow.
  Table written(const Header& header, const std::function<Handle(Writer&)>& drive) {
    WriterOptions options;
    options.table = max_id();
    options.may_grow = below(2) == 0;
    options.binary = below(2) == 0;
    return written(header, drive, options);
  }

  [[nodiscard]] Table written(const Header& header, const std::function<Handle(Writer&)>& drive,
                              const WriterOptions& options) const {
    std::string bytes;
    Output output = Output::to_string(bytes);
    write_stream(output, header, options, drive);
    output.commit();
    return model::read_table(bytes, vars_);
  }

 private:
  std::uint64_t max_id() { return below(2) == 0 ? 2 + below(40) : 10'000; }
  std::string body(const Table& table) { return model::plain_stream(table, max_id()); }

  detail::ShrunkThresholds shrunk_;
  std::mt19937 random_;
  int vars_;
};

std::vector<Reader> readers_of(const std::vector<std::string>& streams) {
  std::vector<Reader> readers;
  readers.reserve(streams.size());
  for (const std::string& stream : streams) readers.emplace_back(Input::from_string(stream));
  return readers;
}

void for_each_seed(unsigned seeds, const std::function<void(Draw&)>& check) {
  for (unsigned seed = 1; seed <= rounds(seeds); ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    check(draw);
  }
}

Logic parity_of(std::size_t operands) {
  Logic logic(operands);
  std::vector<Logic::Wire> wires;
  while (wires.size() < operands) wires.push_back(Logic::operand(wires.size()));
  logic.set_result(logic.parity(wires));
  return logic;
}

void add_modulo_two(Table& sum, const Table& f) {
  for (std::size_t row = 0; row < sum.size(); ++row) sum[row] ^= f[row] & 1;
}

TEST_CASE("thresholds: apply, with and without a hand-over") {
  for_each_seed(60, [](Draw& draw) {
    Table sum(std::size_t{1} << draw.vars(), '0');
    std::vector<std::string> streams(1 + draw.below(4));
    for (std::string& stream : streams) {
      Table f;
      stream = draw.stream_of_some(f);
      add_modulo_two(sum, f);
    }
    const Logic logic = parity_of(streams.size());
    for (const bool hands_over : {false, true}) {
      std::vector<Reader> readers = readers_of(streams);
      Apply apply(readers, logic);
      const auto drive = [&](Writer& writer) {
        return hands_over ? detail::apply_streams(apply, readers, logic, writer, {})
                          : apply.run(writer);
      };
      REQUIRE(draw.written(apply.header(), drive) == sum);
    }
  });
}

TEST_CASE("thresholds: the first difference, also where both streams leave levels out") {
  for_each_seed(120, [](Draw& draw) {
    const std::vector<Level> levels = draw.levels();
    const Table own = draw.table(levels.size());
    Table other = own;
    if (draw.below(2) == 0) other[draw.below(other.size())] ^= 1;
    const Table first = model::spread(own, levels, draw.vars());
    const Table second = model::spread(other, levels, draw.vars());
    std::vector<Reader> pair = readers_of({draw.stream(own, levels), draw.stream(other, levels)});
    Archive archive(1 << 16);
    auto found = detail::compare_streams(pair, archive, {});
    REQUIRE(found.has_value() == (first != second));
    if (!found) return;
    found->assignment.resize(draw.vars(), '0');
    const auto row = std::ranges::mismatch(first, second).in1;
    CHECK(std::stol(found->assignment, nullptr, 2) == row - first.begin());
    CHECK(found->first_value == (*row == '1'));
  });
}

TEST_CASE("thresholds: counts, restriction, and the way through memory and back") {
  for_each_seed(40, [](Draw& draw) {
    Table f;
    const std::string stream = draw.stream_of_some(f);
    std::vector<Reader> readers = readers_of(std::vector(5, stream));
    const mpz_class ones = std::ranges::count(f, '1');
    CHECK(count_solutions(readers[0]).lower == ones);
    CHECK(weigh_solutions(readers[1], {}).lower.to_string() == ones.get_str());

    Header header = readers[2].header();
    const Level level = header.levels->at(draw.below(header.levels->size()));
    std::erase(*header.levels, level);
    const auto fixed = [&](std::uint64_t row) { return f[row | f.size() >> level] == '1'; };
    const auto restrict = [&](Writer& writer) {
      return detail::restrict_streamed(readers[2], {{level, true}}, writer, {});
    };
    CHECK(draw.written(header, restrict) == model::table_of(draw.vars(), fixed));

    sbdd::Manager graph;
    const sbdd::Bdd in_memory = sbdd::read(graph, readers[3]);
    CHECK(draw.written({}, [&](Writer& writer) { return drive(in_memory, writer); }) == f);
    FunctionManager manager;
    const Function anywhere = read(manager, readers[4]);
    CHECK(draw.written({}, [&](Writer& writer) { return drive(anywhere, writer); }) == f);
  });
}

TEST_CASE("thresholds: streams in any orders are aligned by name or by number") {
  for_each_seed(30, [](Draw& draw) {
    const bool by_name = draw.below(2) == 0;
    Table sum(std::size_t{1} << draw.vars(), '0');
    std::vector<std::string> streams(2 + draw.below(2));
    for (std::string& stream : streams) {
      const Table f = draw.table(draw.vars());
      stream = draw.labelled_stream(f, by_name);
      add_modulo_two(sum, f);
    }
    std::vector<Reader> readers = readers_of(streams);
    const Header first = readers[0].header();
    align(readers);
    Apply apply(readers, parity_of(streams.size()));
    const Table result = draw.written(apply.header(), [&](Writer& to) { return apply.run(to); });
    CHECK(result == draw.in_order(sum, first));
    CHECK(result == draw.in_order(sum, apply.header()));
  });
}

TEST_CASE("thresholds: a paged array keeps its elements") {
  for (unsigned seed = 1; seed <= 48; ++seed) {
    const detail::ShrunkThresholds shrunk(seed);
    std::mt19937 random(seed);
    std::vector<std::uint64_t> plain(6000);
    SpillArray<std::uint64_t> paged(1 << 20);
    for (std::uint64_t step = 1; step < 1000; ++step) {
      const std::size_t at = random() % (3 * step);
      REQUIRE(paged.get(at / 2) == plain[at / 2]);
      paged.set(at, plain[at] = step);
    }
  }
}

TEST_CASE("thresholds: a function with many paths to each node outgrows the table of its writer") {
  for_each_seed(24, [](Draw& draw) {
    const unsigned check = draw.below(1U << draw.vars());
    const Table f = model::table_of(draw.vars(), [&](std::uint64_t row) {
      return std::popcount(row) % 2 == 0 && std::popcount(row & check) % 2 == 0;
    });
    for (const bool hands_over : {false, true}) {
      std::vector<Reader> readers = readers_of({model::plain_stream(f, 100)});
      const Logic logic = parity_of(1);
      Apply apply(readers, logic);
      const auto drive = [&](Writer& writer) {
        return hands_over ? detail::apply_streams(apply, readers, logic, writer, {})
                          : apply.run(writer);
      };
      WriterOptions options;
      options.table = 1;
      options.may_grow = true;
      REQUIRE(draw.written({}, drive, options) == f);
    }
  });
}

TEST_CASE("Apply matches variables by itself, and refuses what only align can do") {
  const std::string a_and_b = "# vars 2\n# name 1 a\n# name 2 b\n9 (0(0~0):1):2.";
  const std::string c_alone = "# vars 1\n# name 1 c\n9 (0~0):1.";
  std::vector<Reader> apart = readers_of({a_and_b, c_alone});
  const Header header = Apply(apart, parity_of(2)).header();
  CHECK(header.vars == 3);
  CHECK(header.names == std::map<Level, std::string>{{1, "a"}, {2, "b"}, {3, "c"}});

  const std::string plain = "# vars 2\n9 (0~0):1.";
  const std::string swapped = "# vars 2\n# numbers 1 2 1\n9 (0~0):1.";
  std::vector<Reader> crossed = readers_of({plain, swapped});
  CHECK_THROWS_WITH_AS(Apply(crossed, parity_of(2)), doctest::Contains("align"), Error);
  crossed = readers_of({swapped, plain});
  Archive archive(1 << 16);
  CHECK_THROWS_WITH_AS(first_difference(crossed[0], crossed[1], archive),
                       doctest::Contains("align"), Error);
}

}  // namespace
}  // namespace bddstream::testing
