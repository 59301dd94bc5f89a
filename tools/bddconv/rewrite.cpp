#include "tools/bddconv/rewrite.hpp"

#include <algorithm>

#include "bddstream/detail/stream_methods.hpp"
#include "bddstream/relay.hpp"
#include "tools/common/numbers.hpp"
#include "tools/common/query.hpp"
#include "tools/common/sweeping.hpp"

namespace bddstream::tools {

namespace {

/// The plain form has one MaxID, and only the end of a stream tells how far its own has risen.
int write_plain(Invocation& call, Reader reader, StreamForm form) {
  const std::uint64_t first_table = reader.table();
  FunctionManager manager(0, function_options(call));
  const Bounds<Function> f = [&](Reader read) {
    const Phase phase = reading(read);
    Bounds<Function> bounds = read_bounds(manager, read);
    form.table = read.table();
    return bounds;
  }(std::move(reader));
  if (form.table == first_table && call.has("memory")) {
    form.table = std::min(first_table, call.writer_options().table);
  }
  return write_anew(call, {}, form, [&](Writer& writer) { return drive(f, writer); });
}

int rewrite_numbers(Invocation& call, Reader reader, const StreamForm& form) {
  if (call.has("plain")) {
    throw Error(reader.name() +
                ": this is a number stream, and the plain form is only for Boolean ones");
  }
  std::vector<Reader> alone;
  alone.push_back(std::move(reader));
  detail::StreamSum copy(std::move(alone), {1}, function_options(call));
  return write_anew(call, copy.header(), form, [&](Writer& writer) { return copy.run(writer); });
}

}  // namespace

int write_anew(Invocation& call, const Header& header, const StreamForm& form,
               const std::function<Handle(Writer&)>& drive) {
  return call.write_stream([&](Output& output, WriterOptions options) {
    options.binary = form.binary;
    if (call.has("plain")) options.may_grow = false;
    if (form.table && !call.has("table")) options.table = *form.table;
    return write_stream(output, header, options, drive);
  });
}

int write_text(Invocation& call, const std::string& format, bool is_complete,
               const std::function<void(const convert::TextSink&)>& write) {
  throw_if_stop_requested();
  if (!is_complete && format != "dot" && format != "list") {
    throw Error("an input is partial, and " + format + " cannot mark what is unknown");
  }
  Output& output = call.output();
  const std::uint64_t limit = call.size("limit").value_or(UINT64_MAX);
  const Phase phase("writing", [&] { return std::to_string(output.size()) + " bytes"; });
  write([&](std::string_view text) {
    throw_if_stop_requested();
    if (output.size() + text.size() > limit) {
      throw Error("the result is over --limit, and " + format + " has no partial form");
    }
    output.write(text);
  });
  return is_complete ? kExitDone : kExitPartial;
}

int pass_on(Invocation& call, Reader reader, const StreamForm& form) {
  const bool plain = call.has("plain");
  if (!plain && !call.has("table")) {
    return call.write_stream([&](Output& output, WriterOptions options) {
      options.binary = form.binary;
      return relay(reader, output, options);
    });
  }
  if (has_numbers(reader)) return rewrite_numbers(call, std::move(reader), form);
  if (plain && (reader.header().levels || !call.has("table"))) {
    return write_plain(call, std::move(reader), form);
  }
  return write_anew(call, plain ? Header{} : reader.header(), form, [&](Writer& writer) {
    reader.on_wait([&] { writer.flush(); });
    return detail::restrict_streamed(reader, {}, writer, function_options(call));
  });
}

}  // namespace bddstream::tools
