// Random sequences of library calls, each checked against truth tables. A failing sequence is
// shrunk before it is shown.

#include <doctest/doctest.h>

#include <array>
#include <functional>
#include <string>
#include <string_view>

#include "bddstream/apply.hpp"
#include "bddstream/count.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "support.hpp"

namespace bddstream::sbdd::test {
namespace {

struct Held {
  Bdd bdd;
  Table table;
};

/// A call draws its arguments from its own seed, so that others can be left out around it.
struct Call {
  std::size_t kind;
  std::uint32_t seed;
};

/// One call's view of the functions that are held.
struct Arguments {
  Manager& manager;
  std::mt19937 random;
  Held f;
  Held g;
  Held h;
  Var var;
};

Table exists_in(const Table& table, Var var) {
  return restricted(table, var, false) | restricted(table, var, true);
}

std::string stream_of(std::mt19937& random, const std::function<Handle(Writer&)>& drive) {
  std::string stream;
  Output output = Output::to_string(stream);
  WriterOptions options;
  options.table = random() % 24;
  options.binary = random() % 2 == 0;
  write_stream(output, {}, options, drive);
  output.commit();
  return stream;
}

Held xor_through_streams(Arguments& a) {
  const auto reader_of = [&](const Bdd& f) {
    return Reader(Input::from_string(stream_of(a.random, [&](Writer& w) { return drive(f, w); })));
  };
  std::array operands{reader_of(a.f.bdd), reader_of(a.g.bdd)};
  Logic logic(2);
  logic.set_result(logic.xor_of(Logic::operand(0), Logic::operand(1)));
  Apply apply(operands, logic);
  Reader result(Input::from_string(stream_of(a.random, [&](Writer& w) { return apply.run(w); })));
  return {read(a.manager, result, a.manager.order()), a.f.table ^ a.g.table};
}

/// The call may fail, and must then have changed no function.
Held ite_under_node_limit(Arguments& a) {
  a.manager.set_node_limit(a.manager.live_nodes() + a.random() % 16);
  Held result = a.f;
  try {
    result = {ite(a.f.bdd, a.g.bdd, a.h.bdd), (a.f.table & a.g.table) | (~a.f.table & a.h.table)};
  } catch (const NodeLimit&) {
    result = a.g;
  }
  a.manager.set_node_limit(kNoNodeLimit);
  return result;
}

struct Kind {
  std::string_view name;
  Held (*run)(Arguments&);
};

constexpr Kind kKinds[] = {
    {"new",
     [](Arguments& a) {
       const Table table = random_table(a.random);
       return Held{from_table(a.manager, table), table};
     }},
    {"not",
     [](Arguments& a) {
       return Held{~a.f.bdd, ~a.f.table};
     }},
    {"and",
     [](Arguments& a) {
       return Held{a.f.bdd & a.g.bdd, a.f.table & a.g.table};
     }},
    {"or",
     [](Arguments& a) {
       return Held{a.f.bdd | a.g.bdd, a.f.table | a.g.table};
     }},
    {"xor",
     [](Arguments& a) {
       return Held{a.f.bdd ^ a.g.bdd, a.f.table ^ a.g.table};
     }},
    {"ite", ite_under_node_limit},
    {"streams", xor_through_streams},
    {"restrict",
     [](Arguments& a) {
       return Held{restrict(a.f.bdd, a.var, true), restricted(a.f.table, a.var, true)};
     }},
    {"forall",
     [](Arguments& a) {
       return Held{forall(a.f.bdd, {&a.var, 1}), ~exists_in(~a.f.table, a.var)};
     }},
    {"and_exists",
     [](Arguments& a) {
       return Held{and_exists(a.f.bdd, a.g.bdd, {&a.var, 1}),
                   exists_in(a.f.table & a.g.table, a.var)};
     }},
    {"compose",
     [](Arguments& a) {
       return Held{compose(a.f.bdd, a.var, a.g.bdd),
                   (a.g.table & restricted(a.f.table, a.var, true)) |
                       (~a.g.table & restricted(a.f.table, a.var, false))};
     }},
    {"set_order",
     [](Arguments& a) { return a.manager.set_order(random_order(kVars, a.random)), a.f; }},
    {"sift", [](Arguments& a) { return a.manager.sift(), a.f; }},
    {"auto_sift", [](Arguments& a) { return a.manager.set_auto_sift(a.var % 2 == 0), a.f; }},
    {"release_memory", [](Arguments& a) { return a.manager.release_memory(), a.f; }},
};

bool agree(const std::vector<Held>& held) {
  for (const Held& one : held) {
    if (table_of(one.bdd) != one.table || count(one.bdd) != one.table.count()) return false;
    for (const Held& other : held) {
      if ((one.bdd == other.bdd) != (one.table == other.table)) return false;
    }
  }
  return true;
}

bool passes(Options options, const std::vector<Call>& calls) {
  options.first_sift = 16;
  Manager manager(kVars, options);
  std::vector<Held> held;
  for (Var var = 0; var < 5; ++var) held.push_back({manager.variable(var), variable_table(var)});
  for (const Call& call : calls) {
    std::mt19937 random(call.seed);
    const auto any = [&]() -> Held& { return held[random() % held.size()]; };
    Arguments arguments{manager, std::mt19937(~call.seed), any(), any(), any(), call.seed % kVars};
    any() = kKinds[call.kind].run(arguments);
    if (!agree(held)) return false;
  }
  return true;
}

std::string shrunk(const Options& options, std::vector<Call> calls) {
  for (std::size_t at = calls.size(); at-- > 0;) {
    std::vector<Call> fewer = calls;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
    if (!passes(options, fewer)) calls = std::move(fewer);
  }
  std::string text = name_of(options) + ":";
  for (const Call& call : calls) {
    text.append(" ").append(kKinds[call.kind].name).append("#" + std::to_string(call.seed));
  }
  return text;
}

TEST_CASE("random sequences of calls agree with truth tables") {
  std::mt19937 random(12);
  for (const Options& options : all_kinds()) {
    for (int round = 0; round < 4; ++round) {
      std::vector<Call> calls(100);
      for (Call& call : calls) {
        // Operations drift towards the constants, so new functions come more often.
        call = {random() % 5 == 0 ? 0 : random() % std::size(kKinds),
                static_cast<std::uint32_t>(random())};
      }
      const std::string failure = passes(options, calls) ? "" : shrunk(options, calls);
      CHECK(failure == "");  // NOLINT(readability-container-size-empty): this shows the text.
    }
  }
}

TEST_CASE("a limit on steps ends one operation, and can be raised") {
  Manager manager(28);
  const Bdd f = distant_pairs(manager, 14);
  const Bdd g = ~restrict(f, 27, true) ^ manager.variable(26);
  const std::uint64_t limit = manager.steps() + 1000;
  manager.set_step_limit(limit);
  CHECK_THROWS_AS(f ^ g, StepLimit);
  CHECK(manager.steps() > limit);
  CHECK(manager.steps() < limit + 1000);

  const std::vector<Var> order = manager.order();
  manager.sift();
  CHECK(manager.order() == order);

  manager.set_step_limit(kNoStepLimit);
  CHECK(((f ^ g) ^ g) == f);
  const std::uint64_t before = manager.steps();
  manager.sift();
  CHECK(manager.order() != order);
  CHECK(manager.steps() > before);
}

}  // namespace
}  // namespace bddstream::sbdd::test
