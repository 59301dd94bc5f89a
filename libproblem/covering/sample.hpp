#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libproblem/covering/literals.hpp"

namespace bddstream::covering {

/// Rows that can be changed, with what a local search needs to know of them: the tuples that they
/// covered at first and no longer do, and what the change of any one value would uncover.
///
/// No count is kept for each tuple. The rows that have it are the AND of its literals' columns.
class Sample {
 public:
  struct Missing {
    Tuple tuple;
    std::uint32_t weight;
  };

  Sample(std::vector<Bits> rows, Var variables, unsigned strength);

  [[nodiscard]] const std::vector<Bits>& rows() const { return rows_; }
  [[nodiscard]] std::span<const Missing> missing() const { return missing_; }

  /// For each variable, the weight of the tuples with it that only this row covers.
  [[nodiscard]] std::span<const std::int64_t> losses(std::size_t row) const { return losses_[row]; }

  /// A tuple's weight starts at 1, and this adds 1 for each that is missing.
  void raise_weights();

  void replace(std::size_t row, std::span<const Word> solution);

  /// The last row takes its place.
  void remove(std::size_t row);

  /// The work so far, in words read.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  /// The weights other than 1, hashed with linear probing. With std::unordered_map, a cover of
  /// triples takes a third longer.
  class Weights {
   public:
    [[nodiscard]] std::uint32_t of(const Tuple& tuple) const;
    void set(const Tuple& tuple, std::uint32_t weight);

   private:
    [[nodiscard]] std::size_t place_of(const Tuple& tuple) const;

    std::vector<Missing> slots_{1024, {kEmptyTuple, 1}};
    std::size_t used_ = 0;
  };

  template <class Visit>
  void for_each_rare_tuple(std::span<const Lit> literals, std::size_t leading, Visit visit);
  template <class Visit>
  void for_each_rare_ending(Tuple tuple, std::span<const Word> rows, std::span<const Lit> endings,
                            Visit& visit);
  [[nodiscard]] std::span<Word> column(Lit lit) { return {&columns_[lit * words_], words_}; }
  void set_columns(std::size_t row, bool present);
  void account(std::size_t row, std::span<const Word> other, int sign);
  void add_loss(std::size_t row, const Tuple& tuple, std::int64_t weight);

  std::vector<Bits> rows_;
  unsigned strength_;
  std::size_t words_;  // Of a column.
  Bits columns_;       // For each literal, the rows that have it.
  std::vector<std::vector<std::int64_t>> losses_;
  std::vector<Missing> missing_;
  Weights weights_;
  std::vector<Lit> literals_;
  std::uint64_t steps_ = 0;
};

}  // namespace bddstream::covering
