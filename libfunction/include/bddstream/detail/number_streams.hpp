#pragma once

#include <span>
#include <vector>

#include "bddstream/number.hpp"
#include "bddstream/reader.hpp"

namespace bddstream::detail {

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
