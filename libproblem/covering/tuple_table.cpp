#include "libproblem/covering/tuple_table.hpp"

#include <algorithm>
#include <cassert>

#include "bddstream/context.hpp"

namespace bddstream::covering {

TupleTable::TupleTable(Space& space, unsigned size, unsigned strength)
    : space_(&space), size_(size), strength_(strength), single_(space.words()) {
  assert(size >= 1 && size <= strength && size <= space.variables());
  check_table_size(space.variables(), size);
  const Lit literals = 2 * space.variables();
  Bits all(space.words());
  for (Lit lit = 0; lit < literals; ++lit) {
    insert(all, lit);
    if (space.is_single(lit / 2)) insert(single_, lit);
  }
  if (size == 1) add_line(kEmptyTuple, all);
  Lit first = 0;
  const Phase phase("finding the possible combinations", [&] {
    return std::to_string(first / 2) + " of " + std::to_string(literals / 2) + " variables";
  });
  for (; size == 2 && first < literals; ++first) {
    Bits possible(space.words());
    space.add_implied(first, possible);
    for (std::size_t w = 0; w < all.size(); ++w) possible[w] = all[w] & ~negations(possible[w]);
    add_line({first, kNoLit, kNoLit}, possible);
  }
  std::vector<Tuple> pairs;
  for (; size == 3 && first < literals; ++first) {
    for (Lit second = (first | 1) + 1; second < literals; ++second) {
      if (space.are_compatible(first, second)) pairs.push_back({first, second, kNoLit});
      if (pairs.size() == kWordBits) add_lines(std::exchange(pairs, {}));
    }
  }
  if (!pairs.empty()) add_lines(pairs);
}

void TupleTable::add_lines(std::span<const Tuple> prefixes) {
  const Bits answers = space_->graph().possible_literals(prefixes);
  for (std::size_t q = 0; q < prefixes.size(); ++q) {
    Bits possible(space_->words());
    for (Lit lit = prefixes[q][1]; lit < answers.size(); ++lit) {
      possible[lit / kWordBits] |= (answers[lit] >> q & 1) << lit % kWordBits;
    }
    add_line(prefixes[q], possible);
  }
}

void TupleTable::add_line(const Tuple& prefix, const Bits& possible) {
  throw_if_stop_requested();
  const Lit first = size_ == 1 ? 0 : (prefix[size_ - 2] | 1) + 1;
  if (first == 2 * space_->variables()) return;
  const std::uint32_t first_word = first / kWordBits;
  Line& line = lines_.emplace_back(
      Line{prefix, first_word, {possible.begin() + first_word, possible.end()}});
  line.last[0] &= ~Word{0} << first % kWordBits;
  uncovered_ += weight(line, possible);
}

/// How many combinations the line's tuples stand for, of those whose last literal is in `among`.
Count TupleTable::weight(const Line& line, std::span<const Word> among) const {
  Tuple tuple = line.prefix;
  Count sum = 0;
  std::size_t singles = 0;
  Lit some_single = kNoLit;
  for (std::size_t w = line.first_word; w < among.size(); ++w) {
    const Word word = line.last[w - line.first_word] & among[w];
    singles += std::popcount(word & single_[w]);
    if ((word & single_[w]) != 0) some_single = w * kWordBits + std::countr_zero(single_[w]);
    for_each_member(word & ~single_[w], w, [&](Lit lit) {
      tuple[size_ - 1] = lit;
      sum += space_->multiplicity(tuple, strength_);
    });
  }
  tuple[size_ - 1] = some_single;
  return singles == 0 ? sum : sum + singles * space_->multiplicity(tuple, strength_);
}

Count TupleTable::gain(std::span<const Word> row) const {
  Count sum = 0;
  for (const Line& line : lines_) sum += has_all(row, line.prefix) ? weight(line, row) : 0;
  return sum;
}

void TupleTable::cover(std::span<const Word> row) {
  for (Line& line : lines_) {
    if (!has_all(row, line.prefix)) continue;
    uncovered_ -= weight(line, row);
    Word left = 0;
    for (std::size_t i = 0; i < line.last.size(); ++i)
      left |= line.last[i] &= ~row[line.first_word + i];
    if (left == 0) line.last = Bits();
  }
  std::erase_if(lines_, [](const Line& line) { return line.last.empty(); });
}

}  // namespace bddstream::covering
