#pragma once

#include <span>
#include <vector>

#include "bddstream/handle.hpp"
#include "bddstream/sbdd/manager.hpp"

namespace bddstream {
class Reader;
class Writer;
}  // namespace bddstream

namespace bddstream::sbdd {

/// The levels that `f` depends on, ascending: what Header::levels wants.
std::vector<Level> support_levels(const Bdd& f);

/// Writes `f` as the whole body of a stream, each variable at its present level, and ends the
/// stream. It makes no nodes and fits its own table into the memory that is left; at the memory
/// cap, call Manager::release_memory() first to make room for the writer.
void write(const Bdd& f, Writer& writer);

/// The same, with variable v at level levels[v]. Those of the support must keep their order.
void write(const Bdd& f, Writer& writer, std::span<const Level> levels);

/// The same two without ending the stream, for write_stream() or for a child of Writer::node().
Handle drive(const Bdd& f, Writer& writer);
Handle drive(const Bdd& f, Writer& writer, std::span<const Level> levels);

/// Reads a stream to its end. Level l becomes variable l - 1, wherever that is in the order, and
/// the manager gains the variables that it lacks. A partial stream throws Stopped.
Bdd read(Manager& manager, Reader& reader);

/// The same, with level l becoming variable vars[l - 1].
Bdd read(Manager& manager, Reader& reader, std::span<const Var> vars);

}  // namespace bddstream::sbdd
