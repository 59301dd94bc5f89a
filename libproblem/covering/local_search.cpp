#include "libproblem/covering/local_search.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "bddstream/context.hpp"
#include "libproblem/covering/sample.hpp"
#include "libproblem/covering/tuning.hpp"

namespace bddstream::covering {
namespace {

class LocalSearch {
 public:
  LocalSearch(Space& space, unsigned strength, std::mt19937_64& random, std::vector<Bits> rows)
      : space_(space),
        random_(random),
        sample_(std::move(rows), space.variables(), strength),
        needed_(space.words()),
        moved_at_(sample_.rows().size()),
        solutions_(tuning::kCandidates, needed_) {}

  [[nodiscard]] const Sample& sample() const { return sample_; }

  /// Drops a row, and says whether the others came to cover everything within the effort.
  bool drop_row(std::uint64_t effort) {
    const std::uint64_t most_steps = effort * tuning::kStepsPerEffort;
    if (sample_.rows().size() == 1 || steps() > most_steps) return false;
    sample_.remove(least_needed_row());
    const std::uint64_t values = sample_.rows().size() * space_.variables();
    const std::uint64_t last_move = moves_ + effort * tuning::kMovesPerValue * values;
    while (!sample_.missing().empty() && moves_ < last_move && steps() <= most_steps) {
      throw_if_stop_requested();
      move();
      sample_.raise_weights();
    }
    return sample_.missing().empty();
  }

 private:
  /// A change of one row. Ties go to the row that has been left alone longest.
  struct Move {
    std::int64_t cost;
    std::uint64_t moved_at;
    std::size_t row;
    Bits* solution = nullptr;  ///< What the row becomes.
    bool is_repaired = false;  ///< Until then it may break a constraint on three variables or more.

    bool operator<(const Move& other) const {
      return std::tie(cost, moved_at, row) < std::tie(other.cost, other.moved_at, other.row);
    }
  };

  [[nodiscard]] std::uint64_t steps() const {
    return steps_ + sample_.steps() + space_.graph().steps() * tuning::kStepsPerNode;
  }

  std::size_t least_needed_row() {
    std::vector<std::int64_t> losses(sample_.rows().size());
    for (std::size_t row = 0; row < losses.size(); ++row) {
      losses[row] = std::reduce(sample_.losses(row).begin(), sample_.losses(row).end());
    }
    steps_ += losses.size() * space_.variables() / 2;
    return std::ranges::min_element(losses) - losses.begin();
  }

  /// What the row loses by taking on these literals. The sum ends early once it passes `bound`.
  std::int64_t loss(std::size_t row, const Bits& literals, std::int64_t bound = INT64_MAX) {
    const Bits& present = sample_.rows()[row];
    const std::span<const std::int64_t> losses = sample_.losses(row);
    std::int64_t sum = 0;
    for (std::size_t w = 0; w < present.size() && sum <= bound; ++w) {
      const Word changed = literals[w] & ~present[w];
      for_each_member(changed, w, [&](Lit lit) { sum += losses[lit / 2]; });
      steps_ += tuning::kStepsPerTuple * (1 + std::popcount(changed));
    }
    return sum;
  }

  std::int64_t gain(const Bits& solution) {
    std::int64_t sum = 0;
    for (const auto& [tuple, weight] : sample_.missing())
      sum += has_all(solution, tuple) ? weight : 0;
    steps_ += 2 * tuning::kStepsPerTuple * sample_.missing().size();
    return sum;
  }

  /// Keeps the rows that lose least by taking on the needed literals. The row of the last move is
  /// tabu, or each move could undo the one before.
  void find_candidates() {
    candidates_.clear();
    const std::size_t rows = sample_.rows().size();
    for (std::size_t row = 0; row < rows; ++row) {
      if (moved_at_[row] == moves_ && moves_ > 0 && rows > 1) continue;
      const bool is_full = candidates_.size() == tuning::kCandidates;
      const Move next{loss(row, needed_, is_full ? candidates_[0].cost : INT64_MAX), moved_at_[row],
                      row};
      if (is_full && candidates_[0] < next) continue;
      if (is_full) {
        std::pop_heap(candidates_.begin(), candidates_.end());
        candidates_.pop_back();
      }
      candidates_.push_back(next);
      std::push_heap(candidates_.begin(), candidates_.end());
      steps_ += tuning::kStepsPerWeight;
    }
  }

  /// Repairs the best candidate until the best is one that has been repaired.
  const Move& best_move() {
    space_.graph().assume(needed_);
    for (std::size_t repairs = 0;; ++repairs) {
      if (repairs == tuning::kMostRepairs) {
        std::erase_if(candidates_, [](const Move& move) { return !move.is_repaired; });
      }
      Move& best = *std::min_element(candidates_.begin(), candidates_.end());
      if (best.is_repaired) return best;
      space_.graph().repair(*best.solution);
      best.cost = loss(best.row, *best.solution) - gain(*best.solution);
      best.is_repaired = true;
    }
  }

  void move() {
    const Tuple tuple = sample_.missing()[random_() % sample_.missing().size()].tuple;
    std::ranges::fill(needed_, 0);
    for (const Lit lit : literals_of(tuple)) space_.add_implied(lit, needed_);
    find_candidates();
    for (auto spare = solutions_.begin(); Move & candidate : candidates_) {
      Bits& solution = *spare++;
      const Bits& row = sample_.rows()[candidate.row];
      for (std::size_t w = 0; w < row.size(); ++w) {
        solution[w] = (row[w] | needed_[w]) & ~negations(needed_[w]);
      }
      candidate.solution = &solution;
      candidate.cost -= gain(solution);
    }
    const Move& best = best_move();
    sample_.replace(best.row, *best.solution);
    moved_at_[best.row] = ++moves_;
  }

  Space& space_;
  std::mt19937_64& random_;
  Sample sample_;
  Bits needed_;  // The missing tuple of this move, and what it implies.
  std::vector<std::uint64_t> moved_at_;
  std::vector<Move> candidates_;
  std::vector<Bits> solutions_;
  std::uint64_t moves_ = 0;
  std::uint64_t steps_ = 0;
};

/// About the steps that it takes to learn which tuples each row alone covers.
std::uint64_t steps_to_start(Var variables, unsigned strength) {
  std::uint64_t tuples = 1;
  for (unsigned k = 0; k < strength; ++k) tuples = tuples * 2 * (variables - k) / (k + 1);
  return tuples * tuning::kStepsPerTuple;
}

}  // namespace

void shrink(Space& space, unsigned strength, std::uint64_t effort, std::mt19937_64& random,
            std::vector<Bits>& rows) {
  if (steps_to_start(space.variables(), strength) >= effort * tuning::kStepsPerEffort) return;
  const Phase phase("shrinking the cover",
                    [&] { return std::to_string(rows.size()) + " solutions"; });
  LocalSearch search(space, strength, random, rows);
  std::vector<Bits> spare;
  while (search.drop_row(effort)) {
    spare = search.sample().rows();
    rows.swap(spare);
  }
}

}  // namespace bddstream::covering
