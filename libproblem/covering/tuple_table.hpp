#pragma once

#include <span>
#include <vector>

#include "libproblem/covering/space.hpp"

namespace bddstream::covering {

/// The possible tuples of one size that no row has covered yet, at one bit each.
class TupleTable {
 public:
  /// The tuples that begin alike, as the set of their last literals. The set begins at a later
  /// word than a row does, since it has only variables below those of the prefix.
  struct Line {
    Tuple prefix;
    std::uint32_t first_word;
    Bits last;
  };

  /// It counts in combinations of `strength` of the function's own variables.
  TupleTable(Space& space, unsigned size, unsigned strength);

  /// In ascending order of their prefixes. None is empty.
  [[nodiscard]] std::span<const Line> lines() const { return lines_; }
  [[nodiscard]] unsigned size() const { return size_; }
  [[nodiscard]] Count uncovered() const { return uncovered_; }

  /// How many combinations the row would cover for the first time.
  [[nodiscard]] Count gain(std::span<const Word> row) const;

  void cover(std::span<const Word> row);

 private:
  void add_lines(std::span<const Tuple> prefixes);
  void add_line(const Tuple& prefix, const Bits& possible);
  [[nodiscard]] Count weight(const Line& line, std::span<const Word> among) const;

  Space* space_;
  unsigned size_;
  unsigned strength_;
  Bits single_;  // The literals of the variables that stand for themselves alone.
  std::vector<Line> lines_;
  Count uncovered_ = 0;
};

}  // namespace bddstream::covering
