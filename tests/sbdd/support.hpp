#pragma once

#include <bitset>
#include <ostream>
#include <random>
#include <string>
#include <vector>

#include "bddstream/memory.hpp"
#include "bddstream/sbdd/manager.hpp"

namespace bddstream::sbdd::test {

inline constexpr Var kVars = 7;
inline constexpr std::size_t kRows = 1U << kVars;

/// A truth table. Bit v of a row's number is the value of variable v.
using Table = std::bitset<kRows>;

/// Every kind of edge, with and without truth-table leaves.
std::vector<Options> all_kinds();
std::string name_of(const Options& options);

Table variable_table(Var var);
/// Sparse, dense or even, and often independent of some variables.
Table random_table(std::mt19937& random);
Table restricted(const Table& table, Var var, bool value);

std::vector<bool> row_values(std::size_t row);
Table table_of(const Bdd& f);
Bdd from_table(const Manager& manager, const Table& table);

std::vector<Var> first_vars(std::size_t count);
std::vector<Var> random_order(std::size_t count, std::mt19937& random);

/// x0·xn + x1·x(n+1) + ...: 2n nodes with each pair together, and about 2^(n+1) in the first order.
Bdd distant_pairs(const Manager& manager, Var n);

/// The product of two n-bit numbers, whose bits alternate in the variables.
std::vector<Bdd> product_bits(const Manager& manager, Var n);

/// Leaves `bytes` of the process's budget free while it lasts.
class TightBudget {
 public:
  explicit TightBudget(std::size_t bytes) { budget::set_limit(budget::used() + bytes); }
  TightBudget(const TightBudget&) = delete;
  TightBudget& operator=(const TightBudget&) = delete;
  ~TightBudget() { budget::set_limit(budget::kUnlimited); }
};

}  // namespace bddstream::sbdd::test
