#include "tools/bddbuild/command_host.hpp"

#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/writer.hpp"

namespace bddstream::tools {
namespace {

/// Rounded down, so that only a whole stream covers 100%.
std::string coverage(const Progress& progress) {
  const auto hundredths = static_cast<unsigned>(progress.covered * 10'000);
  return std::to_string(hundredths / 100) + '.' + std::to_string(100 + hundredths % 100).substr(1) +
         "% covered after " + format_size(progress.bytes);
}

}  // namespace

void CommandHost::write(const std::string& path, const Header& header, const WriterOptions& options,
                        const std::function<Handle(Writer&)>& drive) {
  WriterOptions watched = options;
  bool warned = false;
  Progress latest;
  const Phase phase("writing " + path, [&] { return coverage(latest); });
  watched.on_progress = [&](const Progress& now) {
    latest = now;
    if (now.on_cliff && !std::exchange(warned, true)) {
      notice(path + ": warning: the table of " + std::to_string(options.table) +
             " is too small: the output repeats itself, with " + coverage(now) +
             "; raise --memory, and --table if it is given");
    }
  };
  Output output = Output::create(path);
  const Progress result = write_stream(output, header, watched, drive);
  output.commit();
  if (result.stopped == StopReason::none) return;
  notice(path + ": a partial stream, with " + coverage(result));
  throw Stopped(result.stopped);
}

}  // namespace bddstream::tools
