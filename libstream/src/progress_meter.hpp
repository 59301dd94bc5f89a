#pragma once

#include <chrono>
#include <functional>

#include "bddstream/writer_options.hpp"

namespace bddstream::detail {

/// Keeps a stream's clock, and watches its progress for the cliff.
class ProgressMeter {
 public:
  explicit ProgressMeter(std::function<void(const Progress&)> listener)
      : listener_(std::move(listener)) {}

  /// True ten times a second.
  bool due() {
    const double now = seconds();
    if (now < next_report_) return false;
    next_report_ = now + kInterval;
    return true;
  }

  /// Adds the time and the verdict on the cliff.
  [[nodiscard]] Progress completed(Progress progress) const {
    progress.seconds = seconds();
    progress.on_cliff = on_cliff_;
    return progress;
  }

  /// A table that `will_grow` has no cliff.
  void report(const Progress& progress, bool will_grow = false) {
    if (progress.seconds >= earlier_.seconds + kCliffInterval) {
      on_cliff_ = on_cliff_ || (!will_grow && is_cliff(earlier_, progress));
      earlier_ = progress;
    }
    if (listener_) listener_(completed(progress));
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr double kInterval = 0.1;
  static constexpr double kCliffInterval = 1;

  /// Slow coverage alone proves nothing: all solutions of a healthy search may lie in a sliver of
  /// the space. So the output must also consist mostly of nodes that were written before.
  static bool is_cliff(const Progress& before, const Progress& now) {
    constexpr double kManyRepeats = 8;
    constexpr double kManyIntervals = 20;
    return now.repeats >= kManyRepeats && now.nodes > before.nodes &&
           (now.covered - before.covered) * kManyIntervals < 1 - now.covered;
  }

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  std::function<void(const Progress&)> listener_;
  Clock::time_point start_ = Clock::now();
  double next_report_ = kInterval;
  Progress earlier_;
  bool on_cliff_ = false;
};

}  // namespace bddstream::detail
