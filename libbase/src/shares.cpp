#include "bddstream/detail/shares.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "bddstream/detail/descriptor.hpp"
#include "bddstream/text.hpp"

namespace bddstream::share {
namespace {

/// Not through an Input, which would obey a request to stop before a command could answer it.
std::uint64_t number_in_file(const char* path) {
  const detail::Descriptor file(open(path, O_RDONLY | O_CLOEXEC));
  std::array<char, 64> text{};
  if (!file || read(file.get(), text.data(), text.size() - 1) < 0) return UINT64_MAX;
  return parse_unsigned(trim(text.data())).value_or(UINT64_MAX);
}

}  // namespace

std::size_t machine_memory() {
  const auto machine = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min({machine, number_in_file("/sys/fs/cgroup/memory.max"),
                   number_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes")});
}

}  // namespace bddstream::share
