#pragma once

#include <cstdint>
#include <span>

#include "bddstream/handle.hpp"
#include "bddstream/header.hpp"

namespace bddstream {
class Reader;
class Writer;
}  // namespace bddstream

namespace bddstream::solve {

/// Writes the AND of many small streams by the search, in which a level costs only the operands
/// that it concerns, and returns the root. `header` and `table` are the writer's. The operands are
/// first read whole into memory; a partial one throws Stopped before anything is written.
Handle conjoin_streams(std::span<Reader> operands, const Header& header, std::uint64_t table,
                       Writer& writer, unsigned jobs = 1);

}  // namespace bddstream::solve
