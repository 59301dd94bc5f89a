#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bddstream/reader.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/covering/literals.hpp"

namespace bddstream::covering {

struct Options {
  unsigned strength = 2;  ///< From 1 to kMostStrength. With fewer variables, it is their number.
  std::optional<Level> vars = {};
  std::map<Level, bool> given = {};
  std::uint64_t seed = 0;
  std::uint64_t effort = 10;  ///< Of the search for a smaller cover; a unit is about a second.
  std::uint64_t most_solutions = UINT64_MAX;
};

struct Cover {
  std::vector<std::string> solutions;  ///< A '0' or '1' for each level from x1 on.
  unsigned strength = 0;
  mpz_class possible;  ///< The combinations of `strength` variables' values that any solution has.
  mpz_class covered;   ///< Those that `solutions` have.
  StopReason stopped = StopReason::none;
};

/// A constrained covering array, or t-wise sample: few solutions of a stream that have every
/// possible combination between them. It throws Stopped if it is stopped before it has counted
/// those, or if the stream is partial. After that it returns what it has.
Cover find_cover(Reader& reader, const Options& options);

}  // namespace bddstream::covering
