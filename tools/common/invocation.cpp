#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "bddstream/detail/parallel.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/temp_file.hpp"
#include "bddstream/text.hpp"
#include "bddstream/writer.hpp"
#include "tools/common/invocation_state.hpp"

namespace bddstream::tools {
namespace {

constexpr unsigned kMostJobs = 4096;

UsageError bad_value(std::string_view option, const std::string& cause) {
  return UsageError{std::string("--").append(option) + ": " + cause};
}

std::string wanted_range(std::uint64_t least, std::uint64_t most) {
  if (most != UINT64_MAX) return " from " + std::to_string(least) + " to " + std::to_string(most);
  return least > 0 ? " of " + std::to_string(least) + " or more" : "";
}

}  // namespace

bool Invocation::has(std::string_view option) const {
  return state_.arguments.options.contains(option);
}

std::optional<std::string> Invocation::text(std::string_view option) const {
  if (!has(option)) return {};
  return texts(option).back();
}

std::vector<std::string> Invocation::texts(std::string_view option) const {
  const auto found = state_.arguments.options.find(option);
  return found != state_.arguments.options.end() ? found->second : std::vector<std::string>{};
}

std::optional<std::uint64_t> Invocation::number(std::string_view option, std::uint64_t least,
                                                std::uint64_t most) const {
  const auto word = text(option);
  if (!word) return {};
  const auto value = parse_unsigned(*word);
  if (value && *value >= least && *value <= most) return value;
  throw bad_value(option, quote(*word) + " is not a whole number" + wanted_range(least, most));
}

std::optional<std::uint64_t> Invocation::size(std::string_view option) const {
  const auto word = text(option);
  if (!word) return {};
  try {
    return parse_size(*word);
  } catch (const Error& error) {
    throw bad_value(option, error.what());
  }
}

const std::vector<std::string>& Invocation::operands(std::size_t least, std::size_t most) const {
  const std::vector<std::string>& words = state_.arguments.operands;
  if (words.size() > most) throw UsageError("unexpected operand " + quote(words[most]));
  if (words.size() >= least) return words;
  if (words.empty()) throw UsageError("missing operand");
  throw UsageError("missing operand after " + quote(words.back()));
}

std::string Invocation::input_path() const {
  return operands(0, 1).empty() ? "-" : operands().front();
}

unsigned Invocation::jobs(unsigned fallback) const {
  const auto wanted = static_cast<unsigned>(number("jobs", 0, kMostJobs).value_or(fallback));
  return wanted > 0 ? wanted : detail::usable_processors();
}

std::optional<std::uint64_t> Invocation::memory_cap() const {
  return size("memory");
}

std::string Invocation::tmpdir() const {
  return temp_directory();
}

Input Invocation::open_input(const std::string& path) {
  if (path == "-" || path == "/dev/stdin") {
    if (std::exchange(state_.stdin_taken, true)) {
      throw UsageError("standard input is named twice, but can be read only once");
    }
    if (isatty(STDIN_FILENO) != 0) {
      notice("waiting for input from the terminal; end it with Ctrl-D, or see --help");
    }
  }
  Input input = Input::open(path);
  input.on_wait([this] {
    // Whoever is to feed this input may first be waiting for the output to open.
    if (meet_output_reader(0)) output();
    if (state_.writer != nullptr) state_.writer->flush();
    if (state_.output) state_.output->flush();
  });
  return input;
}

bool Invocation::meet_output_reader(int milliseconds) {
  constexpr int kPause = 20;
  const std::string path = text("output").value_or("");
  struct stat status {};
  if (state_.output || stat(path.c_str(), &status) != 0 || !S_ISFIFO(status.st_mode)) return false;
  // The descriptor stays open, or the reader would take its closing for the end of the output.
  for (; open(path.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC) < 0; milliseconds -= kPause) {
    if (milliseconds <= 0) return false;
    poll(nullptr, 0, kPause);
  }
  return true;
}

Output& Invocation::output() {
  if (!state_.output) {
    state_.output = Output::create(text("output").value_or("-"));
    // A status line would be drawn over the results.
    if (state_.output->is_terminal()) state_.console.set_progress(Console::Progress::never);
  }
  return *state_.output;
}

void Invocation::set_output(Output output) {
  state_.output = std::move(output);
}

void Invocation::notice(std::string_view message) {
  if (!has("quiet")) state_.console.say(message);
}

void Invocation::detail(std::string_view message) {
  if (has("verbose")) notice(message);
}

}  // namespace bddstream::tools
