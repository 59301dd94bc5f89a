#include <doctest/doctest.h>

#include <array>
#include <functional>

#include "bddstream/error.hpp"
#include "tests/solve/solving.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::solve::test {
namespace {

constexpr unsigned kVariables = 7;

/// The text of a file, and the points that satisfy it, found without the readers' help.
struct RandomFile {
  std::string text;
  std::vector<bool> holds = std::vector<bool>(1U << kVariables, true);

  void require(const std::function<bool(unsigned)>& rule) {
    for (unsigned point = 0; point < holds.size(); ++point)
      holds[point] = holds[point] && rule(point);
  }
};

bool bit(unsigned point, unsigned number) {
  return (point >> (number - 1) & 1) != 0;
}

void add_inequality(Random& random, RandomFile& file) {
  const bool counts = random.flip();
  std::vector<int> sums(file.holds.size());
  for (unsigned terms = 2 + random.below(5); terms > 0; --terms) {
    const int weight = counts ? 1 : static_cast<int>(random.below(12)) - 4;
    file.text += (weight < 0 ? "" : "+") + std::to_string(weight);
    std::vector<bool> product(sums.size(), true);
    for (unsigned factors = random.below(6) == 0 ? 2 : 1; factors > 0; --factors) {
      const unsigned number = 1 + random.below(kVariables);
      const bool value = random.flip();
      file.text += (value ? " x" : " ~x") + std::to_string(number) + ' ';
      for (unsigned p = 0; p < sums.size(); ++p) product[p] = product[p] && bit(p, number) == value;
    }
    for (unsigned p = 0; p < sums.size(); ++p) sums[p] += product[p] ? weight : 0;
  }
  const int bound = sums[random.below(sums.size())];
  const unsigned relation = random.below(3);
  file.text += std::array{">= ", "<=", "= "}[relation] + std::to_string(bound) + ";\n";
  file.require(
      [&](unsigned p) { return sums[p] == bound || relation == (sums[p] > bound ? 0U : 1U); });
}

void add_clause_or_parity(Random& random, RandomFile& file) {
  const bool parity = random.flip();
  file.text += parity ? "x" : "";
  std::vector<unsigned> ones(file.holds.size());
  for (unsigned literals = 2 + random.below(4); literals > 0; --literals) {
    const unsigned number = 1 + random.below(kVariables);
    const bool value = random.flip();
    file.text += (value ? "" : "-") + std::to_string(number) + ' ';
    for (unsigned p = 0; p < ones.size(); ++p) ones[p] += bit(p, number) == value ? 1 : 0;
  }
  file.text += "0\n";
  file.require([&](unsigned p) { return parity ? ones[p] % 2 == 1 : ones[p] > 0; });
}

dimacs::Cnf constraints_in(const std::string& text) {
  Input input = Input::from_string(text, "f");
  return dimacs::read_constraints(input);
}

std::vector<bool> projected(const RandomFile& file, const Header& header) {
  std::vector<bool> table(1U << *header.vars);
  for (unsigned point = 0; point < file.holds.size(); ++point) {
    unsigned shown = 0;
    for (Level level = 1; level <= *header.vars; ++level) {
      if (bit(point, header.numbers.empty() ? level : header.numbers.at(level)))
        shown |= 1U << (level - 1);
    }
    if (file.holds[point]) table[shown] = true;
  }
  return table;
}

TEST_CASE("random OPB files and XOR lines match brute force, projected or not") {
  for (unsigned seed = 0; seed < rounds(400U); ++seed) {
    Random random(seed);
    const bool opb = seed % 2 == 0;
    const bool projects = seed % 3 == 0;
    RandomFile file{opb ? "* #variable= 7 #constraint= 1\n" : "p cnf 7 1\n"};
    if (projects) file.text += (opb ? "*" : "c") + std::string(" p show 6 2 3 0\n");
    for (unsigned left = 1 + random.below(4); left > 0; --left) {
      (opb ? add_inequality : add_clause_or_parity)(random, file);
    }
    CAPTURE(file.text);
    for (const Method method : {Method::search, Method::memory, Method::automatic}) {
      const Ordering ordering = random.flip() ? Ordering::automatic : Ordering::input;
      const Solver solver(
          plan_cnf(constraints_in(file.text), {.method = method, .ordering = ordering}));
      REQUIRE(solver.header().vars == (projects ? 3 : kVariables));
      REQUIRE(truth_table(stream_text(solver), *solver.header().vars) ==
              projected(file, solver.header()));
    }
  }
}

TEST_CASE("names in OPB take the free numbers") {
  const dimacs::Cnf cnf = constraints_in("min: +1 b;\n+2*b -1*x1\n+ x3 a_1 >= 1;");
  CHECK(cnf.variables == 4);
  CHECK(cnf.names == std::map<std::uint32_t, std::string>{{2, "b"}, {4, "a_1"}});
  CHECK(cnf.objective.has_value());
  CHECK(cnf.notices.empty());
}

TEST_CASE("an OPB error gives its line and column") {
  const std::pair<std::string, std::string> cases[] = {
      {"* only a comment", "f:1:1: expected a constraint"},
      {"+1 x1 >= 1", "f:1:10: expected ';', found the end"},
      {"+1 x1 >= 1;\n  +1 x2 ;", "f:2:9: expected a term"},
      {"+1.5 x1 >= 1;", "f:1:3: expected a variable"},
      {"+1 x1 >= x2;", "f:1:10: expected a whole number"},
      {"+1 x0 >= 1;", "f:1:4: 'x0' is no variable"},
      {"* #variable= 2\n+1 x3 >= 1;", "f:2:4: variable 'x3' is above the 2"},
      {"* #variable= 2 #constraint= 2\n+1 x1 >= 1;", "f:1: the header declares 2 constraints"},
      {"soft: 6;", "f:1:1: soft constraints"},
      {"+1 x1 >= " + std::string(200'000, '9'), "f:1:10: longer than the limit"},
  };
  for (const auto& [text, message] : cases) {
    std::string error;
    try {
      constraints_in(text);
    } catch (const Error& thrown) {
      error = thrown.what();
    }
    CHECK(error.substr(0, message.size()) == message);
  }
}

}  // namespace
}  // namespace bddstream::solve::test
