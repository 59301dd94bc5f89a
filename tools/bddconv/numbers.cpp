#include "tools/bddconv/numbers.hpp"

#include <memory>
#include <utility>

#include "bddstream/align.hpp"
#include "bddstream/detail/spool.hpp"
#include "bddstream/detail/stream_sum.hpp"
#include "libformats/convert/multi_terminal.hpp"
#include "tools/bddconv/rewrite.hpp"
#include "tools/bddconv/roots.hpp"
#include "tools/common/sweeping.hpp"

namespace bddstream::tools {

NumberConversion::NumberConversion(Invocation& call, std::string format)
    : call_(call), format_(std::move(format)) {
  call.expect_numbers();
  if (format_ == "pla" || format_ == "blif" || format_ == "cnf") {
    throw Error("an input has numbers for values, and " + format_ +
                " holds only Boolean functions; there are text, binary, dddmp and dot");
  }
}

void NumberConversion::add_dddmp(Input& input, const std::string& name) {
  const auto file = std::make_shared<convert::MultiTerminal>(convert::read_numeric_dddmp(input));
  const std::size_t first = roots_.size();
  for (const convert::MultiTerminal::Root& root : file->roots) {
    const auto open = [file, node = root.node, path = input.name()] {
      WriterOptions options;
      options.table = detail::table_for_numbers(table_for_budget());
      options.may_grow = options.binary = true;
      const detail::Spool stream(path, [&](Output& output) {
        Writer writer(output, file->stream_header(), options);
        writer.finish(file->drive(node, writer));
      });
      return Reader(stream.open());
    };
    roots_.push_back({root.name, open});
  }
  name_after_file(roots_, first, name);
}

void NumberConversion::add_stream(Reader reader, const std::string& name) {
  const auto kept = std::make_shared<Reader>(std::move(reader));
  roots_.push_back({name, [kept] { return std::move(*kept); }});
}

int NumberConversion::write() {
  apply_names(call_, roots_);
  if (const auto wanted = call_.text("root")) keep_only_root(roots_, *wanted);
  if (format_ == "list") {
    return write_text(call_, format_, true, [&](const auto& out) { list_roots(roots_, out); });
  }
  if (format_ == "text" || format_ == "binary") {
    expect_one_root(roots_.size(), "a stream");
    return pass_on(call_, roots_.front().open(), {.binary = format_ == "binary"});
  }
  std::vector<Reader> streams;
  std::vector<std::string> names;
  for (const Root& root : std::exchange(roots_, {})) {
    streams.push_back(root.open());
    names.push_back(root.name);
  }
  align(streams, function_options(call_));
  convert::MultiTerminal diagram = convert::read_multi_terminal(std::move(streams), names);
  return write_text(call_, format_, diagram.is_complete(), [&](const convert::TextSink& out) {
    format_ == "dot" ? convert::write_dot(diagram, out) : convert::write_dddmp(diagram, out);
  });
}

}  // namespace bddstream::tools
