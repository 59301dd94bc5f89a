#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <sstream>

#include "bddstream/error.hpp"
#include "tests/solve/solving.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::solve::test {
namespace {

using Table = std::vector<bool>;

/// Makes formulas together with their truth tables, without the parser's help.
class RandomFormulas {
 public:
  struct Sample {
    std::string text;
    Table table;
  };

  RandomFormulas(unsigned seed, unsigned variables)
      : random_(seed),
        variables_(variables),
        constants_(seed % 4 == 0),
        quantifiers_(seed % 3 == 0) {}

  Sample make(unsigned depth) {
    if (depth == 0 || random_.below(6) == 0) return leaf();
    const unsigned least = random_.below(4);
    const unsigned most = least + random_.below(3);
    const std::string k = std::to_string(least) + ", ";
    const unsigned many = 2 + random_.below(4);
    const auto apply = [&](const std::string& start, const char* separator, unsigned count,
                           const std::function<bool(unsigned)>& rule) {
      return combine(depth, start, separator, count, rule);
    };
    const auto ones = [](unsigned bits) -> unsigned { return std::popcount(bits); };
    switch (random_.below(16)) {
      case 12:
      case 13:
        return comparison(depth, many);
      case 14:
        return quantifiers_ ? quantified(make(depth - 1)) : leaf();
      case 15:
        return defined(depth);
      case 0:
        return apply("~(", "", 1, [](unsigned v) { return v == 0; });
      case 1:
        return apply("(", " & ", 2, [](unsigned v) { return v == 3; });
      case 2:
        return apply("(", " | ", many, [](unsigned v) { return v != 0; });
      case 3:
        return apply("(", " ^ ", many, [&](unsigned v) { return ones(v) % 2 == 1; });
      case 4:
        return apply("(", " -> ", 2, [](unsigned v) { return v != 1; });
      case 5:
        return apply("(", " <-> ", 2, [&](unsigned v) { return ones(v) != 1; });
      case 6:
        return apply("ite(", ", ", 3, [](unsigned v) { return (v & (v % 2 ? 2 : 4)) != 0; });
      case 7:
        return apply("maj(", ", ", 3, [&](unsigned v) { return ones(v) >= 2; });
      case 8:
        return apply("atmost(" + k, ", ", many, [&](unsigned v) { return ones(v) <= least; });
      case 9:
        return apply("atleast(" + k, ",", many, [&](unsigned v) { return ones(v) >= least; });
      case 10:
        return apply("exactly(" + k, ",", many, [&](unsigned v) { return ones(v) == least; });
      default:
        return apply("between(" + k + std::to_string(most) + ", ", ", ", many,
                     [&](unsigned v) { return ones(v) >= least && ones(v) <= most; });
    }
  }

  Sample conjunction(unsigned count, unsigned depth) {
    return combine(depth + 1, "(", " & ", count, [&](unsigned v) { return v + 1 == 1U << count; });
  }

  /// What must come before the text of a sample.
  [[nodiscard]] const std::string& definitions() const { return definitions_; }

 private:
  Sample comparison(unsigned depth, unsigned terms) {
    const char* const scale = random_.flip() ? "" : "000000000000000000000000";
    const int bound = static_cast<int>(random_.below(12)) - 4;
    std::vector<int> sums(1U << variables_);
    Sample result{"(", {}};
    for (unsigned i = 0; i < terms; ++i) {
      const int weight = static_cast<int>(random_.below(13)) - 4;
      const Sample operand = make(depth - 1);
      result.text += (weight < 0 ? " - " : " + ") + std::to_string(std::abs(weight)) + scale + '*' +
                     operand.text;
      for (unsigned point = 0; point < sums.size(); ++point)
        sums[point] += operand.table[point] ? weight : 0;
    }
    constexpr const char* kRelations[] = {" < ", " == ", " <= ", " > ", " != ", " >= "};
    const unsigned relation = random_.below(6);  // Plus 1, it has bits for less, equal and greater.
    result.text += kRelations[relation] + std::to_string(bound) + scale + ')';
    for (const int sum : sums) {
      result.table.push_back(((relation + 1) & (sum < bound ? 1 : sum == bound ? 2 : 4)) != 0);
    }
    return result;
  }

  Sample quantified(Sample body) {
    const bool all = random_.flip();
    std::string list;
    for (unsigned left = 1 + random_.below(3); left > 0; --left) {
      const unsigned var = random_.below(variables_);
      list += 'x' + std::to_string(var + 1) + (left > 1 ? ", " : ": ");
      for (unsigned point = 0; point < body.table.size(); ++point) {
        if (body.table[point ^ 1U << var] != all) body.table[point] = !all;
      }
    }
    return {(all ? "forall(" : "exists(") + list + body.text + ')', body.table};
  }

  Sample defined(unsigned depth) {
    if (!defined_.empty() && random_.flip()) return defined_[random_.below(defined_.size())];
    const Sample body = make(depth - 1);
    defined_.push_back({'g' + std::to_string(defined_.size()), body.table});
    definitions_ += defined_.back().text + " := " + body.text + '\n';
    return defined_.back();
  }

  Sample leaf() {
    const unsigned var = random_.below(variables_);
    const bool value = random_.flip();
    const bool constant = constants_ && random_.below(30) == 0;
    Sample sample{(value ? "" : "!") + (constant ? "1" : 'x' + std::to_string(var + 1)), {}};
    for (unsigned point = 0; point < 1U << variables_; ++point) {
      sample.table.push_back((constant || (point >> var & 1) != 0) == value);
    }
    return sample;
  }

  /// `rule` gets operand i's value as bit i.
  Sample combine(unsigned depth, const std::string& start, const char* separator, unsigned count,
                 const std::function<bool(unsigned)>& rule) {
    Sample result{start, {}};
    std::vector<unsigned> values(1U << variables_);
    for (unsigned i = 0; i < count; ++i) {
      const Sample operand = make(depth - 1);
      result.text += (i > 0 ? separator : "") + operand.text;
      for (unsigned point = 0; point < values.size(); ++point) {
        if (operand.table[point]) values[point] |= 1U << i;
      }
    }
    result.text += ')';
    for (const unsigned bits : values) result.table.push_back(rule(bits));
    return result;
  }

  Random random_;
  unsigned variables_;
  bool constants_;
  bool quantifiers_;
  std::vector<Sample> defined_;
  std::string definitions_;
};

Table table_of(const std::string& formula) {
  return truth_table(stream_text(formula_solver(formula)), 4);
}

std::string error_of(const std::string& text) {
  try {
    formula::parse(text);
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

TEST_CASE("random formulas match their truth tables by either method") {
  for (unsigned seed = 0; seed < rounds(400U); ++seed) {
    RandomFormulas formulas(seed, 8);
    auto sample = formulas.conjunction(1 + seed % 4, 1 + seed / 4 % 3);
    sample.text = formulas.definitions() + sample.text;
    const std::uint64_t table = seed % 2 == 0 ? seed % 7 : 1000;
    CAPTURE(sample.text);
    const detail::ShrunkThresholds shrunk(seed % 3 == 0 ? seed : 0);
    for (const Method method : {Method::search, Method::memory}) {
      const std::string stream =
          stream_text(formula_solver(sample.text, {.method = method}), table);
      REQUIRE(truth_table(stream, 8) == sample.table);
    }
  }
}

/// The truth table of a stream whose variables may have moved, by their source numbers.
std::vector<bool> table_by_numbers(const Solver& solver, unsigned variables) {
  const std::vector<bool> moved = truth_table(stream_text(solver), variables);
  std::vector<bool> table(moved.size());
  const auto& numbers = solver.header().numbers;
  for (unsigned point = 0; point < moved.size(); ++point) {
    unsigned original = 0;
    for (Level level = 1; level <= variables; ++level) {
      const auto number = numbers.contains(level) ? numbers.at(level) : level;
      original |= (point >> (level - 1) & 1) << (number - 1);
    }
    table[original] = moved[point];
  }
  return table;
}

TEST_CASE("random formulas match their truth tables in a chosen order") {
  unsigned reordered = 0;
  for (unsigned seed = 0; seed < rounds(240U); ++seed) {
    RandomFormulas formulas(seed, 8);
    auto sample = formulas.conjunction(1 + seed % 4, 1 + seed / 4 % 3);
    sample.text = formulas.definitions() + sample.text;
    CAPTURE(sample.text);
    const detail::ShrunkThresholds shrunk(seed % 5 == 0 ? 0 : seed);
    const Method method = seed % 2 == 0 ? Method::automatic : static_cast<Method>(seed / 12 % 4);
    const Solver solver = formula_solver(
        sample.text, {.method = method, .ordering = Ordering::automatic, .sift = true});
    reordered += solver.header().numbers.empty() ? 0 : 1;
    REQUIRE(table_by_numbers(solver, 8) == sample.table);
  }
  CHECK(reordered > 20);
}

TEST_CASE("quantifiers that share a name stay apart in a chosen order") {
  for (const char* text :
       {"exists(y: y & (x1 | x2)); exists(y: ~y & (x2 ^ x3))",
        "exists(y: (y ^ x1) & exists(y: (y <-> x1) & x3) & (y | x2))",
        "g := y ^ x1; exists(y: g & y); x2 | forall(y: g | x3)", "exists(x2: x1 & x2); ~x2 | x3"}) {
    CAPTURE(text);
    CHECK(table_by_numbers(formula_solver(text, {.ordering = Ordering::automatic}), 3) ==
          truth_table(stream_text(formula_solver(text)), 3));
  }
}

TEST_CASE("chains of definitions that each use the last twice match their truth tables") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    RandomFormulas formulas(seed, 8);
    Table last = truth_table(stream_text(formula_solver("x1")), 8);
    std::ostringstream chain;
    chain << "c0 := x1\n";
    for (unsigned link = 1; link <= seed; ++link) {
      const auto a = formulas.make(link % 3);
      const auto b = formulas.make(1);
      chain << 'c' << link << " := c" << link - 1 << " & " << a.text << " | ~c" << link - 1 << " & "
            << b.text;
      if (link % 2 != 0) chain << " | " << a.text << " & " << b.text;
      chain << '\n';
      for (unsigned i = 0; i < last.size(); ++i) last[i] = last[i] ? a.table[i] : b.table[i];
    }
    chain << 'c' << seed;
    const std::string text = formulas.definitions() + chain.str();
    CAPTURE(text);
    for (const std::size_t node_limit : {20, 100'000}) {
      REQUIRE(truth_table(stream_text(formula_solver(text, {.node_limit = node_limit})), 8) ==
              last);
    }
  }
}

TEST_CASE("sums of products match their truth tables, whole and in slices") {
  for (unsigned seed = 0; seed < 65; ++seed) {
    RandomFormulas formulas(seed, 8);
    RandomFormulas::Sample sum = formulas.conjunction(3, 0);
    for (unsigned more = 0; more <= seed; ++more) {
      const auto product = formulas.conjunction(1 + seed / 8, 0);
      sum.text += " | " + product.text;
      for (unsigned i = 0; i < 256; ++i) sum.table[i] = sum.table[i] || product.table[i];
    }
    CAPTURE(sum.text);
    REQUIRE(truth_table(stream_text(formula_solver(sum.text), seed % 2 * seed), 8) == sum.table);
    Solver first = formula_solver(sum.text, {.for_slices = true});
    Solver second = first;
    first.keep_slice(1, 2);
    second.keep_slice(2, 2);
    sbdd::Manager manager(8);
    const sbdd::Bdd both =
        function_of(manager, stream_text(first)) ^ function_of(manager, stream_text(second));
    REQUIRE(truth_table(both, 8) == sum.table);
  }
}

TEST_CASE("a constraint over the node limit is solved in pieces") {
  unsigned with_hidden_variables = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    RandomFormulas formulas(seed, 11);
    const auto sample = formulas.make(4);
    Task task =
        plan_formula(formula::parse(formulas.definitions() + sample.text), {.node_limit = 20});
    if (std::ranges::count(task.plan.problem.levels, kHidden) > 0) ++with_hidden_variables;
    CAPTURE(seed);
    REQUIRE(truth_table(stream_text(Solver(std::move(task))), 11) == sample.table);
  }
  CHECK(with_hidden_variables >= 5);
}

TEST_CASE("a constraint over the node limit is swept, with its quantifiers") {
  for (unsigned seed = 0; seed < 24; ++seed) {
    RandomFormulas formulas(seed, 9);
    const auto sample = formulas.conjunction(2, 3);
    const Solver solver = formula_solver(formulas.definitions() + sample.text,
                                         {.method = Method::sweep, .node_limit = 20});
    CAPTURE(seed);
    REQUIRE(truth_table(stream_text(solver), 9) == sample.table);
  }
}

TEST_CASE("deeply nested formulas match their truth tables") {
  for (unsigned seed = 0; seed < 30; ++seed) {
    RandomFormulas formulas(seed, 8);
    RandomFormulas::Sample nest = formulas.make(0);
    for (unsigned depth = 0; depth < 20 + 3 * seed; ++depth) {
      const auto a = formulas.conjunction(5, 0);
      const auto b = formulas.make(0);
      const std::string forms[] = {
          '(' + nest.text + " | " + a.text + ')', "~(~" + a.text + " & " + nest.text + ')',
          '(' + nest.text + " ^ " + b.text + ')',
          "ite(" + a.text + ", " + b.text + ", ~" + nest.text + ')',
          "maj(" + b.text + ", " + nest.text + ", " + a.text + " ^ ~" + b.text + ')'};
      const unsigned form = (depth * depth + seed + depth / 3) % 5;
      nest.text = forms[form];
      for (unsigned i = 0; i < 256; ++i) {
        const bool f = nest.table[i];
        const bool values[] = {f || a.table[i], a.table[i] || !f, f != b.table[i],
                               a.table[i] ? b.table[i] : !f, a.table[i] ? b.table[i] : f};
        nest.table[i] = values[form];
      }
    }
    CAPTURE(seed);
    REQUIRE(truth_table(stream_text(formula_solver(nest.text)), 8) == nest.table);
  }
}

TEST_CASE("arithmetic binds tighter than logic, and has brackets, chains and definitions") {
  CHECK(table_of("x1 -> x2 + x3 >= 1 & x4") == table_of("x1 -> (x2 | x3) & x4"));
  CHECK(table_of("1 <= x1 + x2 + x3 + x4 < 3") == table_of("between(1, 2, x1..x4)"));
  CHECK(table_of("2*(x1 + x2) - (x3 - x4*3) > x1 + 1") == table_of("x1 + 2*x2 + ~x3 + 3*x4 >= 3"));
  CHECK(table_of("w := x1 + x2; d := w + w; d == 2; -x3 <-0") == table_of("(x1 ^ x2) & x3"));
  CHECK(table_of("!x1 != x2; x3 +\n x4 ==\n 010 - 9") == table_of("x1 <-> x2; x3 ^ x4"));
  CHECK(table_of("x1<=>x2; x3=>x4") == table_of("x1 == x2; x3 <= x4"));
}

TEST_CASE("a variable is left out only if it is bound wherever it occurs") {
  const auto names = [](const std::string& text) {
    const Solver solver = formula_solver(text);
    std::string all;
    for (const auto& [level, name] : solver.header().names) all += name;
    CHECK(solver.header().vars == solver.header().names.size());
    return all;
  };
  CHECK(names("exists(y, z: a & y | z ^ b)") == "ab");
  CHECK(names("exists(y: a & y) & b & (y | ~y)") == "yab");
  CHECK(names("g := a & y; h := g | b; forall(y: h)") == "ab");
  CHECK(names("g := a & y; exists(y: g) | g") == "ay");
  CHECK(names("g := a & y; exists(y: y)") == "ay");
  CHECK(names("vars y; exists(y, x9: a & y & x9)") == "ya");
  CHECK(names("exists(y1..y99: xor(a, y1..y99)) | y70") == "y70a");
  CHECK(names("exists & forall") == "existsforall");
}

TEST_CASE("operators bind as documented") {
  CHECK(table_of("~x1 & x2 ^ x3 | x4") == table_of("(((~x1) & x2) ^ x3) | x4"));
  CHECK(table_of("x1 | x2 ^ x3 & x4") == table_of("x1 | (x2 ^ (x3 & x4))"));
  CHECK(table_of("x1 | x2 -> x3 <-> x4") == table_of("((x1 | x2) -> x3) <-> x4"));
  CHECK(table_of("x1 -> x2 -> x3") == table_of("x1 -> (x2 -> x3)"));
  CHECK(table_of("x1 -> x2 -> x3") != table_of("(x1 -> x2) -> x3"));
  CHECK(table_of("x1 <-> x2 <-> x3") == table_of("(x1 <-> x2) <-> x3"));
  CHECK(table_of("xor(x3..x1) && OR(X1, x4, FALSE)") == table_of("x1 ^ x2 ^ x3; x1 | x4"));
  CHECK(table_of("x1 |  # more\n\n x2\r\nor(x3,\n x4\n)") == table_of("(x1 | x2) & (x3 | x4)"));
}

TEST_CASE("names take the free levels as they appear") {
  const Header header =
      formula_solver("vars q[1]..q[0] p08..p10\n \"1 GAT\" & x2 | café.b").header();
  CHECK(header.vars == 8);
  CHECK(header.names == std::map<Level, std::string>{{1, "q[1]"},
                                                     {3, "q[0]"},
                                                     {4, "p08"},
                                                     {5, "p09"},
                                                     {6, "p10"},
                                                     {7, "1 GAT"},
                                                     {8, "café.b"}});
  CHECK(header.levels == std::vector<Level>{2, 7, 8});
}

TEST_CASE("a formula error gives its line and column") {
  const std::pair<std::string, std::string> cases[] = {
      {"", "formula:1:1: expected a formula"},
      {"a & & b", "formula:1:5: expected a variable"},
      {"a\né b", "formula:2:3: expected an operator"},
      {"a &", "formula:1:4: expected a variable"},
      {"a & (b | c", "formula:1:5: this '(' is never closed"},
      {"a)", "formula:1:2: expected an operator"},
      {"a + b", "formula:1:3: a sum needs a comparison"},
      {"a = b", "formula:1:3: unexpected character '='; write =="},
      {"a * b", "formula:1:3: a sum needs a comparison"},
      {"1.5.2*a > 1", "formula:1:1: '1.5.2' is not a number"},
      {"atmost(1.5, a)", "formula:1:8: expected a whole number"},
      {"abs(a, b) > 0", "formula:1:1: abs takes one"},
      {"~(a + b) > 0", "formula:1:5: a sum needs"},
      {"g := a\ng := b", "formula:2:1: 'g' is already defined, on line 1"},
      {"g := g | a", "formula:1:1: 'g' is a variable"},
      {"x1 := a", "formula:1:1: 'x1' is a variable"},
      {"g := a; exists(g: g)", "formula:1:16: 'g' is already defined"},
      {"exists(a & b)", "formula:1:10: expected ',' or ':'"},
      {"k := " + std::string(60'000, '9') + "\nk*k*a > 0", "formula:2:2: a product is longer"},
      {"a∧b", "formula:1:2: unexpected character"},
      {"a & 2", "formula:1:5: expected a variable"},
      {"a & 2b", "formula:1:5: '2b' is not a number"},
      {"a | \"b", "formula:1:5: this quote is never closed"},
      {"a | x0", "formula:1:5: 'x0' is not a level"},
      {"x99999999999999999999999", "formula:1:1: 'x99999999999999999999999' is not a level"},
      {"nope(a)", "formula:1:1: unknown function"},
      {"ite(a, b)", "formula:1:1: ite takes three"},
      {"maj(a, b)", "formula:1:1: maj takes an odd"},
      {"atmost(a, b)", "formula:1:8: expected a whole number"},
      {"x1..x3", "formula:1:3: a range must be a whole argument"},
      {"or(a1..b3)", "formula:1:4: the ends of a range"},
      {"or(a1..a99999999999)", "formula:1:4: a range holds at most"},
      {std::string(5000, 'a'), "formula:1:1: longer than the limit"},
      {std::string(200'000, '('), "formula:1:100001: brackets nest deeper"},
  };
  for (const auto& [text, message] : cases) {
    CHECK(error_of(text).substr(0, message.size()) == message);
  }
}

}  // namespace
}  // namespace bddstream::solve::test
