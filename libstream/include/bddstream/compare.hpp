#pragma once

#include <optional>
#include <string>

#include "bddstream/header.hpp"

namespace bddstream {

class Archive;
class Reader;

struct Difference {
  /// A '0' or '1' for each level from x1 on. Variables past its end are 0.
  std::string assignment;

  /// The first function's value there. The second has the other.
  bool first_value = false;
};

/// The first assignment on which two streams differ. It returns as soon as that is known, with the
/// rest unread; equal streams are read to their ends. Throws Stopped if one turns out partial
/// before a difference shows. Variables are matched by name or source number. It throws Error if a
/// stream would have to be reordered, which align() does.
///
/// A stream that lacks some of the other's levels is kept in `archive`, which must last as long as
/// the readers are used.
std::optional<Difference> first_difference(Reader& first, Reader& second, Archive& archive);

}  // namespace bddstream
