#include "bddstream/detail/descriptor.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <climits>

#include "bddstream/text.hpp"

namespace bddstream::detail {

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

Descriptor Descriptor::duplicate(int number) {
  return Descriptor(fcntl(number, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
}

std::optional<int> inherited_descriptor(std::string_view path) {
  if (path == "/dev/stdin") return STDIN_FILENO;
  if (path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    if (!path.starts_with(folder)) continue;
    const auto number = parse_unsigned(path.substr(folder.size()));
    if (number && *number <= INT_MAX) return static_cast<int>(*number);
  }
  return {};
}

void enlarge_pipe(int descriptor) {
  // Once a user's pipes hold 64 MB together, Linux gives every new pipe just two pages. This size
  // leaves room for 256 stages before that happens.
  constexpr int kPipeSize = 256 << 10;
  const int size = fcntl(descriptor, F_GETPIPE_SZ);
  if (size > 0 && size < kPipeSize) fcntl(descriptor, F_SETPIPE_SZ, kPipeSize);
}

}  // namespace bddstream::detail
