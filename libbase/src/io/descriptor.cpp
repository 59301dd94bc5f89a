#include "bddstream/detail/descriptor.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <climits>

#include "../tuning.hpp"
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
  const int size = fcntl(descriptor, F_GETPIPE_SZ);
  if (size > 0 && size < tuning::kPipeSize) fcntl(descriptor, F_SETPIPE_SZ, tuning::kPipeSize);
}

}  // namespace bddstream::detail
