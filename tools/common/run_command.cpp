#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <csignal>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/detail/stall.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/temp_file.hpp"
#include "tools/common/allocation.hpp"
#include "tools/common/help.hpp"
#include "tools/common/invocation_state.hpp"
#include "tools/common/signals.hpp"

namespace bddstream::tools {
namespace {

constexpr std::size_t kSmallestMemoryCap = std::size_t{8} << 20;
static_assert(kSmallestMemoryCap > kProgramMemory);

/// A file opened in the place of a closed standard descriptor would receive what is meant for it.
/// Each placeholder is opened the wrong way round, so that using it still fails.
void fill_closed_standard_descriptors() {
  for (const int number : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(number, F_GETFD) < 0) open("/dev/null", number == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void allow_open_files(std::size_t operands) {
  constexpr std::size_t kFewOperands = 100;
  rlimit files{};
  if (operands <= kFewOperands || getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

double parse_seconds(const std::string& text) {
  double seconds = -1;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, seconds).ptr == end && seconds >= 0) return seconds;
  throw UsageError("--timeout: " + quote(text) + " is not a number of seconds");
}

/// What the options ask for in place of the command's work, if anything.
std::optional<std::string> requested_text(const Invocation& invocation, const Command& command) {
  if (invocation.has("help")) return help_text(command);
  if (invocation.has("version")) return version_text(command);
  if (invocation.has(kManualOption)) return manual_page(command);
  if (invocation.has(kCompletionOption)) return completion_script(command);
  return {};
}

class Run {
 public:
  explicit Run(const Command& command) : command_(command), state_(command.name) {}

  int operator()(const std::vector<std::string>& words,
                 const std::function<int(Invocation&)>& body) {
    try {
      state_.arguments = parse_arguments(words, command_);
      return perform(body);
    } catch (const BrokenPipe&) {
      die_of(SIGPIPE);
    } catch (const detail::StalledReader& stalled) {
      lift_memory_cap();
      state_.console.say(stalled.what());
      return kExitPartial;
    } catch (const Stopped& stopped) {
      lift_memory_cap();
      invocation_.notice(std::string(stopped.what()) + ", before there was a result");
      return kExitPartial;
    } catch (const UsageError& error) {
      return fail(error.what(), "; try '" + std::string(command_.name) + " --help'");
    } catch (const OverBudget&) {
      lift_memory_cap();
      return fail(memory_message(), memory_advice());
    } catch (const std::bad_alloc&) {
      return fail("out of memory; set --memory to what the machine can give");
    } catch (const std::exception& error) {
      lift_memory_cap();
      return fail(error.what());
    }
  }

 private:
  int perform(const std::function<int(Invocation&)>& body) {
    if (const auto text = requested_text(invocation_, command_)) {
      Output output = Output::create("-");
      output.write(*text);
      output.commit();
      return kExitDone;
    }
    apply_common_options();
    int status = kExitError;
    run_on_deep_stack([&] { status = run_body(body); });
    state_.console.set_progress(Console::Progress::never);
    // An empty result must replace an old file too.
    const bool has_result = state_.output || !replaces(command_, "output");
    if (has_result && status != kExitError) invocation_.output().commit();
    return status;
  }

  int run_body(const std::function<int(Invocation&)>& body) {
    state_.stream_promised = command_.writes_stream;
    try {
      return body(invocation_);
    } catch (const Stopped& stopped) {
      if (!state_.stream_promised || (state_.output && state_.output->size() > 0)) throw;
      Header header = detail::bare_header(state_.expected_vars);
      if (state_.expects_numbers) header.denominator = 1;
      return invocation_.write_stream(header, [&](Writer&) -> Handle { throw stopped; });
    }
  }

  void apply_common_options() {
    // A bad value is refused now, and also by the commands that have no use for it.
    static_cast<void>(invocation_.jobs());
    static_cast<void>(invocation_.writer_options());

    allow_open_files(invocation_.operands().size());
    if (const auto directory = invocation_.text("tmpdir")) set_temp_directory(*directory);
    if (const auto bytes = invocation_.size("disk")) set_disk_limit(*bytes);
    if (const auto seconds = invocation_.text("timeout")) start_timeout(parse_seconds(*seconds));
    if (invocation_.has("progress")) {
      state_.console.set_progress(Console::Progress::always);
    } else if (!invocation_.has("quiet")) {
      state_.console.set_progress(Console::Progress::on_terminal);
    }
    set_budget();
    charge_gmp_to_budget(std::string(command_.name) + ": " + memory_message() +
                         "; raise --memory\n");
  }

  void set_budget() {
    const auto cap = invocation_.memory_cap();
    if (!cap) {
      const std::size_t for_table =
          invocation_.has("table") ? memory_for_table(invocation_.writer_options().table) : 0;
      use_default_budget(
          std::max(for_table, command_.has_default_cap ? share::kDefaultCap.bytes() : 0));
      default_budget_ = budget::limit();
    } else if (*cap < kSmallestMemoryCap) {
      throw Error("--memory " + format_size(*cap) + " is too little; a command needs at least " +
                  format_size(kSmallestMemoryCap));
    } else {
      cap_memory(*cap);
    }
  }

  /// The work has been unwound, and reporting why must not fail for the same reason.
  static void lift_memory_cap() { budget::set_limit(budget::kUnlimited); }

  [[nodiscard]] std::string memory_message() const {
    const auto cap = invocation_.memory_cap();
    if (!cap) return "out of memory, with a default budget of " + format_size(default_budget_);
    return "this needs more memory than " + format_size(*cap);
  }

  [[nodiscard]] std::string memory_advice() const {
    const std::uint64_t table = invocation_.has("table") ? invocation_.writer_options().table : 0;
    if (table == 0 || memory_for_table(table) <= invocation_.memory_cap())
      return "; raise --memory";
    return "; for the MaxID of " + std::to_string(table) + " in --table, --memory " +
           format_size(memory_for_table(table)) + " would do";
  }

  int fail(const std::string& cause, const std::string& remedy = "") {
    state_.console.set_progress(Console::Progress::never);
    state_.console.say(cause + remedy);
    constexpr int kPatience = 1000;
    invocation_.meet_output_reader(kPatience);  // Or it would wait for ever.
    return kExitError;
  }

  const Command& command_;
  Invocation::State state_;
  Invocation invocation_{state_};
  std::size_t default_budget_ = 0;
};

}  // namespace

int run_command(int argc, char** argv, const Command& command,
                const std::function<int(Invocation&)>& body) {
  fill_closed_standard_descriptors();
  handle_signals();
  return Run(command)({argv + 1, argv + argc}, body);
}

}  // namespace bddstream::tools
