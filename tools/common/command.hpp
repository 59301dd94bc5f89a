#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/error.hpp"
#include "bddstream/handle.hpp"
#include "bddstream/header.hpp"
#include "bddstream/input.hpp"
#include "bddstream/output.hpp"
#include "bddstream/writer_options.hpp"

namespace bddstream {
class Reader;
class Writer;
}  // namespace bddstream

namespace bddstream::tools {

inline constexpr int kExitDone = 0;
inline constexpr int kExitNo = 1;
inline constexpr int kExitError = 2;
inline constexpr int kExitPartial = 3;

/// {"nodes", "N", "spill above N live nodes"}, {"json", "", "print JSON"}, {"count,n", "K", ...}
struct Option {
  std::string_view names;  ///< The long name, and then a comma and a letter if it has one.
  std::string_view value;  ///< What the help calls the value; empty for a switch.

  /// A phrase. The shell completes the words of a value written "text|binary", and file names for
  /// a value that mentions FILE or DIR.
  std::string_view help;
};

struct Example {
  std::string_view command;
  std::string_view effect;
};

/// All that a command tells its users. The help, the manual page and the completions come from it.
struct Command {
  std::string_view name;
  std::string_view summary;             ///< A lower-case phrase, as in a manual page's NAME.
  std::vector<std::string_view> usage;  ///< Each form, without the name: "[OPTION]... [FILE]".

  /// Paragraphs are separated by a blank line, and refilled. Lines that start with a space are
  /// kept.
  std::string_view description;

  std::vector<Example> examples;

  /// Those beyond the common options. One with a common option's name replaces it.
  std::vector<Option> options{};

  /// Operands other than file names that the shell should complete, separated by spaces.
  std::string_view keywords{};

  /// The result is one stream. If the command is Stopped before it has begun that, an empty partial
  /// stream is written for it.
  bool writes_stream = false;

  /// The common options that have no bearing on the command, separated by spaces: "table binary".
  /// They are accepted, and left out of the help.
  std::string_view ignores{};

  /// The command does a whole job by itself, so without --memory its budget is half of what the
  /// system allows. A stage of a pipeline takes a quarter.
  bool has_default_cap = false;
};

/// A mistake on the command line. The message gains a pointer to --help.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// One run of a command: its arguments, and input and output that obey the common options.
class Invocation {
 public:
  struct State;
  explicit Invocation(State& state) : state_(state) {}

  // Options go by their long names. The common ones are output, table, memory, binary, limit,
  // timeout, partial, jobs, tmpdir, disk, quiet, verbose and progress. Of repeated values the last
  // wins.

  [[nodiscard]] bool has(std::string_view option) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view option) const;
  [[nodiscard]] std::vector<std::string> texts(std::string_view option) const;
  [[nodiscard]] std::optional<std::uint64_t> number(std::string_view option,
                                                    std::uint64_t least = 0,
                                                    std::uint64_t most = UINT64_MAX) const;
  [[nodiscard]] std::optional<std::uint64_t> size(std::string_view option) const;

  /// The arguments that are not options. Too few or too many are a UsageError.
  [[nodiscard]] const std::vector<std::string>& operands(std::size_t least = 0,
                                                         std::size_t most = SIZE_MAX) const;

  /// The one operand of "[FILE]", or "-" without it.
  [[nodiscard]] std::string input_path() const;

  /// -j, or `fallback` without it. -j 0 is the number of processors.
  [[nodiscard]] unsigned jobs(unsigned fallback = 1) const;

  /// --memory. The budget already holds the process to it.
  [[nodiscard]] std::optional<std::uint64_t> memory_cap() const;

  /// --tmpdir, or else the default of temp_directory(). TempFile already uses it.
  [[nodiscard]] std::string tmpdir() const;

  /// Says so if it would wait on a terminal, and refuses to open standard input twice. While the
  /// input waits, output() is flushed.
  Input open_input(const std::string& path);

  /// Opens every path before reading any, so the order in which fifos are fed never matters.
  std::vector<Reader> open_streams(const std::vector<std::string>& paths);
  Reader open_stream(const std::string& path);
  Reader open_stream(Input input);

  /// What --table, --memory, --binary and --limit ask of a writer.
  [[nodiscard]] WriterOptions writer_options() const;

  /// Writes the function that `drive` returns to output(), with progress, the cliff warning and
  /// the -v summary. If `drive` is Stopped, the stream is ended as partial and the share covered is
  /// reported. Returns the exit status.
  int write_stream(Header header, const std::function<Handle(Writer&)>& drive);

  /// The same for a library call that writes the stream itself, such as relay().
  int write_stream(const std::function<Progress(Output&, const WriterOptions&)>& write);

  /// Command::writes_stream, for a command whose options decide that.
  void promise_stream();

  /// The header of the empty partial stream, should the command be Stopped before it has begun its
  /// own. Call it once the variables are counted, so that such a stream has an upper bound.
  void expect_variables(Level vars);

  /// Makes that a number stream, whose unknown values are not bounded by 0 and 1. Like doubt_kind,
  /// it must come before anything that may be Stopped, such as parsing a formula.
  void expect_numbers();

  /// Says that the result has numbers if the input has. Until a stream that is opened shows which
  /// it is, whatever is written is marked as being of unknown kind.
  void doubt_kind(bool is_in_doubt);

  /// -o or standard output, opened on first use. It is committed when the command returns, and
  /// abandoned if the command throws.
  Output& output();

  /// If -o names a fifo that is not open yet, ends its reader's wait for a writer. Returns whether
  /// a reader came within the time.
  bool meet_output_reader(int milliseconds);

  /// Makes output() this one, for a command that does not write to -o or standard output.
  void set_output(Output output);

  /// "COMMAND: MESSAGE" on standard error, unless -q.
  void notice(std::string_view message);

  /// A notice that only -v shows.
  void detail(std::string_view message);

 private:
  State& state_;
};

/// The whole of a command's main: parses the arguments, sets up signals and limits, and calls
/// `body` on the deep stack. An exception becomes a line on standard error and status 2, or 3 if
/// Stopped.
int run_command(int argc, char** argv, const Command& command,
                const std::function<int(Invocation&)>& body);

}  // namespace bddstream::tools
