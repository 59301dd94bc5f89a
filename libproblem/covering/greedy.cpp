#include "libproblem/covering/greedy.hpp"

#include <algorithm>

#include "bddstream/stop.hpp"
#include "libproblem/covering/tuning.hpp"

namespace bddstream::covering {
namespace {

using Line = TupleTable::Line;

class RowBuilder {
 public:
  RowBuilder(Space& space, const TupleTable& table, std::mt19937_64& random)
      : space_(space),
        table_(table),
        random_(random),
        row_(space.words()),
        scores_(2 * std::size_t{space.variables()}),
        by_second_(table.size() == 3 ? space.variables() : 0) {}

  Bits build(std::size_t most_seeds) && {
    const Bits seed = sow(most_seeds);
    if (table_.size() == 1) settle(table_.lines()[0]);
    SolutionGraph& graph = space_.graph();
    graph.assume(seed);
    SolutionGraph::Ref node = graph.root();
    std::span<const Line> rest = table_.lines();
    for (Var var = 0; var < space_.variables(); ++var) {
      throw_if_stop_requested();
      const auto end =
          std::ranges::find_if(rest, [&](auto& line) { return line.prefix[0] / 2 != var; });
      const std::span<const Line> lines(rest.begin(), end);
      rest = rest.subspan(lines.size());
      const Lit best = best_value(var, lines);
      const Lit chosen = graph.is_alive(graph.after(node, best)) ? best : best ^ 1;
      node = graph.after(node, chosen);
      choose(chosen, lines);
    }
    return std::move(row_);
  }

 private:
  /// Commits the row to uncovered tuples, at most one of each line, and returns their literals with
  /// all that follows from them.
  Bits sow(std::size_t most) {
    const std::span<const Line> lines = table_.lines();
    const std::uint64_t last_step = space_.graph().steps() + tuning::kMostNodesToSow;
    const std::size_t start = random_() % lines.size();
    for (std::size_t i = 0; i < lines.size() && most > 0 && space_.graph().steps() < last_step;
         ++i) {
      most -= try_seed(lines[(start + i) % lines.size()]) ? 1 : 0;
    }
    return row_;
  }

  bool try_seed(const Line& line) {
    const auto is_excluded = [&](Lit lit) { return chance(lit) == 0; };
    if (std::ranges::any_of(literals_of(line.prefix), is_excluded)) return false;
    std::vector<Lit> fitting;
    for (std::size_t i = 0; i < line.last.size(); ++i) {
      const std::size_t w = line.first_word + i;
      for_each_member(line.last[i] & ~negations(row_[w]), w,
                      [&](Lit lit) { fitting.push_back(lit); });
    }
    if (fitting.empty()) return false;
    Bits grown = row_;
    space_.add_implied(fitting[random_() % fitting.size()], grown);
    for (const Lit lit : literals_of(line.prefix)) space_.add_implied(lit, grown);
    if (grown == row_) return true;
    if (std::ranges::any_of(grown, [](Word word) { return (word & negations(word)) != 0; }))
      return false;
    throw_if_stop_requested();
    space_.graph().assume(grown);
    if (!space_.graph().is_alive(space_.graph().root())) return false;
    row_ = std::move(grown);
    return true;
  }

  /// The chance, in halves, that a literal ends up in the row.
  [[nodiscard]] unsigned chance(Lit lit) const {
    return has(row_, lit) ? 2 : has(row_, lit ^ 1) ? 0 : 1;
  }

  /// The expected number, in halves, of the line's last literals that end up in the row.
  [[nodiscard]] std::uint64_t expected(const Line& line) const {
    std::uint64_t halves = 0;
    for (std::size_t i = 0; i < line.last.size(); ++i) {
      const Word known = row_[line.first_word + i];
      halves +=
          std::popcount(line.last[i] & known) + std::popcount(line.last[i] & ~negations(known));
    }
    return halves;
  }

  /// `lines` are those whose prefix begins with this variable. Scores are in quarters of a tuple.
  Lit best_value(Var var, std::span<const Line> lines) {
    const Lit off = 2 * var;
    if (chance(off) != 1) return has(row_, off) ? off : off + 1;
    for (const Line& line : lines) {
      const unsigned rest = table_.size() == 3 ? chance(line.prefix[1]) : 2;
      if (rest != 0) scores_[line.prefix[0]] += rest * expected(line);
    }
    if (table_.size() == 3) {
      for (const Line* line : by_second_[var]) scores_[line->prefix[1]] += 2 * expected(*line);
    }
    if (scores_[off] == scores_[off + 1]) return off + random_() % 2;
    return scores_[off] > scores_[off + 1] ? off : off + 1;
  }

  void choose(Lit lit, std::span<const Line> lines) {
    space_.add_implied(lit, row_);
    for (const Line& line : lines) {
      if (line.prefix[0] != lit) continue;
      table_.size() == 3 ? by_second_[line.prefix[1] / 2].push_back(&line) : settle(line);
    }
    if (table_.size() < 3) return;
    for (const Line* line : by_second_[lit / 2]) {
      if (line->prefix[1] == lit) settle(*line);
    }
  }

  /// The line's prefix is in the row, so each of its last literals would cover a tuple.
  void settle(const Line& line) {
    for (std::size_t i = 0; i < line.last.size(); ++i) {
      for_each_member(line.last[i], line.first_word + i, [&](Lit lit) { scores_[lit] += 4; });
    }
  }

  Space& space_;
  const TupleTable& table_;
  std::mt19937_64& random_;
  Bits row_;  // The literals chosen so far, and those that they imply.
  std::vector<std::uint64_t> scores_;
  std::vector<std::vector<const Line*>> by_second_;  // Those whose first literal is in the row.
};

}  // namespace

Bits next_row(Space& space, const TupleTable& table, std::mt19937_64& random) {
  const Bits dense = RowBuilder(space, table, random).build(1);
  const Bits packed = RowBuilder(space, table, random).build(SIZE_MAX);
  return table.gain(dense) >= table.gain(packed) ? dense : packed;
}

}  // namespace bddstream::covering
