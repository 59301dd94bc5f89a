#include "bddstream/align.hpp"

#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/spool.hpp"
#include "bddstream/detail/substitution.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"

namespace bddstream {

detail::Reorder detail::reorder_with(const FunctionOptions& options) {
  return [options](Reader stream, const std::function<LevelMap(Header&)>& rearrange) {
    const std::string name = stream.name();
    const Phase phase("reordering " + name);
    WriterOptions writing;
    writing.table = table_for_budget();
    writing.binary = true;
    writing.may_grow = true;
    std::vector<Reader> alone;
    alone.push_back(std::move(stream));
    Substitution copy(std::move(alone), {.rearrange = rearrange}, writing.table, options);
    const Spool spool(name, [&](Output& output) {
      write_stream(output, copy.header(), writing, [&](Writer& to) { return copy.run(to); });
    });
    return Reader(spool.open());
  };
}

void align(std::span<Reader> streams, const FunctionOptions& options) {
  detail::match_variables(streams, detail::reorder_with(options));
}

}  // namespace bddstream
