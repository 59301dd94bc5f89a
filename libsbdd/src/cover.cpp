#include <algorithm>
#include <unordered_map>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/scoped_value.hpp"
#include "bddstream/sbdd/ternary.hpp"
#include "bddstream/stop.hpp"
#include "core.hpp"

namespace bddstream::sbdd {
namespace {

/// A set of cubes, split by one variable. Parts are shared, so it can be far smaller than its list.
struct Cover {
  Bdd function;
  Var var = 0;
  const Cover* negative = nullptr;
  const Cover* positive = nullptr;
  const Cover* without = nullptr;
};

class CoverBuilder {
 public:
  explicit CoverBuilder(const Manager& manager)
      : manager_(manager), nothing_{manager.constant(false)}, everything_{manager.constant(true)} {}

  /// Covers with a literal of the top variable only what cannot be covered without one.
  const Cover& build(const Bdd& lower, const Bdd& upper) {
    if (lower.is_false()) return nothing_;
    if (upper.is_true()) return everything_;
    const std::uint64_t key = std::uint64_t{lower.id()} << 32 | upper.id();
    if (const auto known = solved_.find(key); known != solved_.end()) return known->second.cover;
    check_stack();
    const Level top = std::min(lower.level(), upper.level());
    const auto [lower0, lower1] = cofactors(lower, top);
    const auto [upper0, upper1] = cofactors(upper, top);
    const Cover& negative = build(lower0 - upper1, upper0);
    const Cover& positive = build(lower1 - upper0, upper1);
    const Cover& without =
        build((lower0 - negative.function) | (lower1 - positive.function), upper0 & upper1);
    const Var var = manager_.var_at(top);
    Bdd function = manager_.node(var, negative.function | without.function,
                                 positive.function | without.function);
    const Cover cover{std::move(function), var, &negative, &positive, &without};
    return solved_.emplace(key, Solved{lower, upper, cover}).first->second.cover;
  }

 private:
  struct Solved {
    Bdd lower;  // The bounds are held so that their IDs stay theirs.
    Bdd upper;
    Cover cover;
  };

  static std::pair<Bdd, Bdd> cofactors(const Bdd& f, Level top) {
    return f.level() == top ? std::pair(f.low(), f.high()) : std::pair(f, f);
  }

  Manager manager_;
  Cover nothing_;
  Cover everything_;
  std::unordered_map<std::uint64_t, Solved> solved_;
};

void list_cubes(const Cover& cover, std::vector<Literal>& cube, const CubeSink& sink) {
  if (cover.function.is_false()) return;
  throw_if_stop_requested();
  if (cover.without == nullptr) return sink(cube);
  cube.push_back({cover.var, false});
  list_cubes(*cover.negative, cube, sink);
  cube.back().value = true;
  list_cubes(*cover.positive, cube, sink);
  cube.pop_back();
  list_cubes(*cover.without, cube, sink);
}

}  // namespace

Bdd irredundant_cover(const Ternary& f, const CubeSink& sink) {
  Core& core = Core::of(f.lower());
  const Phase phase("finding a cover");
  // The recursion relies on the order.
  const bddstream::detail::ScopedValue pause(core.options().auto_sift, false);
  CoverBuilder builder(f.lower().manager());
  std::vector<Literal> cube;
  cube.reserve(core.order().size());
  Bdd function;
  core.recurse([&] {
    const Cover& cover = builder.build(f.lower(), f.upper());
    list_cubes(cover, cube, sink);
    function = cover.function;
  });
  return function;
}

}  // namespace bddstream::sbdd
