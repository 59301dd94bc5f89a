// The parts of Invocation that read and write streams.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/scoped_value.hpp"
#include "bddstream/detail/stream_sum.hpp"
#include "bddstream/detail/unknown_kind.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/text.hpp"
#include "bddstream/writer.hpp"
#include "tools/common/invocation_state.hpp"

namespace bddstream::tools {
namespace {

std::string significant_digits(double value, int digits) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*g", digits, value);
  return text.data();
}

/// Never rounds a share up to all.
std::string percentage(double share) {
  return share > 0.9999 && share < 1 ? "over 99.99%" : significant_digits(100 * share, 4) + "%";
}

std::string amounts(const Progress& progress) {
  return std::to_string(progress.nodes) + " nodes, " + std::to_string(progress.bytes) + " bytes";
}

std::string status_line(const Progress& progress) {
  const std::string of_all = progress.most_nodes > progress.nodes
                                 ? ", of at most " + std::to_string(progress.most_nodes) + " nodes"
                                 : "";
  return percentage(progress.covered) + " covered, " + amounts(progress) + of_all;
}

std::string summary(const Progress& progress) {
  constexpr int kBitsInByteLog = 3;
  const double ratio = std::ldexp(progress.bytes, kBitsInByteLog - static_cast<int>(progress.vars));
  return amounts(progress) + ", " +
         (std::isnormal(ratio) ? significant_digits(ratio, 3) : "under 1e-300") +
         " times the size of a truth table of " + std::to_string(progress.vars) + " variables";
}

std::string cliff_warning(const Progress& progress, std::uint64_t table, std::string_view flag) {
  return "warning: the table of " + std::to_string(table) + " is too small: the output repeats " +
         "itself, with " + percentage(progress.covered) + " covered after " +
         format_size(progress.bytes) + "; raise " + std::string(flag);
}

/// Notices an output that grows while the share that it covers, and so its bounds, stand still. It
/// looks each time that the size or the time has doubled.
class StallWatch {
 public:
  bool has_stalled(const Progress& now) {
    if (now.bytes < std::max(2 * last_.bytes, kFirstBytes) &&
        now.seconds < std::max(2 * last_.seconds, kFirstSeconds)) {
      return false;
    }
    const Progress before = std::exchange(last_, now);
    return now.most_nodes == 0 && before.nodes > 0 && now.nodes > before.nodes &&
           now.covered - before.covered <= kLeastGain * (1 - before.covered);
  }

 private:
  // A healthy run may linger in one corner of the space, so a short one is left in peace.
  static constexpr std::uint64_t kFirstBytes = std::uint64_t{48} << 20;
  static constexpr double kFirstSeconds = 15;
  static constexpr double kLeastGain = 1e-6;

  Progress last_;
};

std::string stall_warning(const Progress& progress, std::string_view flag) {
  return "warning: the output grows, but stays at " + percentage(progress.covered) +
         " covered after " + format_size(progress.bytes) + "; another variable order or a larger " +
         std::string(flag) + " may help, and --limit or Ctrl-C gives bounds";
}

}  // namespace

std::vector<Reader> Invocation::open_streams(const std::vector<std::string>& paths) {
  std::vector<Input> inputs;
  inputs.reserve(paths.size());
  for (const std::string& path : paths) inputs.push_back(open_input(path));

  std::vector<Reader> readers;
  readers.reserve(inputs.size());
  for (Input& input : inputs) readers.push_back(open_stream(std::move(input)));
  return readers;
}

Reader Invocation::open_stream(const std::string& path) {
  return open_stream(open_input(path));
}

Reader Invocation::open_stream(Input input) {
  constexpr std::size_t kMostReadingThreads = 3;
  const Phase phase("reading a header", [name = input.name()] { return name; });
  const bool read_ahead = state_.streams_opened++ < kMostReadingThreads && jobs(2) > 1;
  Reader reader(std::move(input), {.accept_cut = has("partial"),
                                   .read_ahead = read_ahead,
                                   .check_vars = has("limit") || has("timeout")});
  state_.is_kind_in_doubt &= bddstream::detail::has_unknown_kind(reader.header());
  return reader;
}

WriterOptions Invocation::writer_options() const {
  WriterOptions options;
  std::string table = text("table").value_or("");
  options.may_grow = !has("table") || table.ends_with('+');
  if (table.ends_with('+')) table.pop_back();
  const auto max_id = parse_unsigned(table);
  if (has("table") && !max_id) {
    throw UsageError("--table: " + quote(*text("table")) + " is not a whole number");
  }
  options.table = max_id.value_or(table_for_budget());
  options.binary = has("binary");
  options.size_limit = size("limit").value_or(options.size_limit);
  return options;
}

void Invocation::promise_stream() {
  state_.stream_promised = true;
}

void Invocation::expect_variables(Level vars) {
  state_.expected_vars = vars;
}

void Invocation::expect_numbers() {
  state_.expects_numbers = true;
}

void Invocation::doubt_kind(bool is_in_doubt) {
  state_.is_kind_in_doubt = is_in_doubt;
}

int Invocation::write_stream(Header header, const std::function<Handle(Writer&)>& drive) {
  bddstream::detail::set_unknown_kind(header, state_.is_kind_in_doubt && !header.denominator);
  return write_stream([&](Output& target, WriterOptions options) {
    if (header.denominator && !has("table"))
      options.table = bddstream::detail::table_for_numbers(options.table);
    return bddstream::write_stream(target, header, options, [&](Writer& writer) {
      const bddstream::detail::ScopedValue active(state_.writer, &writer);
      return drive(writer);
    });
  });
}

int Invocation::write_stream(const std::function<Progress(Output&, const WriterOptions&)>& write) {
  WriterOptions options = writer_options();
  if (options.binary && output().is_terminal()) {
    throw Error("binary output is not written to a terminal; redirect it, or use -o FILE");
  }
  bool warned = false;
  StallWatch watch;
  Progress latest;
  const Phase phase("writing", [&] { return status_line(latest); });
  options.on_progress = [&](const Progress& now) {
    latest = now;
    if (warned || !(now.on_cliff || watch.has_stalled(now))) return;
    warned = true;
    const char* flag = !has("memory") ? "--table"
                       : has("table") ? "--table and --memory"
                                      : "--memory";
    notice(now.on_cliff ? cliff_warning(now, options.table, flag) : stall_warning(now, flag));
  };

  const Progress result = write(output(), options);
  output().commit();
  if (has("progress"))
    state_.console.say(status_line(result) + ", " + std::to_string(std::lround(result.seconds)) +
                       " s");
  detail(summary(result));
  if (result.stopped == StopReason::none) return kExitDone;
  notice(std::string(Stopped(result.stopped).what()) + "; the partial stream covers " +
         percentage(result.covered) + " of the space");
  return kExitPartial;
}

}  // namespace bddstream::tools
