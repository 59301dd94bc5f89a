#pragma once

#include <chrono>
#include <optional>

#include "bddstream/stop.hpp"

namespace bddstream::detail {

/// For work that turns what is known into a partial result, and so must outlast a request to stop,
/// but not for long.
class Grace {
 public:
  /// Throws Stopped once a request has stood for a quarter of a second.
  void poll() {
    using namespace std::chrono_literals;
    if (deadline_ && Clock::now() < *deadline_) return;
    try {
      throw_if_stop_requested();
    } catch (const Stopped&) {
      if (deadline_) throw;
      deadline_ = Clock::now() + 250ms;
    }
  }

 private:
  using Clock = std::chrono::steady_clock;
  std::optional<Clock::time_point> deadline_;
};

}  // namespace bddstream::detail
