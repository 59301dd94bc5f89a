#pragma once

#include <span>

#include "bddstream/detail/common_order.hpp"
#include "bddstream/function.hpp"

namespace bddstream {

/// Puts each variable on the same level in all these streams, of which only the headers have been
/// read. Variables are matched by name, or else by source number, and a variable for which no
/// number is stated has its level as number. The order is that of the first stream, followed by the
/// variables that later ones bring. Afterwards, merge_header gives the labels of all levels.
///
/// A stream whose variables keep their order among themselves is not read. Any other is read to its
/// end, and replaced by a reordered copy in a temporary file.
void align(std::span<Reader> streams, const FunctionOptions& options = {});

namespace detail {

/// How align() makes those copies.
Reorder reorder_with(const FunctionOptions& options);

}  // namespace detail
}  // namespace bddstream
