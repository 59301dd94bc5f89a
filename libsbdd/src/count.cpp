// Counting solutions, as a fold in machine words or in numbers of any size.

#include <deque>
#include <optional>

#include "bddstream/context.hpp"
#include "bddstream/detail/exact.hpp"
#include "bddstream/page_array.hpp"
#include "core.hpp"
#include "edge_map.hpp"
#include "fold.hpp"
#include "walk.hpp"

namespace bddstream::sbdd {
namespace {

/// An algebra, and its memo with a slot for every node of the graph. A count over all levels is the
/// mean of the children's, which no input inverter or shifter changes.
struct ShortCounts {
  using Value = __uint128_t;
  static constexpr Level kMostLevels = 126;

  static Value of_false() { return 0; }
  [[nodiscard]] Value complement(Value count) const { return all - count; }
  static Value join(Level /*level*/, Value low, Value high) { return (low + high) / 2; }

  const Value* find(Edge f) {
    const Index node = engine.node_of(f);
    return node != 0 && counts[node] != 0 ? &counts[node] : nullptr;
  }
  void add(Edge f, Value count) { counts[engine.node_of(f)] = count; }

  const Engine& engine;
  Value all;
  PageArray<Value> counts{engine.end()};
};

/// The same at any size. A node's number is kept only until its last parent has used it, since a
/// deep graph has too many long numbers to keep them all.
class LongCounts {
 public:
  struct Count {
    mpz_class solutions;  ///< Over the levels from the node's own down.
    Level level;
    std::size_t uses_left;
  };
  struct Value {
    Count* count;  ///< Null for a constant.
    bool is_complemented;
  };

  LongCounts(const Core& core, Edge root) : levels_(core.order().size()) {
    const auto is_new = [&](Edge f) { return ++entries_[f & ~core.sign_bit()].parents == 1; };
    walk_down(core.engine(), {root}, is_new, [](const Branch&) {});
  }

  static Value of_false() { return {nullptr, false}; }
  static Value complement(Value f) { return {f.count, !f.is_complemented}; }
  Value join(Level level, Value low, Value high) {
    if (spare_.empty()) spare_.push_back(&counts_.emplace_back());
    Count& sum = *spare_.back();
    spare_.pop_back();
    sum.solutions = 0;
    sum.level = level;
    for (const Value child : {low, high}) add_solutions(child, level + 1, sum.solutions);
    return {&sum, false};
  }

  std::optional<Value> find(Edge f) {
    Count* const count = entries_.find(f)->count;
    return count != nullptr ? std::optional(Value{count, false}) : std::nullopt;
  }
  void add(Edge f, Value value) {
    Entry& entry = *entries_.find(f);
    entry.count = value.count;
    entry.count->uses_left = entry.parents;
  }

  /// Uses `f` once, to add its solutions over the levels from `from` down.
  void add_solutions(Value f, Level from, mpz_class& sum) {
    if (f.count != nullptr) {
      scratch_ = f.count->solutions << (f.count->level - from);
      f.is_complemented ? sum -= scratch_ : sum += scratch_;
      if (--f.count->uses_left == 0) spare_.push_back(f.count);
    }
    if (!f.is_complemented) return;
    scratch_ = 1;
    sum += scratch_ <<= levels_ + 1 - from;
  }

 private:
  struct Entry {
    std::size_t parents = 0;
    Count* count = nullptr;
  };

  Level levels_;
  EdgeMap<Entry> entries_;
  std::deque<Count> counts_;
  std::vector<Count*> spare_;
  mpz_class scratch_;
};

}  // namespace

mpz_class count(const Bdd& f) {
  const Phase phase("counting");
  const Core& core = Core::of(f);
  const auto fold_with = [&](auto& counts) {
    return fold(core.engine(), core.sign_bit(), core.edge(f), counts, counts);
  };
  if (core.order().size() <= ShortCounts::kMostLevels && core.engine().end() < 16 * node_count(f)) {
    ShortCounts counts{core.engine(), ShortCounts::Value{1} << core.order().size()};
    return detail::unsigned_to_mpz(fold_with(counts));
  }
  LongCounts counts(core, core.edge(f));
  mpz_class total;
  core.recurse([&] { counts.add_solutions(fold_with(counts), 1, total); });
  return total;
}

}  // namespace bddstream::sbdd
