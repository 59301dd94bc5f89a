#include "libsweep/kinds/boolean.hpp"

#include <algorithm>
#include <array>

#include "bddstream/detail/sequences.hpp"
#include "libsweep/kinds/boolean_sweeps.hpp"
#include "libsweep/kinds/reorder.hpp"
#include "libsweep/queries/measures.hpp"

namespace bddstream::sweep {

namespace {

std::size_t count_used(const Diagram& f, std::span<const Level> levels) {
  return std::ranges::count_if(
      f.support(), [&](Level level) { return std::ranges::binary_search(levels, level); });
}

Diagram finish_quantifying(Quantified swept, std::span<const Level> levels,
                           const GoesOn& goes_on = {}) {
  for (std::size_t left = count_used(swept.diagram, levels); left > 0;) {
    swept = sweep_exists(swept.diagram, levels);
    left = count_used(swept.diagram, levels);
    if (left > 0 && goes_on && !goes_on(swept.diagram.size(), left)) break;
  }
  return swept.has_garbage ? reduce(swept.diagram) : swept.diagram;
}

/// The table of the other two operands, when this one has `value`.
std::uint8_t without_operand(std::uint8_t table, unsigned operand, unsigned value) {
  unsigned rest = 0;
  for (unsigned row = 0; row < 4; ++row) {
    const unsigned below = row & ((1U << operand) - 1);
    rest |= (table >> ((row - below) << 1 | value << operand | below) & 1) << row;
  }
  return rest;
}

Diagram substitute(const Diagram& f, Level level, const Diagram& g) {
  const std::array<Operand, 3> operands{Operand{g}, Operand{f, {{level, true}}},
                                        Operand{f, {{level, false}}}};
  return sweep_table(kIte, operands).diagram;
}

/// Renames the levels, which must keep their order.
template <class Relabel>
Diagram relabel(Diagram f, Relabel new_level) {
  for (Level& level : std::span(f.levels).subspan(1)) level = new_level(level);
  assert(std::ranges::is_sorted(f.levels, std::greater()));
  return f;
}

/// Marks a longest subsequence of `targets` that strictly descends, found by patience sorting. Of
/// several it takes one with small targets, so that the other variables move down.
std::vector<bool> longest_descent(std::span<const Level> targets) {
  std::vector<std::size_t> ends;
  std::vector<std::size_t> before(targets.size());
  for (std::size_t at = targets.size(); at-- > 0;) {
    const auto place = std::ranges::lower_bound(ends, targets[at], {},
                                                [&](std::size_t end) { return targets[end]; });
    before[at] = place == ends.begin() ? SIZE_MAX : place[-1];
    (place == ends.end() ? ends.emplace_back() : *place) = at;
  }
  std::vector<bool> marks(targets.size());
  for (std::size_t at = ends.empty() ? SIZE_MAX : ends.back(); at != SIZE_MAX; at = before[at]) {
    marks[at] = true;
  }
  return marks;
}

/// Levels with room between them. While variables are being replaced, the old ones stand in places
/// of their own, so that no replacement is taken for a variable that is still to be replaced.
class SpreadLevels {
 public:
  /// A place for level `level` itself, or with `step` for the step-th old variable after it.
  void add(Level level, std::uint32_t step = 0) { places_.emplace_back(level, step); }

  void settle() { detail::sort_unique(places_); }

  [[nodiscard]] Level spread(Level level, std::uint32_t step = 0) const {
    return std::ranges::lower_bound(places_, std::pair(level, step)) - places_.begin();
  }

  [[nodiscard]] Diagram gather(const Diagram& f) const {
    return relabel(f, [&](Level place) { return places_[place].first; });
  }

 private:
  std::vector<std::pair<Level, std::uint32_t>> places_;
};

/// The moves that take the levels of a diagram to their targets. A variable that must move waits
/// just above the nearest one below it that need not.
struct MovePlan {
  explicit MovePlan(std::span<const Level> targets) {
    const std::vector<bool> stays = longest_descent(targets);
    std::vector<std::pair<Level, std::uint32_t>> waits;
    Level below = kConstantLevel;
    for (std::uint32_t at = 0; at < targets.size(); ++at) {
      if (stays[at]) below = targets[at];
      waits.push_back(stays[at] ? std::pair(below, 0U) : std::pair(below - 1, UINT32_MAX - at));
      places.add(waits[at].first, waits[at].second);
      places.add(targets[at]);
    }
    places.settle();
    for (std::size_t at = 0; at < targets.size(); ++at) {
      levels.push_back(places.spread(waits[at].first, waits[at].second));
      if (!stays[at]) moves.push_back({levels.back(), places.spread(targets[at])});
    }
  }

  /// Takes out the moves of the next sweep, from the top down: the lowest, and if that one sinks,
  /// all that can sink beside it. `used` descends.
  std::vector<Move> take_moves(std::span<const Level> used) {
    std::vector<Move> taken;
    std::vector<Move> left;
    for (const Move move : moves) {
      const bool joins = taken.empty() || (sinks(taken[0], used) && sinks(move, used) &&
                                           move.to < taken.back().from);
      (joins ? taken : left).push_back(move);
    }
    moves = std::move(left);
    std::ranges::reverse(taken);
    return taken;
  }

  static bool sinks(Move move, std::span<const Level> used) {
    return move.from < move.to && !std::ranges::binary_search(used, move.to, std::greater());
  }

  SpreadLevels places;
  std::vector<Level> levels{kConstantLevel};  ///< Where the variables wait.
  std::vector<Move> moves;                    ///< From the bottom up.
};

}  // namespace

Diagram apply(std::uint8_t table, const Diagram& a, const Diagram& b) {
  return sweep_table(table, std::array{Operand{a}, Operand{b}}).diagram;
}

Diagram apply(std::uint8_t table, const Diagram& a, const Diagram& b, const Diagram& c) {
  // Pairs are a third smaller than triples.
  if (c.is_constant()) return apply(without_operand(table, 2, c.root), a, b);
  if (b.is_constant()) return apply(without_operand(table, 1, b.root), a, c);
  if (a.is_constant()) return apply(without_operand(table, 0, a.root), b, c);
  return sweep_table(table, std::array{Operand{a}, Operand{b}, Operand{c}}).diagram;
}

Diagram restrict(const Diagram& f, std::map<Level, bool> fixed) {
  const Diagram unused = Diagram::constant(f.store(), false);
  return sweep_table(kFirst, std::array{Operand{f, std::move(fixed)}, Operand{unused}}).diagram;
}

Diagram exists(const Diagram& f, std::span<const Level> levels, const GoesOn& goes_on) {
  return finish_quantifying({f}, levels, goes_on);
}

Diagram and_exists(const Diagram& f, const Diagram& g, std::span<const Level> levels) {
  return finish_quantifying(
      sweep_table(kFirst & kSecond, std::array{Operand{f}, Operand{g}}, levels), levels);
}

Diagram compose(const Diagram& f, const std::map<Level, Diagram>& functions) {
  const auto step_of = [&](Level level) { return functions.contains(level) ? 1 : 0; };
  SpreadLevels places;
  for (const Level level : f.support()) places.add(level, step_of(level));
  for (const auto& replacement : functions) {
    for (const Level level : replacement.second.support()) places.add(level);
  }
  places.settle();

  Diagram result = relabel(f, [&](Level level) { return places.spread(level, step_of(level)); });
  for (const Level level : f.support()) {
    if (!functions.contains(level)) continue;
    const Diagram g = relabel(functions.at(level), [&](Level own) { return places.spread(own); });
    result = substitute(result, places.spread(level, 1), g);
  }
  return places.gather(result);
}

std::size_t moves_for(std::span<const Level> targets) {
  const std::vector<bool> stays = longest_descent(targets);
  return std::count(stays.begin(), stays.end(), false);
}

Diagram move_levels(const Diagram& f, std::span<const Level> targets) {
  assert(targets.size() == f.support().size());
  MovePlan plan(targets);
  Diagram result{f.file, plan.levels, f.root};
  while (!plan.moves.empty()) {
    const std::vector<Move> moves = plan.take_moves(result.levels);
    result = MovePlan::sinks(moves[0], result.levels)
                 ? sink_variables(result, moves)
                 : substitute(result, moves[0].from, Diagram::variable(f.store(), moves[0].to));
  }
  return plan.places.gather(result);
}

Diagram move_levels(const Diagram& f, std::span<const Level> targets, const MoveVariable& move) {
  assert(targets.size() == f.support().size());
  const MovePlan plan(targets);
  Diagram result{f.file, plan.levels, f.root};
  for (const auto [from, to] : plan.moves) result = move(result, from, to);
  return plan.places.gather(result);
}

/// The XOR of two different functions can be huge, so the signatures must agree before it is tried.
bool equal(const Diagram& f, const Diagram& g) {
  if (f.file == g.file && f.levels == g.levels) return f.root == g.root;
  if (f.levels != g.levels || f.size() != g.size() || (f.root & 1) != (g.root & 1)) return false;
  const auto by_level = [](Level level) { return level; };
  return signature(f, by_level) == signature(g, by_level) &&
         apply(kFirst ^ kSecond, f, g).root == 0;
}

}  // namespace bddstream::sweep
