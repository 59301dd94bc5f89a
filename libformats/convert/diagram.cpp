#include "libformats/convert/diagram.hpp"

#include <algorithm>

#include "bddstream/detail/spool.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"

namespace bddstream::convert {

Edge Diagram::read(Reader& reader) {
  if (order.align(reader, reorder)) order.label(header);
  merge_header(header, reader.header(), reader.name());
  const Edge root = store.read(reader);
  header.vars = std::max(vars(), reader.vars());
  if (!store.complete() && !detail::limits_vars(reader.header(), reader.vars())) {
    detail::mark_unknown_vars(header);
  }
  return root;
}

detail::LevelMap Diagram::widen(const Header& other, std::string_view name) {
  detail::LevelMap moved_to = order.add(other, name);
  if (moved_to.empty()) {
    merge_header(header, other, name);
  } else {
    order.label(header);
    header.vars = std::max(vars(), order.size());
  }
  return moved_to;
}

void Diagram::take_reordered(Diagram& other, const detail::LevelMap& moved_to,
                             const std::string& name) {
  if (!reorder) throw Error(name + ": its variables are in another order than the earlier ones");
  for (const Root& root : other.roots) {
    const detail::Spool stream(name, [&](Output& output) {
      Writer writer(output, detail::bare_header(moved_to.size() - 1),
                    detail::private_stream_options());
      writer.finish(other.store.write(root.function, writer));
    });
    Reader moved = reorder(Reader(stream.open()), [&](Header& result) {
      result.vars = vars();
      return moved_to;
    });
    roots.push_back({root.name, store.read(moved), {}});
  }
}

}  // namespace bddstream::convert
