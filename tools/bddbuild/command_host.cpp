#include "tools/bddbuild/command_host.hpp"

#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/writer.hpp"
#include "tools/common/report.hpp"

namespace bddstream::tools {
namespace {

std::string coverage(const Progress& progress) {
  return format_percent(static_cast<unsigned>(progress.covered * 10'000)) + "% covered after " +
         format_size(progress.bytes);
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
