#pragma once

#include <span>
#include <vector>

#include "bddstream/detail/substitution.hpp"
#include "bddstream/number.hpp"
#include "bddstream/reader.hpp"

namespace bddstream::detail {

/// A number with the variables that it is a function of: what a number stream holds.
struct NumberStream {
  PartialNumber number;
  Header variables;

  /// Reads a stream of either kind to its end. Level l is variable l - 1 of `manager`.
  static NumberStream read(FunctionManager& manager, Reader reader);

  /// `variables`, with the denominator and the list of levels.
  [[nodiscard]] Header header() const;
  /// The levels that the list must have, ascending.
  [[nodiscard]] std::vector<Level> levels() const;
  /// For a writer with that header. Throws Stopped at the first assignment that is not known.
  Handle drive(Writer& writer) const;
};

/// Removes a list of levels that has no gaps.
void drop_needless_list(Header& header);

/// The variables to take out of a number, in the order of the members.
struct Aggregation {
  std::vector<Level> sum = {};
  std::vector<Level> maximum = {};
  std::vector<Level> minimum = {};
};

/// Fixes variables, takes others out, and then renames and rearranges them, as `steps` says. Its
/// steps that are only for Boolean functions must be empty.
NumberStream substitute(Reader operand, const SubstitutionSteps& steps,
                        const Aggregation& aggregation, const FunctionOptions& options);

/// The sum or difference of streams whose levels stand for the same variables. It is written as its
/// operands arrive, and changes to the sweep if a table or the cache is outgrown.
///
/// An operand can only be walked once, so one that lacks some of the result's levels is first read
/// to its end, and written to a temporary file with all of them.
class StreamSum {
 public:
  /// `signs` has 1 or -1 for each operand. Nothing has been read from those but their headers.
  StreamSum(std::vector<Reader> operands, std::vector<int> signs, const FunctionOptions& options);

  [[nodiscard]] const Header& header() const { return header_; }

  /// Throws Stopped where a partial operand ends.
  Handle run(Writer& writer);

 private:
  Handle finish_by_sweep(Writer& writer);

  std::vector<Reader> operands_;
  std::vector<Int128> factors_;
  FunctionOptions options_;
  Header header_;
};

}  // namespace bddstream::detail
