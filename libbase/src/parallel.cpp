#include "bddstream/detail/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <fstream>
#include <system_error>
#include <thread>
#include <vector>

#include "bddstream/context.hpp"

namespace bddstream::detail {

/// A container's quota is a time in each period. Where it has none, the file says "max".
unsigned usable_processors() {
  static const unsigned kCount = [] {
    cpu_set_t allowed;
    const long count =
        sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    long quota = 0;
    long period = 0;
    const bool has_quota =
        (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period) && period > 0;
    return has_quota ? std::clamp((quota + period - 1) / period, 1L, count) : count;
  }();
  return kCount;
}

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
  std::vector<std::jthread> helpers;
  try {
    while (helpers.size() + 1 < std::min<std::size_t>(jobs, count)) {
      helpers.push_back(start_thread(take_calls));
    }
  } catch (const std::system_error&) {
    // The threads that could be started do all the work.
  }
  take_calls();
  helpers.clear();
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace bddstream::detail
