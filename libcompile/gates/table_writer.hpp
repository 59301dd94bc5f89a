#pragma once

#include <cstddef>

#include "bddstream/writer.hpp"
#include "libnetwork/truth_table.hpp"

namespace bddstream::gates {

/// Drives a Writer from a truth table over the `levels` levels that are below its open nodes.
///
/// Whole words are looked up in a cache, so the walk seldom enters the lowest six levels, where
/// most of its nodes are. The cache takes up to `cache_bytes`, and less if the table is small.
Handle write_table(Writer& writer, network::TruthTable& table, std::size_t levels,
                   std::size_t cache_bytes);

}  // namespace bddstream::gates
