#include "bddstream/align.hpp"

#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/number_streams.hpp"
#include "bddstream/detail/spool.hpp"
#include "bddstream/detail/stream_sum.hpp"
#include "bddstream/detail/substitution.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"

namespace bddstream {

detail::Reorder detail::reorder_with(const FunctionOptions& options) {
  return [options](Reader stream, const std::function<LevelMap(Header&)>& rearrange) {
    const std::string name = stream.name();
    const Phase phase("reordering " + name);
    WriterOptions writing = private_stream_options();
    const auto spooled = [&](const Header& header, const std::function<Handle(Writer&)>& drive) {
      const Spool spool(name,
                        [&](Output& output) { write_stream(output, header, writing, drive); });
      return Reader(spool.open());
    };
    if (stream.header().denominator) {
      writing.table = table_for_numbers(writing.table);
      const NumberStream copy =
          substitute(std::move(stream), {.rearrange = rearrange}, {}, options);
      return spooled(copy.header(), [&](Writer& to) { return copy.drive(to); });
    }
    std::vector<Reader> alone;
    alone.push_back(std::move(stream));
    Substitution copy(std::move(alone), {.rearrange = rearrange}, writing.table, options);
    return spooled(copy.header(), [&](Writer& to) { return copy.run(to); });
  };
}

void align(std::span<Reader> streams, const FunctionOptions& options) {
  detail::match_variables(streams, detail::reorder_with(options));
}

}  // namespace bddstream
