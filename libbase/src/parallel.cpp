#include "bddstream/detail/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#include "bddstream/context.hpp"

namespace bddstream::detail {
namespace {

struct JoinedThreads {
  JoinedThreads() = default;
  JoinedThreads(const JoinedThreads&) = delete;
  JoinedThreads& operator=(const JoinedThreads&) = delete;
  ~JoinedThreads() {
    for (std::thread& thread : threads) thread.join();
  }

  std::vector<std::thread> threads;
};

}  // namespace

void for_each_in_parallel(std::size_t count, unsigned jobs,
                          const std::function<void(std::size_t)>& work) {
  std::vector<std::exception_ptr> failures(count);
  std::atomic<std::size_t> next = 0;
  const auto take_calls = [&] {
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        work(i);
      } catch (...) {
        failures[i] = std::current_exception();
        next = count;
      }
    }
  };
  {
    JoinedThreads helpers;
    const std::size_t threads = std::min<std::size_t>(jobs, count);
    helpers.threads.reserve(threads);
    for (std::size_t i = 1; i < threads; ++i) helpers.threads.push_back(start_thread(take_calls));
    take_calls();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace bddstream::detail
