#pragma once

#include <optional>

#include "bddstream/detail/hand_over.hpp"
#include "libsweep/kinds/numbers.hpp"
#include "libsweep/storage/diagram.hpp"

namespace bddstream::sweep {

/// What was left of a stream. Neither function is reduced, and before `start` they are arbitrary.
struct Loaded {
  Diagram lower;  ///< False where a partial stream leaves it open.
  Diagram upper;  ///< True there.
  detail::Path start;
  std::optional<detail::Path> end;  ///< Of a partial stream.
};

/// Reads a stream to its end from wherever its reader stands, in memory that does not depend on its
/// MaxID.
Loaded load(Store& store, Reader& reader);

/// The same of a number stream. The function is not reduced, has no least and greatest values, and
/// is arbitrary where a partial stream leaves it open.
struct LoadedNumber {
  NumberDiagram number;
  std::optional<detail::Path> end;
};

LoadedNumber load_number(Store& store, Reader& reader);

}  // namespace bddstream::sweep
