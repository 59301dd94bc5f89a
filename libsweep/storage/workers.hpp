#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

namespace bddstream::sweep {

/// A route to a partition takes one byte, with a flag and one value to spare.
inline constexpr unsigned kMostPartitions = 64;

/// Runs the tasks of one step side by side. Threads are started when a step first needs them.
class Workers {
 public:
  explicit Workers(unsigned threads) : threads_(threads) {}
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  /// Calls step(0) to step(tasks - 1), the first of them on this thread. It returns or throws only
  /// when none is running. With few `items` of work, all run on this thread.
  template <class Step>
  void run(std::uint64_t items, unsigned tasks, const Step& step) {
    run_tasks(items, tasks, std::cref(step));
  }

  /// A pipeline of two stages: `use` has one batch on this thread while `fill` makes the next,
  /// until that returns false.
  template <class Batch, class Fill, class Use>
  void pipe(std::uint64_t items, const Fill& fill, const Use& use) {
    std::array<Batch, 2> batches;
    const auto use_and_fill = [&](Batch& used, Batch& next) {
      bool has_next = false;
      run(items, 2, [&](unsigned task) { task == 0 ? use(used) : void(has_next = fill(next)); });
      return has_next;
    };
    bool is_filled = fill(batches[0]);
    for (unsigned turn = 0; is_filled; turn ^= 1) {
      is_filled = use_and_fill(batches[turn], batches[turn ^ 1]);
    }
  }

  /// From 1 on the threads that were started here, and 0 on any other.
  static unsigned thread();

 private:
  using Counter = std::atomic<std::uint32_t>;

  void run_tasks(std::uint64_t items, unsigned tasks, const std::function<void(unsigned)>& step);
  bool start_helpers(unsigned tasks);
  void help(unsigned number);
  void take_offers(unsigned preferred);
  void run_task(unsigned task) noexcept;

  unsigned threads_;
  const std::function<void(unsigned)>* step_ = nullptr;
  std::array<std::exception_ptr, kMostPartitions> failures_;
  /// A bit for each task that nobody has begun. Whoever comes first takes a task, so a thread that
  /// has no processor holds nothing up.
  std::atomic<std::uint64_t> offers_{0};
  Counter steps_{0};
  Counter unfinished_{0};
  std::atomic<bool> is_closed_{false};
  std::vector<std::jthread> helpers_;
};

}  // namespace bddstream::sweep
