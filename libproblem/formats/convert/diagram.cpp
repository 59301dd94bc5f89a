#include "libproblem/formats/convert/diagram.hpp"

#include <algorithm>

#include "bddstream/reader.hpp"

namespace bddstream::convert {

Edge Diagram::read(Reader& reader) {
  widen(reader.header(), reader.name());
  const Edge root = store.read(reader);
  header.vars = std::max(vars(), reader.vars());
  return root;
}

void Diagram::widen(const Header& other, std::string_view name) {
  merge_header(header, other, name);
}

}  // namespace bddstream::convert
