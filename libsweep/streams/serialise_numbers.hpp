#pragma once

#include "libsweep/kinds/numbers.hpp"
#include "libsweep/streams/serialise.hpp"

namespace bddstream::sweep {

/// The nodes of `f` under the same IDs, as pairs of edges. A 1-edge is complemented exactly if it
/// has a weight, so in the tokens of the shape a '~' stands wherever a weight has to.
Diagram shape_of(const NumberDiagram& f);

/// As serialise, with the weights of `f` in the place of the signs of its shape.
void serialise(const NumberDiagram& f, const Diagram& shape, std::span<const std::uint32_t> depths,
               std::span<const Subtree> subtrees, const std::function<void(const Tokens&)>& take);

}  // namespace bddstream::sweep
