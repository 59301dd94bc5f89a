#pragma once

#include <cstddef>
#include <functional>

namespace bddstream::detail {

/// How many processors the program may run on, and has the time of.
unsigned usable_processors();

/// Calls work(0) to work(count - 1) on up to `jobs` threads, this one among them. If calls throw,
/// the exception of the lowest is passed on, as it would be with one thread.
void for_each_in_parallel(std::size_t count, unsigned jobs,
                          const std::function<void(std::size_t)>& work);

}  // namespace bddstream::detail
