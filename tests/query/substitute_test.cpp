#include <doctest/doctest.h>

#include <numeric>

#include "bddstream/detail/substitution.hpp"
#include "cases.hpp"
#include "libformats/convert/diagram.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::query_test {
namespace {

model::Table composed(const model::Table& f, int vars, const std::map<Level, model::Table>& by) {
  return model::table_of(vars, [&](std::uint64_t a) {
    std::uint64_t moved = a;
    for (const auto& [level, g] : by) moved = with_bit(moved, level, vars, g[a] == '1');
    return f[moved] == '1';
  });
}

model::Table quantified(const model::Table& f, int vars, Level level, bool exists) {
  return model::table_of(vars, [&](std::uint64_t a) {
    const bool low = f[with_bit(a, level, vars, false)] == '1';
    const bool high = f[with_bit(a, level, vars, true)] == '1';
    return exists ? low || high : low && high;
  });
}

/// `order` has the old levels from the top down.
std::map<Level, model::Table> moves_for(const std::vector<Level>& order, int vars) {
  std::map<Level, model::Table> moves;
  for (int level = 1; level <= vars; ++level) {
    moves[order[level - 1]] = model::table_of(vars, [&](auto a) { return bit_of(a, level, vars); });
  }
  return moves;
}

std::vector<Level> shuffled_levels(int vars, std::mt19937& random) {
  std::vector<Level> levels(vars);
  std::iota(levels.begin(), levels.end(), 1);
  std::ranges::shuffle(levels, random);
  return levels;
}

/// Some of the eight steps at random, applied to a truth table too. Each bit of `steps` allows one.
struct RandomRequest {
  RandomRequest(const Case& f, unsigned steps, std::mt19937& random)
      : wanted(f.whole), partial(f.partial) {
    const int vars = f.vars;
    operands.push_back(reader_of(f.stream));
    const auto chosen = [&](unsigned step) {
      return (steps >> step & 1) != 0 && random() % 3 == 0;
    };

    std::map<Level, model::Table> functions;
    for (const Level level : shuffled_levels(vars, random)) {
      if (!chosen(0)) continue;
      request.composed.push_back(level);
      functions[level] = add_operand(f, random);
    }
    wanted = composed(wanted, vars, functions);
    while (chosen(5)) {
      const model::Table g = add_operand(f, random);
      wanted = model::table_of(vars, [&](auto a) { return wanted[a] == '1' && g[a] == '1'; });
    }

    std::vector<Level> free = shuffled_levels(vars, random);
    for (unsigned step = 1; step <= 3; ++step) {
      std::erase_if(free, [&](Level level) {
        if (!chosen(step)) return false;
        if (step == 1) {
          const char value = "01"[random() % 2];
          request.fixed[level] = value == '1';
          wanted = composed(wanted, vars, {{level, model::Table(wanted.size(), value)}});
        } else {
          (step == 2 ? request.exists : request.forall).push_back(level);
          wanted = quantified(wanted, vars, level, step == 2);
        }
        return true;
      });
    }
    functions.clear();
    for (const Level level : shuffled_levels(vars, random)) {
      if (!chosen(6)) continue;
      const Level to = request.renamed[level] = 1 + random() % vars;
      functions[level] = model::table_of(vars, [&](auto a) { return bit_of(a, to, vars); });
    }
    wanted = composed(wanted, vars, functions);
    request.minimal = chosen(7);
    if (request.minimal) keep_minimal(vars);
    if ((steps & 16) != 0) reorder(shuffled_levels(vars, random));
  }

  model::Table add_operand(const Case& f, std::mt19937& random) {
    const Case g(f.vars, random, f.partial || random() % 4 == 0);
    operands.push_back(reader_of(g.stream));
    partial = partial || g.partial;
    return g.whole;
  }

  void keep_minimal(int vars) {
    wanted = model::table_of(vars, [&](std::uint64_t a) {
      for (std::uint64_t below = 0; below < a; ++below) {
        if ((below & ~a) == 0 && wanted[below] == '1') return false;
      }
      return wanted[a] == '1';
    });
  }

  void reorder(const std::vector<Level>& order) {
    const int vars = static_cast<int>(order.size());
    wanted = composed(wanted, vars, moves_for(order, vars));
    request.rearrange = [order](Header& header) {
      header.vars = order.size();
      std::vector<Level> moved_to(order.size() + 1);
      for (Level level = 1; level <= order.size(); ++level) moved_to[order[level - 1]] = level;
      return moved_to;
    };
  }

  std::vector<Reader> operands;
  detail::SubstitutionSteps request;
  model::Table wanted;
  bool partial;
};

TEST_CASE("substitutions agree with truth tables, and of partial operands claim nothing false") {
  std::mt19937 random(9);
  int partial_but_informative = 0;
  for (int round = 0; round < 1500; ++round) {
    const Case f(1 + round % 7, random, true);
    RandomRequest job(f, round % 2 == 0 ? 1U << random() % 8 : random() % 256, random);
    const std::uint64_t table = random_table_size(random);
    detail::Substitution substitution(std::move(job.operands), std::move(job.request), table,
                                      {.always_sweep = round % 5 == 0});
    const std::string stream =
        written(substitution.header(), table, [&](Writer& w) { return substitution.run(w); });
    CAPTURE(round);
    CAPTURE(f.stream);
    CAPTURE(stream);
    if (job.partial) {
      const model::Table got = model::read_table(stream, f.vars);
      CHECK(claims_only(got, job.wanted));
      partial_but_informative += got.front() != '?' && got.back() == '?' ? 1 : 0;
    } else if (substitution.header().levels) {
      CHECK(model::read_table(stream, f.vars) == job.wanted);
    } else {
      CHECK(stream ==
            format_header(substitution.header()) + model::plain_stream(job.wanted, table));
    }
  }
  CHECK(partial_but_informative > 100);
}

TEST_CASE("functions come back from DDDMP with their levels, numbers and names") {
  std::mt19937 random(11);
  for (int round = 0; round < rounds(100); ++round) {
    const int vars = round % 8;
    convert::Diagram before(1 << 20);
    std::vector<model::Table> tables;
    for (const char* name : {"p", "q", "r"}) {
      const Case c(vars, random, false);
      Reader reader = reader_of(c.stream);
      before.roots.push_back({name, before.read(reader), {}});
      tables.push_back(c.table);
    }
    const std::vector<Level> numbers = shuffled_levels(vars, random);
    for (int level = 1; level <= vars && round % 3 != 0; ++level) {
      before.header.names[level] = 'v' + std::to_string(level);
      if (!std::ranges::is_sorted(numbers)) before.header.numbers[level] = numbers[level - 1];
    }

    std::string text;
    convert::write_dddmp(before, [&](std::string_view piece) { text += piece; });
    CAPTURE(text);
    convert::Diagram after(1 << 20);
    Input input = Input::from_string(text);
    convert::read_dddmp(input, after);
    CHECK(after.header == before.header);
    REQUIRE(after.roots.size() == 3);
    for (std::size_t i = 0; i < 3; ++i) {
      const auto drive = [&](Writer& w) { return after.store.write(after.roots[i].function, w); };
      CHECK(model::read_table(written({}, 100, drive), vars) == tables[i]);
      CHECK(after.roots[i].name == before.roots[i].name);
    }
  }
}

}  // namespace
}  // namespace bddstream::query_test
