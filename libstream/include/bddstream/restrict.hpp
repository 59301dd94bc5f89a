#pragma once

#include <map>

#include "bddstream/handle.hpp"
#include "bddstream/header.hpp"

namespace bddstream {

class Reader;
class Writer;

/// Drives `writer` through a stream's function with some variables fixed, in one pass and without
/// the disk. The writer's header must list exactly the reader's levels less those. Reads the stream
/// to its end, and throws Stopped if it is partial.
Handle restrict_stream(Reader& reader, const std::map<Level, bool>& fixed, Writer& writer);

}  // namespace bddstream
