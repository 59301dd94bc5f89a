#pragma once

#include <gmpxx.h>

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "bddstream/stop.hpp"
#include "bddstream/weights.hpp"
#include "bddstream/wide_float.hpp"

// Each of these reads a stream once, to its end, and keeps within the memory budget. They count
// over `vars` variables, by default Reader::vars(), and throw if the stream has a deeper level.
// Only the solutions that have the `given` values count.
namespace bddstream {

class Reader;

/// An answer with what a partial stream leaves open taken as false, and taken as true. For a
/// complete stream the two are equal.
template <class Number>
struct Bounds {
  Number lower{};
  Number upper{};
  Level vars = 0;
  StopReason stopped = StopReason::none;
};

/// The exact number of solutions. The threads help only with a stream that outgrows the memory.
Bounds<mpz_class> count_solutions(Reader& reader, std::optional<Level> vars = {},
                                  const std::map<Level, bool>& given = {}, unsigned threads = 1);

/// The sum over all solutions of the product of their values' weights. Variables that `weights`
/// does not list weigh 1 either way.
Bounds<WideFloat> weigh_solutions(Reader& reader, const Weights& weights,
                                  std::optional<Level> vars = {},
                                  const std::map<Level, bool>& given = {});

/// At [level - 1][value], the weighted count of the solutions that give that variable that value.
using Marginals = std::vector<std::array<WideFloat, 2>>;

/// This needs a second pass, so nodes that do not fit the memory go to a temporary file.
Bounds<Marginals> weigh_by_variable(Reader& reader, const Weights& weights,
                                    std::optional<Level> vars = {},
                                    const std::map<Level, bool>& given = {});

}  // namespace bddstream
