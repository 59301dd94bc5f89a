#pragma once

#include <span>
#include <string>

#include "bddstream/function.hpp"

// A function to a file and back, in one call. Variable v is called names[v] if there are names, and
// otherwise has the number v + 1. A file appears only when it is complete.
namespace bddstream {

/// Writes a stream that every command reads. A path that ends in .gz or .zst is compressed.
void save(const Function& f, const std::string& path, std::span<const std::string> names = {});

/// Reads a stream, whatever order it was saved in. Its variables are matched by name if both it and
/// the caller have names. Otherwise they are matched by number, and the manager gains those that it
/// lacks. Throws for a name that is not among `names`, and Stopped for a partial stream.
Function load(FunctionManager& manager, const std::string& path,
              std::span<const std::string> names = {});

/// Writes a drawing in Graphviz's DOT language, in the style of `bddconv`.
void draw(const Function& f, const std::string& path, std::span<const std::string> names = {});

}  // namespace bddstream
