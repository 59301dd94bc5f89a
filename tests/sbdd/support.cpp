#include "support.hpp"

#include <algorithm>
#include <numeric>

#include "bddstream/sbdd/multi_valued.hpp"

namespace bddstream::sbdd::test {
namespace {

Bdd from_rows(const Manager& manager, const Table& table, Var var, std::size_t row) {
  if (var == kVars) return manager.constant(table[row]);
  return manager.node(var, from_rows(manager, table, var + 1, row),
                      from_rows(manager, table, var + 1, row | 1U << var));
}

}  // namespace

std::vector<Options> all_kinds() {
  std::vector<Options> kinds;
  for (const Edges edges : {Edges::none, Edges::negate, Edges::invert, Edges::shift}) {
    for (const bool leaves : {false, true}) {
      kinds.push_back({.edges = edges, .truth_table_leaves = leaves});
    }
  }
  return kinds;
}

std::string name_of(const Options& options) {
  return "edges " + std::to_string(static_cast<int>(options.edges)) +
         (options.truth_table_leaves ? " with leaves" : "");
}

Table variable_table(Var var) {
  Table table;
  for (std::size_t row = 0; row < kRows; ++row) table[row] = (row >> var & 1) != 0;
  return table;
}

Table random_table(std::mt19937& random) {
  const unsigned ones_in_16 = 1 + random() % 15;
  Table table;
  for (std::size_t row = 0; row < kRows; ++row) table[row] = random() % 16 < ones_in_16;
  for (unsigned dropped = random() % kVars; dropped > 0; --dropped) {
    table = restricted(table, random() % kVars, false);
  }
  return table;
}

Table restricted(const Table& table, Var var, bool value) {
  Table result;
  for (std::size_t row = 0; row < kRows; ++row) {
    result[row] = table[value ? row | 1U << var : row & ~(1U << var)];
  }
  return result;
}

std::vector<bool> row_values(std::size_t row) {
  std::vector<bool> values(kVars);
  for (Var var = 0; var < kVars; ++var) values[var] = (row >> var & 1) != 0;
  return values;
}

Table table_of(const Bdd& f) {
  Table table;
  for (std::size_t row = 0; row < kRows; ++row) table[row] = evaluate(f, row_values(row));
  return table;
}

Bdd from_table(const Manager& manager, const Table& table) {
  return from_rows(manager, table, 0, 0);
}

std::vector<Var> first_vars(std::size_t count) {
  std::vector<Var> vars(count);
  std::iota(vars.begin(), vars.end(), 0);
  return vars;
}

std::vector<Var> random_order(std::size_t count, std::mt19937& random) {
  std::vector<Var> order = first_vars(count);
  std::shuffle(order.begin(), order.end(), random);
  return order;
}

Bdd distant_pairs(const Manager& manager, Var n) {
  Bdd sum = manager.constant(false);
  for (Var var = 0; var < n; ++var) sum |= manager.variable(var) & manager.variable(var + n);
  return sum;
}

std::vector<Bdd> product_bits(const Manager& manager, Var n) {
  MultiValued sum = MultiValued::constant(manager, 0);
  for (Var row = 0; row < n; ++row) {
    std::vector<Bdd> term(row, manager.constant(false));
    for (Var place = 0; place < n; ++place) {
      term.push_back(manager.variable(2 * place) & manager.variable(2 * row + 1));
    }
    sum = sum + MultiValued(manager, term);
  }
  return sum.bits();
}

}  // namespace bddstream::sbdd::test
