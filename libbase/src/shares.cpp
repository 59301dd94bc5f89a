#include "bddstream/detail/shares.hpp"

#include <unistd.h>

#include <algorithm>

#include "bddstream/input.hpp"
#include "bddstream/text.hpp"

namespace bddstream::share {
namespace {

std::uint64_t number_in_file(const char* path) {
  constexpr std::size_t kLongest = 64;
  if (access(path, R_OK) != 0) return UINT64_MAX;
  return parse_unsigned(trim(Input::open(path).read_all(kLongest))).value_or(UINT64_MAX);
}

}  // namespace

std::size_t machine_memory() {
  const auto machine = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min({machine, number_in_file("/sys/fs/cgroup/memory.max"),
                   number_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes")});
}

}  // namespace bddstream::share
