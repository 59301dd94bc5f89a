#include <array>
#include <charconv>

#include "bddstream/reader.hpp"
#include "tools/common/command.hpp"
#include "tools/common/json.hpp"
#include "tools/common/query.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddstat",
    .summary = "validate a stream and print its figures",
    .usage = {"[OPTION]... [FILE]"},
    .description =
        "Reads a whole stream and prints 'key value' lines. The status is 0 for a complete stream, "
        "3 for a partial one and 2 for an invalid one.\n\n"
        "  nodes      decision nodes in the stream, with or without an ID\n"
        "  temporary  those that have no ID\n"
        "  bytes      the size, before any compression\n"
        "  table      the size of the stream's table (MaxID)\n"
        "  vars       the header's count, or the deepest level if that is greater\n"
        "  complete   yes or no\n"
        "  covered    the share of all assignments whose value is known, from 0 to 1\n"
        "  form       text or binary\n"
        "  slice      I/N, only for a slice\n"
        "  denominator  what its weights are divided by, only for a number stream",
    .examples = {{"bddprime 5 | bddstat", "the figures of x5"},
                 {"bddstat --json f.bdd", "the same keys as one JSON object"}},
    .options = {{"json", "", "print one JSON object"}},
    .ignores = "table binary limit",
};

std::string shortest_decimal(double number) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr};
}

Json figures_of(const Reader& reader, bool complete) {
  Json figures = {{"nodes", reader.nodes()},
                  {"temporary", reader.temporary_nodes()},
                  {"bytes", reader.bytes()},
                  {"table", reader.table()},
                  {"vars", reader.vars()},
                  {"complete", complete},
                  {"covered", json_number(shortest_decimal(reader.covered()))},
                  {"form", reader.is_binary() ? "binary" : "text"}};
  if (const auto& denominator = reader.header().denominator) {
    figures["denominator"] = json_number(format_int128(*denominator));
  }
  if (const auto& slice = reader.header().slice) {
    figures["slice"] = std::to_string(slice->index) + '/' + std::to_string(slice->count);
  }
  return figures;
}

std::string key_value_lines(const Json& figures) {
  std::string text;
  for (auto figure = figures.begin(); figure != figures.end(); ++figure) {
    const std::string value = figure->is_boolean()  ? (figure->get<bool>() ? "yes" : "no")
                              : figure->is_string() ? figure->get<std::string>()
                                                    : json_line(*figure);
    text += figure.key() + ' ' + value + '\n';
  }
  return text;
}

int run(Invocation& call) {
  Reader reader = call.open_stream(call.input_path());
  const Phase phase = reading(reader);
  bool complete = false;
  try {
    complete = reader.drain();
  } catch (const Stopped& stopped) {
    call.notice(std::string(stopped.what()) + "; the figures are for the part that was read");
  }
  const Json figures = figures_of(reader, complete);
  call.output().write(call.has("json") ? json_line(figures) + '\n' : key_value_lines(figures));
  return complete ? kExitDone : kExitPartial;
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
