#include "bddstream/stop.hpp"

#include "context_state.hpp"

namespace bddstream {

const char* Stopped::what() const noexcept {
  switch (reason_) {
    case StopReason::timeout:
      return "stopped at the time limit";
    case StopReason::size_limit:
      return "stopped at the size limit";
    case StopReason::partial_input:
      return "stopped where an input ends early";
    case StopReason::disk_limit:
      if (detail::ContextState::current().files_filled_memory) {
        return "stopped with no more room for temporary files, whose folder is held in memory "
               "(name one on a disk with --tmpdir)";
      }
      return "stopped with no more room for temporary files (see --disk and --tmpdir)";
    default:
      return "interrupted";
  }
}

void request_stop(StopReason reason) noexcept {
  detail::ContextState::current().stop.store(reason, std::memory_order_relaxed);
}

StopReason stop_requested() noexcept {
  return detail::ContextState::current().stop.load(std::memory_order_relaxed);
}

void throw_if_stop_requested() {
  detail::ContextState& context = detail::ContextState::current();
  const StopReason reason = context.stop.load(std::memory_order_relaxed);
  if (reason != StopReason::none) throw Stopped(reason);
  if (context.is_watched()) context.answer_progress_request();
}

}  // namespace bddstream
