#include "tests/stream/support.hpp"

#include "bddstream/relay.hpp"

namespace bddstream::testing {
namespace {

Handle write_part(Writer& writer, std::string_view table, const Header& header, Level depth) {
  if (table.size() == 1) return Handle::constant(table == "1");
  const std::string_view low = table.substr(0, table.size() / 2);
  const std::string_view high = table.substr(table.size() / 2);
  if (low == high) return write_part(writer, low, header, depth + 1);
  return writer.node(
      header.levels ? (*header.levels)[depth - 1] : depth,
      [&] { return write_part(writer, low, header, depth + 1); },
      [&] { return write_part(writer, high, header, depth + 1); });
}

}  // namespace

WriterOptions with_table(std::uint64_t table, bool binary) {
  WriterOptions options;
  options.table = table;
  options.binary = binary;
  return options;
}

std::string write_table(const model::Table& table, const WriterOptions& options,
                        const Header& header) {
  std::string stream;
  Output output = Output::to_string(stream);
  write_stream(output, header, options,
               [&](Writer& writer) { return write_part(writer, table, header, 1); });
  output.commit();
  return stream;
}

std::string apply_to(const std::vector<std::string>& streams, const Logic& logic,
                     const WriterOptions& options, const ReaderOptions& reading) {
  std::vector<Reader> operands;
  operands.reserve(streams.size());
  for (const std::string& stream : streams)
    operands.emplace_back(Input::from_string(stream), reading);
  Apply apply(operands, logic);
  std::string result;
  Output output = Output::to_string(result);
  write_stream(output, apply.header(), options, [&](Writer& writer) { return apply.run(writer); });
  output.commit();
  return result;
}

std::string copy_of(const std::string& stream, const WriterOptions& options) {
  Logic identity(1);
  identity.set_result(Logic::operand(0));
  return apply_to({stream}, identity, options);
}

std::string relayed(const std::string& stream, const WriterOptions& options, bool complement) {
  Reader reader(Input::from_string(stream));
  std::string result;
  Output output = Output::to_string(result);
  relay(reader, output, options, complement);
  output.commit();
  return result;
}

std::string refusal_of(const std::string& stream) {
  try {
    Reader(Input::from_string(stream, "f")).drain();
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace bddstream::testing
