#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"

namespace bddstream::detail {

/// The memory in use, and its two bounds. Under a cap they are the same.
class MemoryAccount {
 public:
  /// Pinned memory cannot go to disk. It may pass the limit, but not the ceiling.
  enum class Kind { spillable, pinned };

  void set_bounds(std::size_t limit, std::size_t ceiling, bool is_cap) {
    limit_ = limit;
    ceiling_ = ceiling;
    is_cap_ = is_cap;
  }

  [[nodiscard]] std::size_t limit() const { return limit_; }
  [[nodiscard]] std::size_t ceiling() const { return ceiling_; }
  [[nodiscard]] bool is_cap() const { return is_cap_; }
  [[nodiscard]] std::size_t used() const { return used_; }

  /// The most that may be in use once more memory of this kind has been taken.
  [[nodiscard]] std::size_t bound(Kind kind) const {
    if (kind == Kind::pinned) return ceiling_;
    return std::min(ceiling(), std::max(limit(), pinned_ + share::kBesideHeap.of(limit_)));
  }

  /// Takes nothing if the bytes do not fit.
  [[nodiscard]] bool take(std::size_t bytes, Kind kind) {
    const std::size_t before = used_.fetch_add(bytes, std::memory_order_relaxed);
    const std::size_t most = bound(kind);
    const bool fits = bytes <= most && before <= most - bytes;
    if (!fits) used_.fetch_sub(bytes, std::memory_order_relaxed);
    if (fits && kind == Kind::pinned) pinned_.fetch_add(bytes, std::memory_order_relaxed);
    return fits;
  }

  void give_back(std::size_t bytes, Kind kind) noexcept {
    used_.fetch_sub(bytes, std::memory_order_relaxed);
    if (kind == Kind::pinned) pinned_.fetch_sub(bytes, std::memory_order_relaxed);
  }

 private:
  std::atomic<std::size_t> limit_{budget::kUnlimited};
  std::atomic<std::size_t> ceiling_{budget::kUnlimited};
  std::atomic<bool> is_cap_{false};
  std::atomic<std::size_t> used_{0};
  std::atomic<std::size_t> pinned_{0};
};

struct ContextState : std::enable_shared_from_this<ContextState> {
  static ContextState& current();

  /// Keeps this alive. The process's context lives for ever, and so has no owner.
  std::shared_ptr<ContextState> share() { return {weak_from_this().lock(), this}; }

  [[nodiscard]] bool is_watched() const {
    return progress_requests.load(std::memory_order_relaxed) != 0;
  }

  /// Takes the statuses of this thread's phases, if progress has been asked for since the last.
  void answer_progress_request();
  std::string progress();

  MemoryAccount memory;
  std::atomic<std::uint64_t> disk_limit{UINT64_MAX};
  std::atomic<std::uint64_t> disk_used{0};
  std::atomic<bool> files_filled_memory{false};  ///< Why the last temporary file could not grow.
  std::atomic<StopReason> stop{StopReason::none};
  std::atomic<std::uint64_t> progress_requests{0};

  std::mutex mutex;  // Guards what follows, and the phases' last statuses.
  std::string temp_directory;
  std::vector<const Phase*> phases;
};

/// Where a thread stands. One that works while its parent waits carries on from a copy.
struct ThreadState {
  ContextState* context = nullptr;  ///< Null for the process's.
  Phase* innermost = nullptr;
  std::uint64_t answered_request = 0;
};

ThreadState& this_thread_state();

}  // namespace bddstream::detail
