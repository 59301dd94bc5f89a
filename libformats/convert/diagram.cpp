#include "libformats/convert/diagram.hpp"

#include <algorithm>

#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/reader.hpp"

namespace bddstream::convert {

Edge Diagram::read(Reader& reader) {
  widen(reader.header(), reader.name());
  const Edge root = store.read(reader);
  header.vars = std::max(vars(), reader.vars());
  if (!store.complete() && !detail::limits_vars(reader.header(), reader.vars())) {
    detail::mark_unknown_vars(header);
  }
  return root;
}

void Diagram::widen(const Header& other, std::string_view name) {
  merge_header(header, other, name);
}

}  // namespace bddstream::convert
