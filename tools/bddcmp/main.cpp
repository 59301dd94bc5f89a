#include <algorithm>
#include <chrono>

#include "bddstream/align.hpp"
#include "bddstream/archive.hpp"
#include "bddstream/compare.hpp"
#include "bddstream/detail/stream_methods.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/stop.hpp"
#include "numbers.hpp"
#include "tools/common/command.hpp"
#include "tools/common/query.hpp"
#include "tools/common/sweeping.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddcmp",
    .summary = "compare the functions of two streams",
    .usage = {"[OPTION]... A [B]"},
    .description = R"(Prints nothing if A and B are the same function, whatever their form, table
size and variable order. Variables are matched by name, or else by source number. Without B,
standard input is read.

If the functions differ, it prints the first assignment on which they do, in the order of A, and
exits with 1. If a stream is partial and no difference is found before it ends, the status is 3.

Either stream may be a number stream. A Boolean stream then counts as 0 and 1.)",
    .examples = {{"bddcmp old.bdd new.bdd", "silent if they are equal"},
                 {"bddexpr 'a & b' | bddcmp --names spec.bdd", "a counterexample, by name"}},
    .options = {kDimacsOption, kNamesOption},
    .ignores = "table binary limit",
};

/// Reads a little way past the answer. That validates a short stream to its end and learns its
/// width, without waiting for a long or slow one.
void glance_at_rest(Reader& reader) {
  using Clock = std::chrono::steady_clock;
  constexpr auto kLongestWait = std::chrono::milliseconds(90);
  constexpr std::size_t kMostTokens = std::size_t{1} << 20;
  struct Enough {};

  reader.on_wait([end = Clock::now() + kLongestWait] {
    if (Clock::now() > end) throw Enough{};
  });
  reader.tap([seen = std::size_t{0}](auto tokens) mutable {
    if ((seen += tokens.size()) > kMostTokens) throw Enough{};
  });
  try {
    reader.drain();
  } catch (const Enough&) {
    return;
  } catch (const Stopped&) {
    return;
  }
}

int report(Invocation& invocation, std::vector<Reader>& readers, Difference difference,
           Notation notation) {
  std::string& assignment = difference.assignment;
  for (Reader& reader : readers) {
    glance_at_rest(reader);
    assignment.resize(std::max<std::size_t>(assignment.size(), reader.vars()), '0');
  }
  Header header = readers[0].header();
  merge_header(header, readers[1].header(), readers[1].name());
  invocation.output().write(AssignmentFormat(std::move(header), notation)(assignment));
  invocation.output().write("\n");
  invocation.output().flush();
  invocation.detail("there " + readers[difference.first_value ? 0 : 1].name() + " is 1 and " +
                    readers[difference.first_value ? 1 : 0].name() + " is 0");
  return kExitNo;
}

int run(Invocation& invocation) {
  const Notation notation = notation_of(invocation);
  std::vector<std::string> paths = invocation.operands(1, 2);
  paths.resize(2, "-");
  std::vector<Reader> readers = invocation.open_streams(paths);
  Archive archive(cache_allowance(readers[0].table() + readers[1].table()) / 2);
  try {
    if (readers[0].header().denominator || readers[1].header().denominator) {
      align(readers, function_options(invocation));
      return compare_numbers(invocation, std::exchange(readers, {}), notation);
    }
    const Phase phase = reading(readers[0]);
    auto difference = detail::compare_streams(readers, archive, function_options(invocation));
    return difference ? report(invocation, readers, std::move(*difference), notation) : kExitDone;
  } catch (const Stopped& stopped) {
    if (stopped.reason() == StopReason::partial_input) {
      for (Reader& reader : readers) reader.drain();
    }
    invocation.notice(std::string(stopped.what()) + "; there is no difference so far");
    return kExitPartial;
  }
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
