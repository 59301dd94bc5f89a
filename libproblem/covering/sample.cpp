#include "libproblem/covering/sample.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "bddstream/detail/hash.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/covering/tuning.hpp"

namespace bddstream::covering {
namespace {

constexpr std::size_t kNoRow = SIZE_MAX;

/// The places that are not used come last, as they are the greatest.
Tuple sorted(Tuple tuple) {
  for (const int i : {0, 1, 0}) {
    const Lit least = std::min(tuple[i], tuple[i + 1]);
    tuple[i + 1] = std::max(tuple[i], tuple[i + 1]);
    tuple[i] = least;
  }
  return tuple;
}

}  // namespace

std::size_t Sample::Weights::place_of(const Tuple& tuple) const {
  for (std::size_t place = detail::hash_words(tuple[0], tuple[1], tuple[2]) >> 32;; ++place) {
    place &= slots_.size() - 1;
    const Tuple& held = slots_[place].tuple;
    if (held[0] == kNoLit || (held[0] == tuple[0] && held[1] == tuple[1] && held[2] == tuple[2]))
      return place;
  }
}

std::uint32_t Sample::Weights::of(const Tuple& tuple) const {
  return slots_[place_of(tuple)].weight;
}

void Sample::Weights::set(const Tuple& tuple, std::uint32_t weight) {
  Missing& slot = slots_[place_of(tuple)];
  if (slot.weight == weight) return;
  used_ += slot.tuple == kEmptyTuple ? 1 : 0;
  slot = {tuple, weight};
  if (2 * used_ <= slots_.size()) return;
  const auto old = std::exchange(slots_, std::vector<Missing>(2 * slots_.size(), {kEmptyTuple, 1}));
  for (const Missing& entry : old) {
    if (entry.tuple != kEmptyTuple) slots_[place_of(entry.tuple)] = entry;
  }
}

/// Takes the tuples of `literals` that have one of the `leading` first, and that one row has at
/// most. `visit` gets each with that row, or with kNoRow.
template <class Visit>
void Sample::for_each_rare_tuple(std::span<const Lit> literals, std::size_t leading, Visit visit) {
  Bits rows(words_, ~Word{0});
  if (strength_ == 1)
    return for_each_rare_ending(kEmptyTuple, rows, literals.first(leading), visit);
  for (std::size_t i = 0; i < leading; ++i) {
    throw_if_stop_requested();
    const std::span<const Word> first = column(literals[i]);
    if (strength_ == 2) {
      for_each_rare_ending({literals[i], kNoLit, kNoLit}, first, literals.subspan(i + 1), visit);
    }
    for (std::size_t j = i + 1; strength_ == 3 && j < literals.size(); ++j) {
      std::ranges::transform(first, column(literals[j]), rows.begin(), std::bit_and());
      for_each_rare_ending({literals[i], literals[j], kNoLit}, rows, literals.subspan(j + 1),
                           visit);
    }
  }
}

template <class Visit>
void Sample::for_each_rare_ending(Tuple tuple, std::span<const Word> rows,
                                  std::span<const Lit> endings, Visit& visit) {
  std::uint64_t steps = 0;
  for (const Lit lit : endings) {
    const Word* ending = &columns_[lit * words_];
    std::size_t owner = kNoRow;
    std::size_t w = 0;
    for (; w < rows.size(); ++w) {
      const Word common = rows[w] & ending[w];
      if (common == 0) continue;
      if (owner != kNoRow || (common & (common - 1)) != 0) break;
      owner = w * kWordBits + std::countr_zero(common);
    }
    steps += w + tuning::kStepsPerTuple;
    if (w < rows.size()) continue;
    steps += tuning::kStepsPerWeight;
    tuple[strength_ - 1] = lit;
    visit(sorted(tuple), owner);
  }
  steps_ += steps;
}

Sample::Sample(std::vector<Bits> rows, Var variables, unsigned strength)
    : rows_(std::move(rows)),
      strength_(strength),
      words_(words_for(rows_.size())),
      columns_(2 * words_ * variables),
      losses_(rows_.size(), std::vector<std::int64_t>(variables)),
      literals_(2 * std::size_t{variables}) {
  for (std::size_t row = 0; row < rows_.size(); ++row) set_columns(row, true);
  std::iota(literals_.begin(), literals_.end(), 0);
  for_each_rare_tuple(literals_, literals_.size(), [&](const Tuple& tuple, std::size_t owner) {
    if (owner != kNoRow) add_loss(owner, tuple, 1);
  });
}

void Sample::set_columns(std::size_t row, bool present) {
  for (std::size_t w = 0; w < rows_[row].size(); ++w) {
    for_each_member(rows_[row][w], w,
                    [&](Lit lit) { present ? insert(column(lit), row) : erase(column(lit), row); });
  }
  steps_ += losses_[row].size();
}

void Sample::add_loss(std::size_t row, const Tuple& tuple, std::int64_t weight) {
  for (const Lit lit : std::span(tuple).first(strength_)) losses_[row][lit / 2] += weight;
}

/// Books the row's tuples that `other` lacks as gained, or with a sign of -1 as lost. The row is
/// not in the columns meanwhile.
void Sample::account(std::size_t row, std::span<const Word> other, int sign) {
  literals_.clear();
  const auto list = [&](Word flip) {
    for (std::size_t w = 0; w < other.size(); ++w) {
      for_each_member(rows_[row][w] & (other[w] ^ flip), w,
                      [&](Lit lit) { literals_.push_back(lit); });
    }
    return literals_.size();
  };
  const std::size_t changed = list(~Word{0});
  list(0);
  for_each_rare_tuple(literals_, changed, [&](const Tuple& tuple, std::size_t owner) {
    const std::uint32_t weight = weights_.of(tuple);
    if (owner != kNoRow) return add_loss(owner, tuple, -sign * std::int64_t{weight});
    add_loss(row, tuple, sign * std::int64_t{weight});
    if (sign < 0) missing_.push_back({tuple, weight});
  });
}

void Sample::raise_weights() {
  for (Missing& entry : missing_) ++entry.weight;
  steps_ += missing_.size();
}

void Sample::replace(std::size_t row, std::span<const Word> solution) {
  std::erase_if(missing_, [&](const Missing& entry) {
    if (!has_all(solution, entry.tuple)) return false;
    weights_.set(entry.tuple, entry.weight);
    return true;
  });
  set_columns(row, false);
  account(row, solution, -1);
  const Bits old = std::exchange(rows_[row], Bits(solution.begin(), solution.end()));
  account(row, old, 1);
  set_columns(row, true);
}

void Sample::remove(std::size_t row) {
  set_columns(row, false);
  account(row, Bits(rows_[row].size()), -1);
  if (const std::size_t last = rows_.size() - 1; row != last) {
    set_columns(last, false);
    std::swap(rows_[row], rows_[last]);
    std::swap(losses_[row], losses_[last]);
    set_columns(row, true);
  }
  rows_.pop_back();
  losses_.pop_back();
}

}  // namespace bddstream::covering
