#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/memory.hpp"

namespace bddstream::detail {

/// An amount in use, and its cap.
template <class Amount>
struct Account {
  std::atomic<Amount> limit{~Amount{0}};
  std::atomic<Amount> used{0};

  /// Takes nothing if the amount does not fit.
  [[nodiscard]] bool take(Amount amount) {
    const Amount before = used.fetch_add(amount, std::memory_order_relaxed);
    const Amount most = limit.load(std::memory_order_relaxed);
    if (amount <= most && before <= most - amount) return true;
    give_back(amount);
    return false;
  }
  void give_back(Amount amount) noexcept { used.fetch_sub(amount, std::memory_order_relaxed); }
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

  Account<std::size_t> memory;
  Account<std::uint64_t> disk;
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
