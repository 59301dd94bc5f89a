#include "libproblem/covering/cover.hpp"

#include <algorithm>

#include "bddstream/context.hpp"
#include "bddstream/detail/exact.hpp"
#include "bddstream/detail/shares.hpp"
#include "libproblem/covering/greedy.hpp"
#include "libproblem/covering/local_search.hpp"

namespace bddstream::covering {
namespace {

using detail::unsigned_to_mpz;

SolutionGraph read_graph(Reader& reader, const Options& options) {
  Archive archive(share::kExtra.bytes());
  const Edge root = read_into(archive, reader);
  const Level deepest_given = options.given.empty() ? 0 : options.given.rbegin()->first;
  const Level vars = options.vars.value_or(std::max(reader.vars(), deepest_given));
  return {archive, root, vars, options.given};
}

/// The first, greedy cover, and how much each beginning of it covers.
class Construction {
 public:
  Construction(Space& space, unsigned strength) : space_(space) {
    // The table that is most likely to be refused comes first. The others only keep the count.
    for (unsigned size = std::min(strength, space.variables()); size > 0; --size) {
      tables_.emplace_back(space, size, strength);
    }
    possible_ = space.multiplicity(kEmptyTuple, strength) + uncovered();
  }

  void run(std::mt19937_64& random, std::vector<Bits>& rows) {
    const Phase phase("covering", [&] {
      return std::to_string(rows.size()) + " solutions, " + unsigned_to_mpz(uncovered()).get_str() +
             " combinations left";
    });
    do {
      Bits row = tables_.empty() ? Bits() : next_row(space_, tables_[0], random);
      for (TupleTable& table : tables_) table.cover(row);
      covered_.push_back(possible_ - uncovered());
      rows.push_back(std::move(row));
    } while (covered_.back() < possible_);
    tables_.clear();
  }

  [[nodiscard]] Count possible() const { return possible_; }
  [[nodiscard]] Count covered_by_first(std::size_t rows) const { return covered_[rows]; }

 private:
  [[nodiscard]] Count uncovered() const {
    Count sum = 0;
    for (const TupleTable& table : tables_) sum += table.uncovered();
    return sum;
  }

  Space& space_;
  std::vector<TupleTable> tables_;
  Count possible_ = 0;
  std::vector<Count> covered_{0};
};

}  // namespace

Cover find_cover(Reader& reader, const Options& options) {
  SolutionGraph graph = read_graph(reader, options);
  Cover cover;
  cover.strength = std::min(options.strength, graph.variables());
  if (graph.root() == SolutionGraph::kFalse) return cover;
  Space space(std::move(graph), options.given, cover.strength);
  Construction construction(space, cover.strength);
  std::mt19937_64 random(options.seed);
  std::vector<Bits> rows;
  std::vector<Bits> shrunk;
  try {
    construction.run(random, rows);
    shrunk = rows;
    const unsigned strength = std::min(cover.strength, space.variables());
    if (strength > 0) shrink(space, strength, options.effort, random, shrunk);
  } catch (const Stopped& stop) {
    cover.stopped = stop.reason();
  }
  // Where no whole cover is short enough, the first greedy rows cover more than as many others.
  const bool is_whole = !shrunk.empty() && shrunk.size() <= options.most_solutions;
  if (rows.size() > options.most_solutions) rows.resize(options.most_solutions);
  cover.possible = unsigned_to_mpz(construction.possible());
  cover.covered =
      is_whole ? cover.possible : unsigned_to_mpz(construction.covered_by_first(rows.size()));
  for (const Bits& row : is_whole ? shrunk : rows) cover.solutions.push_back(space.spelled(row));
  return cover;
}

}  // namespace bddstream::covering
