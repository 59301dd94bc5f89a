#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "libformats/open_psa/expression.hpp"

namespace bddstream::open_psa {

/// The event that just these members of a group fail together.
struct CommonCause {
  std::vector<std::size_t> members;
  Real probability;
};

/// The `basic-event` elements of a `define-CCF-group`.
std::span<const Element> members_of(const Element& group);

/// The independent events that a group stands for. Throws if they are more than `most`.
std::vector<CommonCause> common_causes(const Element& group, const Variables& variables,
                                       std::size_t most);

}  // namespace bddstream::open_psa
