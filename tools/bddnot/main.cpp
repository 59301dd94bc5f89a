#include "bddstream/apply.hpp"
#include "bddstream/detail/stream_methods.hpp"
#include "bddstream/relay.hpp"
#include "tools/common/command.hpp"
#include "tools/common/sweeping.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddnot",
    .summary = "complement a stream",
    .usage = {"[OPTION]... [FILE]"},
    .description =
        "Flips the leading '~', and validates and copies the rest of the stream. The table size "
        "(MaxID) stays the same, unless --table gives another.",
    .examples = {{"bddprime 2 | bddnot", "not x2"},
                 {"bddnot f.bdd | bddcount", "count the assignments that f excludes"}},
    .writes_stream = true,
};

int run(Invocation& call) {
  Reader reader = call.open_stream(call.input_path());
  if (!call.has("table")) {
    return call.write_stream([&](Output& output, const WriterOptions& options) {
      return relay(reader, output, options, /*complement=*/true);
    });
  }
  Logic logic(1);
  logic.set_result(Logic::not_of(Logic::operand(0)));
  Apply apply(std::span(&reader, 1), logic);
  return call.write_stream(apply.header(), [&](Writer& writer) {
    return detail::apply_streams(apply, {&reader, 1}, logic, writer, function_options(call));
  });
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
