#include <array>
#include <charconv>

#include "bddstream/reader.hpp"
#include "bddstream/text.hpp"
#include "tools/common/command.hpp"
#include "tools/common/query.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddstat",
    .summary = "validate a stream and print its figures",
    .usage = {"[OPTION]... [FILE]"},
    .description =
        "Reads a whole stream and prints 'key value' lines. The status is 0 for a complete stream, "
        "3 "
        "for a partial one and 2 for an invalid one.\n\n"
        "  nodes      decision nodes written, saved and temporary\n"
        "  temporary  those that have no ID\n"
        "  bytes      the size, before any compression\n"
        "  table      MaxID\n"
        "  vars       the header's count, or the deepest level if that is greater\n"
        "  complete   yes or no\n"
        "  covered    the share of all assignments that is settled, from 0 to 1\n"
        "  form       text or binary\n"
        "  slice      I/N, only for a slice",
    .examples = {{"bddprime 5 | bddstat", "the figures of x5"},
                 {"bddstat --json f.bdd", "the same keys as one JSON object"}},
    .options = {{"json", "", "print one JSON object"}},
    .ignores = "table binary limit",
};

struct Figure {
  std::string key;
  std::string text;
  std::string json = text;
};

std::string shortest_decimal(double number) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr};
}

Figure word_figure(std::string key, const std::string& word) {
  return {std::move(key), word, json_string(word)};
}

std::vector<Figure> figures_of(const Reader& reader, bool complete) {
  std::vector<Figure> figures{
      {"nodes", std::to_string(reader.nodes())},
      {"temporary", std::to_string(reader.temporary_nodes())},
      {"bytes", std::to_string(reader.bytes())},
      {"table", std::to_string(reader.table())},
      {"vars", std::to_string(reader.vars())},
      {"complete", complete ? "yes" : "no", complete ? "true" : "false"},
      {"covered", shortest_decimal(reader.covered())},
      word_figure("form", reader.is_binary() ? "binary" : "text"),
  };
  if (const auto& slice = reader.header().slice) {
    figures.push_back(
        word_figure("slice", std::to_string(slice->index) + '/' + std::to_string(slice->count)));
  }
  return figures;
}

std::string format_figures(const std::vector<Figure>& figures, bool as_json) {
  std::string out;
  for (const Figure& figure : figures) {
    out += as_json ? (out.empty() ? "{" : ", ") + json_string(figure.key) + ": " + figure.json
                   : figure.key + ' ' + figure.text + '\n';
  }
  return as_json ? out + "}\n" : out;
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
  call.output().write(format_figures(figures_of(reader, complete), call.has("json")));
  return complete ? kExitDone : kExitPartial;
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
