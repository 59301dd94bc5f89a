#include "libsweep/kinds/reorder.hpp"

#include <algorithm>
#include <numeric>

#include "libsweep/engine/evaluate.hpp"
#include "libsweep/engine/product.hpp"
#include "libsweep/engine/sweep.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "libsweep/kinds/complemented.hpp"

namespace bddstream::sweep {

namespace {

/// A request is the pair of cofactors by the variable that is on its way down. Two that differ must
/// stop on that variable's new level, which chooses between them. Every request but those on its
/// old level becomes a node of the result, so no work is wasted.
template <class Word>
struct SinkRule {
  using Key = std::array<Word, 2>;

  void enter(std::span<const Level> levels, LevelIndex index) {
    const Level level = levels[index];
    const auto move = std::ranges::lower_bound(moves, level, {}, &Move::to);
    const bool is_within = move != moves.end() && move->from <= level;
    is_choice = is_within && move->to == level;
    stop =
        is_within ? std::ranges::lower_bound(levels, move->to, std::greater()) - levels.begin() : 0;
    if (is_abandoned != nullptr && *is_abandoned) kept = 0;
  }

  [[gnu::always_inline]] Word normalise(Key& key) const {
    const Word flag = key[0] & 1;
    key = {(key[0] ^ flag) & kept, (key[1] ^ flag) & kept};
    return flag;
  }

  [[nodiscard]] LevelIndex least_level(const Key& key) const { return key[0] != key[1] ? stop : 0; }

  std::span<const Move> moves;
  const bool* is_abandoned = nullptr;  ///< From then on, all children are terminals.
  bool is_choice = false;
  LevelIndex stop = 0;
  Word kept = ~Word{0};
};

/// The expansion for some moves. It refers to this object.
struct Sinking {
  Sinking(const Diagram& f, std::span<const Move> all)
      : moves(all), halves{Operand{f}, Operand{f}} {
    assert(std::ranges::adjacent_find(moves, [](Move a, Move b) { return a.to >= b.from; }) ==
           moves.end());
    for (const Move& move : moves) {
      assert(move.from < move.to && !std::ranges::binary_search(f.levels, move.to, std::greater()));
      halves[0].fixed[move.from] = false;
      halves[1].fixed[move.from] = true;
    }
  }

  template <class Word>
  Product<Complemented<Word>, SinkRule<Word>> expansion(const bool* is_abandoned = nullptr) const {
    std::vector<Level> ends(moves.size());
    std::ranges::transform(moves, ends.rbegin(), &Move::to);
    return {{moves, is_abandoned}, halves, std::move(ends)};
  }

  std::span<const Move> moves;
  std::array<Operand, 2> halves;
};

/// What a variable meets as it sinks from level 1 to the bottom.
struct Profile {
  std::uint64_t most_nodes;
  /// By partition and level: the nodes that the level has while the variable is below it, and how
  /// many more nodes the variable has just below that level than just above.
  std::vector<std::vector<std::array<std::int64_t, 2>>> counts = {};
  std::uint64_t nodes = 0;
  bool is_abandoned = false;
};

/// Gives each request the highest level that sends it. A pair that differs is a node of the
/// variable wherever that stands between the sender's level and the pair's own.
template <class Word>
struct HighestSender {
  using Digit = Level;
  static constexpr bool kSumsTerminalZero = false;

  static FixedWidth<1> digits(Level /*level*/) { return {}; }
  static void start(const Branch<Unweighted>& /*branch*/, Level* out) { *out = 0; }
  static void send(const Level* /*value*/, const Branch<Unweighted>& branch, Level* out) {
    *out = branch.from;
  }
  static void clear(Level* out, Level /*level*/) { *out = kConstantLevel; }
  static void add(Level* sum, const Level* value, Level /*level*/) {
    *sum = std::min(*sum, *value);
  }

  void enter(Level level, unsigned partitions) {
    if (profile.counts.empty()) profile.counts.assign(partitions, {bottom + 1, {0, 0}});
    if (last > 1) {
      for (const auto& counts : profile.counts) profile.nodes += counts[last][0];
    }
    last = level;
    profile.is_abandoned = profile.nodes >= profile.most_nodes;
  }

  void observe(const char* bytes, const Level* senders, std::size_t count, Level level,
               unsigned partition) const {
    const auto* const keys = reinterpret_cast<const std::array<Word, 2>*>(bytes);
    auto& counts = profile.counts[partition];
    std::int64_t differing = 0;
    for (std::size_t at = 0; at < count; ++at) {
      const int differs = keys[at][0] != keys[at][1] ? 1 : 0;
      counts[senders[at]][1] += differs;
      differing += differs;
    }
    counts[level][0] += count;
    counts[level][1] -= differing;
  }

  Profile& profile;
  Level bottom;
  Level last = 0;
};

/// `f` uses all levels from 1 on. Entry k is its size with the top variable below k others, or some
/// number of at least `most_nodes` if the size is that large.
std::vector<std::uint64_t> sizes_on_the_way_down(const Diagram& f, std::uint64_t most_nodes) {
  const Level levels = f.support().size();
  const Move move{1, levels + 1};
  const Sinking sinking(f, {&move, 1});
  Profile profile{most_nodes};
  const auto measure = [&]<class Word>(Word) {
    TopDownEvaluation(f.store(), sinking.expansion<Word>(&profile.is_abandoned),
                      HighestSender<Word>{profile, move.to})
        .run();
  };
  f.file->needs_wide_edges() ? measure(Wide{}) : measure(Narrow{});

  std::vector<std::uint64_t> sizes{f.size()};
  for (Level level = 2; level <= levels; ++level) {
    std::uint64_t size = sizes.back() - f.file->width(levels + 1 - level);
    for (const auto& counts : profile.counts) size += counts[level][0] + counts[level][1];
    sizes.push_back(size);
  }
  return sizes;
}

/// The new level of a variable, when the one on `move.from` goes to `move.to`.
Level level_after(Move move, Level level) {
  if (level == move.from) return move.to;
  const Level closed_up = level - (level > move.from ? 1 : 0);
  return closed_up + (closed_up >= move.to ? 1 : 0);
}

/// A diagram with one variable lifted to the top, and its levels numbered from 1.
struct Lifted {
  Lifted(const Diagram& f, Level level) : old_levels(f.support().begin(), f.support().end()) {
    const auto own = std::ranges::find(old_levels, level);
    const Move move{static_cast<Level>(old_levels.end() - own), 1};
    std::vector<Level> targets;
    for (Level rank = old_levels.size(); rank > 0; --rank)
      targets.push_back(level_after(move, rank));
    diagram = move_levels(f, targets);
    std::rotate(own, own + 1, old_levels.end());
  }

  /// Adds its size for each new level of the variable.
  void add_sizes(std::span<std::uint64_t> totals, std::uint64_t most_nodes) const {
    const std::vector<std::uint64_t> sizes = sizes_on_the_way_down(diagram, most_nodes);
    const Level level = old_levels.back();
    std::size_t passed = 0;
    for (Level to = 1; to < totals.size(); ++to) {
      while (passed + 1 < sizes.size() &&
             level_after({level, to}, old_levels[sizes.size() - 2 - passed]) < to) {
        ++passed;
      }
      totals[to] += sizes[passed];
    }
  }

  std::vector<Level> old_levels;  ///< From the bottom up.
  Diagram diagram;
};

}  // namespace

Diagram sink_variables(const Diagram& f, std::span<const Move> moves) {
  const Sinking sinking(f, moves);
  return sweep_at_any_width(f.file->needs_wide_edges(), [&]<class Word>(Word) {
    return try_sweep(f.store(), Complemented<Word>(), sinking.expansion<Word>());
  });
}

Level sift_variable(std::span<Diagram> diagrams, Level level, Level levels,
                    const std::function<bool(Level)>& is_allowed) {
  std::vector<std::optional<Lifted>> lifted(diagrams.size());
  std::uint64_t size = 0;
  for (std::size_t at = 0; at < diagrams.size(); ++at) {
    if (!std::ranges::binary_search(diagrams[at].levels, level, std::greater())) continue;
    lifted[at].emplace(diagrams[at], level);
    size += diagrams[at].size();
  }
  std::vector<std::uint64_t> totals(levels + 1);
  for (const auto& one : lifted) {
    if (one) one->add_sizes(totals, size);
  }
  assert(totals[level] == size);
  Move best{level, level};
  for (Level to = 1; to <= levels; ++to) {
    if (totals[to] < totals[best.to] && is_allowed(to)) best.to = to;
  }
  if (best.to == level) return level;

  std::vector<Diagram> moved;
  for (std::size_t at = 0; at < diagrams.size(); ++at) {
    std::vector<Level> targets;
    for (const Level old : lifted[at] ? lifted[at]->old_levels : diagrams[at].support()) {
      targets.push_back(level_after(best, old));
    }
    moved.push_back(move_levels(lifted[at] ? lifted[at]->diagram : diagrams[at], targets));
    size += moved.back().size() - diagrams[at].size();
  }
  assert(size == totals[best.to]);
  std::ranges::move(moved, diagrams.begin());
  return best.to;
}

}  // namespace bddstream::sweep
