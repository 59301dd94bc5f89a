#include <unistd.h>

#include <algorithm>
#include <string>
#include <vector>

#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/relay.hpp"
#include "bddstream/writer.hpp"
#include "tools/bddtee/fan_out.hpp"
#include "tools/common/command.hpp"

namespace {

using namespace bddstream;
using namespace bddstream::tools;

const Command kCommand{
    .name = "bddtee",
    .summary = "copy a stream to several readers without deadlock",
    .usage = {"[OPTION]... [FILE]..."},
    .description =
        "Copies the stream on standard input to each FILE, and to standard output or the file of "
        "-o. The stream is validated, and keeps its form and its MaxID.\n\n"
        "No reader waits for another. Data that a slow reader has not yet read is kept in a "
        "temporary file, and fifos may be opened in any order. A reader that leaves does not "
        "disturb the rest.",
    .examples = {{"bddprime 3 | bddtee x3.bdd | bddcount", "keep a copy of what passes"},
                 {"mkfifo f; bddtee f < a.bdd | bddstrm and - b.bdd | bddstrm xor - f",
                  "send one stream down two paths that meet again"}},
    .ignores = "table",
};

std::vector<std::string> output_paths(const Invocation& invocation) {
  std::vector<std::string> paths = invocation.operands();
  paths.push_back(invocation.text("output").value_or("-"));
  std::sort(paths.begin(), paths.end());
  paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
  return paths;
}

int pass_on(Invocation& invocation, bool to_terminal) {
  Reader reader = invocation.open_stream("-");
  const bool binary = reader.is_binary() || invocation.has("binary");
  if (binary && to_terminal) {
    throw Error("binary output is not written to a terminal; redirect it, or use -o FILE");
  }
  return invocation.write_stream([&](Output& output, WriterOptions options) {
    options.binary = binary;
    return relay(reader, output, options);
  });
}

int run(Invocation& invocation) {
  const std::vector<std::string> paths = output_paths(invocation);
  const bool to_terminal =
      std::binary_search(paths.begin(), paths.end(), "-") && isatty(STDOUT_FILENO) != 0;
  FanOut fan_out(paths);
  invocation.set_output(
      Output::to_function([&](std::string_view bytes) { fan_out.write(bytes); }, "the outputs"));

  invocation.doubt_kind(true);
  int status = kExitError;
  try {
    status = pass_on(invocation, to_terminal);
  } catch (const Stopped& stopped) {  // Before the header had come.
    status =
        invocation.write_stream(detail::bare_header({}), [&](Writer&) -> Handle { throw stopped; });
  }
  for (const std::string& path : fan_out.finish()) {
    invocation.notice(std::string(Stopped(stop_requested()).what()) + "; " +
                      (path == "-" ? "standard output" : path) + " did not get its whole copy");
    status = kExitPartial;
  }
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  return run_command(argc, argv, kCommand, run);
}
