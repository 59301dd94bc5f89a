// A small instance of each concept of the engine, against brute force.

#include <doctest/doctest.h>

#include <bit>
#include <random>
#include <set>

#include "libsweep/engine/evaluate.hpp"
#include "libsweep/engine/keyed_product.hpp"
#include "libsweep/engine/product.hpp"
#include "libsweep/engine/search.hpp"
#include "libsweep/engine/sweep.hpp"
#include "libsweep/kinds/complemented.hpp"
#include "libsweep/kinds/edge_valued.hpp"
#include "libsweep/kinds/zero_suppressed.hpp"
#include "tests/sweep/stores.hpp"

namespace bddstream::sweep {
namespace {

using Int = EdgeValued::Weight;
using Zdd = ZeroSuppressed<Wide>;

/// Accepts the subsets whose items add up to a multiple of 101. The sum is kept in the last word of
/// a state whose width varies with the level. In an assignment, bit l - 1 is level l.
struct SubsetSum {
  using Weight = Unweighted;

  std::vector<std::uint64_t> items;
  std::size_t padding;

  SubsetSum(unsigned count, std::mt19937& random) : padding(random() % 12) {
    while (items.size() < count) items.push_back(random() % 101);
  }

  [[nodiscard]] Level variables() const { return items.size(); }
  [[nodiscard]] std::size_t words(Level level) const { return 1 + level % 3 + padding; }
  Transition<> root(std::uint64_t* next) const { return go(1, 0, next); }
  Transition<> child(const std::uint64_t* state, Level level, bool is_high,
                     std::uint64_t* next) const {
    return go(level + 1, state[words(level) - 1] + (is_high ? items[level - 1] : 0), next);
  }

  Transition<> go(Level level, std::uint64_t sum, std::uint64_t* next) const {
    if (level > variables()) return Transition<>::terminal(sum % 101 == 0);
    *std::fill_n(next, words(level) - 1, level) = sum % 101;
    return {level};
  }

  [[nodiscard]] bool accepts(unsigned assignment) const {
    std::uint64_t sum = 0;
    for (unsigned at = 0; at < items.size(); ++at) sum += (assignment >> at & 1) * items[at];
    return sum % 101 == 0;
  }
};

/// The square of the number of ones, times 2^100, plus a weight for each level.
struct Quadratic {
  using Weight = Int;

  std::vector<Int> weights;

  Quadratic(unsigned count, std::mt19937& random) {
    while (weights.size() < count)
      weights.push_back(Int{static_cast<int>(random() % 9) - 4} << 100);
  }

  [[nodiscard]] Level variables() const { return weights.size(); }
  static FixedWidth<1> words(Level /*level*/) { return {}; }
  static Transition<Int> root(std::uint64_t* next) {
    *next = 0;
    return {1, false, 7};
  }
  Transition<Int> child(const std::uint64_t* ones, Level level, bool is_high,
                        std::uint64_t* next) const {
    *next = *ones + (is_high ? 1 : 0);
    return {level == variables() ? kConstantLevel : level + 1, false,
            is_high ? weights[level - 1] + (Int{2 * *ones + 1} << 100) : 0};
  }

  [[nodiscard]] Int value(unsigned assignment) const {
    Int sum = 7 + (Int{std::popcount(assignment) * std::popcount(assignment)} << 100);
    for (unsigned at = 0; at < weights.size(); ++at) sum += (assignment >> at & 1) * weights[at];
    return sum;
  }
};

struct FamilyUnion {
  using Key = std::array<Wide, 2>;

  static Wide normalise(Key& key) {
    return std::max(key[0], key[1]) > 1 ? 0 : std::exchange(key[0], 0) | std::exchange(key[1], 0);
  }
};

/// Where an edge-valued function is positive. The key holds the offset so far.
struct IsPositive {
  using Weight = Unweighted;
  struct Key {
    std::array<Wide, 1> targets;
    Wide unused;
    Int offset;
  };

  EdgeValued::Edge function;

  static Request<Key, Weight> request(Wide target, Int offset) {
    return {{{target}, 0, offset}, target == 0 && offset > 0};
  }
  [[nodiscard]] Request<Key, Weight> root() const {
    return request(function.target, function.offset);
  }
  static Request<Key, Weight> child(const Key& key,
                                    const std::array<const EdgeValued::Node*, 1>& nodes,
                                    LevelIndex /*level*/, bool is_high) {
    const EdgeValued::Node& node = *nodes[0];
    if (key.offset + node.least > 0) return request(0, 1);
    if (key.offset + node.greatest <= 0) return request(0, 0);
    return request(node.children[is_high], key.offset + (is_high ? node.weight : 0));
  }
};

/// The number of paths by their number of high arcs, in values that grow from level to level.
struct PathsBySize {
  using Digit = std::uint64_t;
  static constexpr bool kSumsTerminalZero = true;

  Level variables;

  [[nodiscard]] std::size_t digits(Level level) const { return std::min(level, variables + 1); }
  void clear(Digit* out, Level level) const { std::fill_n(out, digits(level), 0); }
  void add(Digit* sum, const Digit* value, Level level) const {
    for (std::size_t at = 0; at < digits(level); ++at) sum[at] += value[at];
  }
  void start(const Branch<Unweighted>& branch, Digit* out) const {
    clear(out, branch.to);
    out[0] = 1;
  }
  void send(const Digit* value, const Branch<Unweighted>& branch, Digit* out) const {
    clear(out, branch.to);
    std::copy_n(value, digits(branch.from), out + (branch.is_high ? 1 : 0));
  }
};

bool holds(const Diagram& family, unsigned set) {
  Wide edge = family.root;
  while (edge > 1) {
    const unsigned bit = 1U << (family.level_of(edge) - 1);
    edge = family.file->children(edge)[(set & bit) != 0];
    set &= ~bit;
  }
  return edge == 1 && set == 0;
}

/// The size of the reduced ZDD: the distinct cofactors whose high half is not empty.
template <class Accepts>
std::size_t zdd_size(unsigned vars, Accepts accepts) {
  std::set<std::vector<bool>> nodes;
  for (unsigned above = 0; above < vars; ++above) {
    for (unsigned prefix = 0; prefix < 1U << above; ++prefix) {
      std::vector<bool> table;
      bool has_high = false;
      for (unsigned rest = 0; rest < 1U << (vars - above); ++rest) {
        table.push_back(accepts(rest << above | prefix));
        has_high |= rest % 2 != 0 && table.back();
      }
      if (has_high) nodes.insert(table);
    }
  }
  return nodes.size();
}

template <class Check>
void for_random_stores(Check check) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    Store store(testing::store_for(seed, 256));
    check(store, seed % 3 == 0 ? 1 + random() % 8 : 10, random);
  }
}

TEST_CASE("concepts: states of any width make a ZDD, and ZDDs have a product") {
  for_random_stores([](Store& store, unsigned vars, std::mt19937& random) {
    const SubsetSum first(vars, random);
    const SubsetSum second(vars, random);
    const Diagram f = try_sweep(store, Zdd(), Search(store, first))->diagram;
    const Diagram g = try_sweep(store, Zdd(), Search(store, second))->diagram;
    const std::array operands{Operand{f}, Operand{g}};
    const Product<Zdd, FamilyUnion> product({}, operands);
    const Diagram both = try_sweep(store, Zdd(), product)->diagram;
    const auto is_in_union = [&](unsigned set) {
      return first.accepts(set) || second.accepts(set);
    };
    std::vector<std::uint64_t> by_size(vars + 1);
    for (unsigned set = 0; set < 1U << vars; ++set) {
      REQUIRE(holds(both, set) == is_in_union(set));
      by_size[std::popcount(set)] += is_in_union(set) ? 1 : 0;
    }
    CHECK(both.size() == zdd_size(vars, is_in_union));

    TopDownEvaluation counting(store, product, PathsBySize{vars});
    counting.run();
    CHECK(counting.total(true) == by_size);
  });
}

TEST_CASE("concepts: an evaluation counts the paths of a search to both terminals") {
  for_random_stores([](Store& store, unsigned vars, std::mt19937& random) {
    const SubsetSum machine(vars, random);
    std::vector by_size(2, std::vector<std::uint64_t>(vars + 1));
    for (unsigned set = 0; set < 1U << vars; ++set) {
      ++by_size[machine.accepts(set)][std::popcount(set)];
    }
    TopDownEvaluation counting(store, Search(store, machine), PathsBySize{vars});
    counting.run();
    CHECK(counting.total(false) == by_size[0]);
    CHECK(counting.total(true) == by_size[1]);
  });
}

TEST_CASE("concepts: weights of 128 bits, and keys that hold an offset") {
  for_random_stores([](Store& store, unsigned vars, std::mt19937& random) {
    const Quadratic machine(vars, random);
    const auto [f, root] = *try_sweep(store, EdgeValued(), Search(store, machine));
    CHECK(f.size() <= vars * (vars + 1) / 2);
    const KeyedProduct<EdgeValued, IsPositive> product({root}, Operands<EdgeValued, 1>({&f}));
    const Diagram positive = try_sweep(store, Complemented<Wide>(), product)->diagram;
    Int least = machine.value(0);
    for (unsigned ones = 0; ones < 1U << vars; ++ones) {
      least = std::min(least, machine.value(ones));
      REQUIRE(positive.follow([&](Level level, Wide) { return (ones >> (level - 1) & 1) != 0; }) ==
              (machine.value(ones) > 0));
    }
    CHECK((root.offset + root.least == least));
  });
}

TEST_CASE("concepts: a weight that overflows is an error") {
  std::mt19937 random(1);
  Quadratic machine(4, random);
  machine.weights.assign(4, Int{1} << 126);
  Store store;
  CHECK_THROWS_AS(try_sweep(store, EdgeValued(), Search(store, machine)), Error);
}

}  // namespace
}  // namespace bddstream::sweep
