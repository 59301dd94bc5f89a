#include "bddstream/text.hpp"
#include "bddstream/writer.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddprime",
    .summary = "write a variable or a constant as a stream",
    .usage = {"[OPTION]... N", "[OPTION]... true|false"},
    .description =
        "Writes the variable xN, where x1 is on top of the order, or a constant. The stream "
        "has no header.",
    .examples = {{"bddprime 3 -o x3.bdd", "the third variable"},
                 {"bddstrm and <(bddprime 1) <(bddprime 2)", "x1 and x2"}},
    .keywords = "true false",
    .writes_stream = true,
    .ignores = "partial jobs tmpdir disk",
};

Level parse_level(std::string_view word) {
  const auto level = parse_unsigned(word.starts_with('x') ? word.substr(1) : word);
  if (level && *level >= 1 && *level <= kMaxLevel) return *level;
  throw UsageError(quote(word) + " is not true, false, or a level from 1 to " +
                   std::to_string(kMaxLevel));
}

int run(Invocation& call) {
  const std::string word = to_lower(call.operands(1, 1).front());
  if (word == "true" || word == "false") {
    return call.write_stream({}, [&](Writer&) { return Handle::constant(word == "true"); });
  }
  const Level level = parse_level(word);
  return call.write_stream({}, [&](Writer& writer) {
    return writer.node(
        level, [] { return Handle::constant(false); }, [] { return Handle::constant(true); });
  });
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
