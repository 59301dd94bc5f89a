#include "bddstream/detail/machine_memory.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "bddstream/detail/descriptor.hpp"
#include "bddstream/text.hpp"
#include "tuning.hpp"

namespace bddstream::detail {
namespace {

/// Empty if the file is missing. An Input would obey a request to stop before a command is ready to
/// answer one.
std::string system_file(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string text;
  std::array<char, 4096> block{};
  for (ssize_t count = 0; file && (count = read(file.get(), block.data(), block.size())) > 0;) {
    text.append(block.data(), count);
  }
  return text;
}

/// Removes the text up to the next separator, and returns it.
std::string_view take_field(std::string_view& text, char separator) {
  const std::string_view field = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(field.size() + 1, text.size()));
  return field;
}

bool lists_memory(std::string_view controllers) {
  while (!controllers.empty()) {
    if (take_field(controllers, ',') == "memory") return true;
  }
  return false;
}

/// Each line of `groups` is ID:CONTROLLERS:PATH, and version 2 lists no controllers.
std::optional<std::string_view> own_cgroup(std::string_view groups, bool is_version_2) {
  while (!groups.empty()) {
    std::string_view line = take_field(groups, '\n');
    take_field(line, ':');
    const std::string_view controllers = take_field(line, ':');
    if (is_version_2 ? controllers.empty() : lists_memory(controllers)) return line;
  }
  return {};
}

/// The first word of `text` as a number. The word "max", or no word, stands for no limit.
std::uint64_t limit_in(std::string_view text) {
  return parse_unsigned(take_word(text)).value_or(UINT64_MAX);
}

/// Past memory.high a process is not killed, but it is slowed until it is of no use.
std::uint64_t limit_of_cgroup(const std::string& folder, bool is_version_2) {
  if (is_version_2) {
    return std::min(limit_in(system_file(folder + "/memory.max")),
                    limit_in(system_file(folder + "/memory.high")));
  }
  return limit_in(system_file(folder + "/memory.limit_in_bytes"));
}

/// Version 1 also tells the limit of the ancestors that a container hides.
std::uint64_t inherited_limit(std::string_view mount) {
  constexpr std::string_view kKey = "hierarchical_memory_limit";
  const std::string figures = system_file(std::string(mount) + "/memory.stat");
  const std::size_t at = figures.find(kKey);
  return at == std::string::npos ? UINT64_MAX : limit_in(figures.substr(at + kKey.size()));
}

/// `mount` shows the hierarchy from the group `top` down.
std::uint64_t limit_along_path(std::string_view mount, std::string_view top, std::string_view group,
                               bool is_version_2) {
  if (top != "/") group = group.starts_with(top) ? group.substr(top.size()) : "";
  if (group == "/") group = "";
  std::uint64_t least = is_version_2 ? UINT64_MAX : inherited_limit(mount);
  for (;; group = group.substr(0, group.rfind('/'))) {
    least = std::min(least, limit_of_cgroup(std::string(mount).append(group), is_version_2));
    if (!group.starts_with('/')) return least;
  }
}

/// The deep stack, the stacks of other threads and what is mapped already all count against
/// `ulimit -v`.
std::uint64_t address_space_for_data() {
  const std::uint64_t limit = address_space_limit();
  if (limit == UINT64_MAX) return limit;
  const std::string sizes = system_file("/proc/self/statm");
  const std::uint64_t mapped = sizes.empty() ? 0 : limit_in(sizes) * sysconf(_SC_PAGESIZE);
  const std::uint64_t deep_stack =
      std::min<std::uint64_t>(limit / tuning::kAddressSpaceForAStack, tuning::kWantedStack);
  return limit - std::min(limit, mapped + deep_stack + tuning::kThreadStacks);
}

}  // namespace

std::uint64_t cgroup_memory_limit(const std::string& proc) {
  const std::string groups = system_file(proc + "/cgroup");
  const std::string mounts = system_file(proc + "/mountinfo");
  std::uint64_t least = UINT64_MAX;
  for (std::string_view rest = mounts; !rest.empty();) {
    // ID PARENT DEVICE TOP MOUNT OPTION... - TYPE SOURCE CONTROLLERS
    const std::vector<std::string_view> words = split_words(take_field(rest, '\n'));
    if (words.size() < 9) continue;
    const std::string_view type = words[words.size() - 3];
    const bool is_version_2 = type == "cgroup2";
    if (!is_version_2 && (type != "cgroup" || !lists_memory(words.back()))) continue;
    if (const auto group = own_cgroup(groups, is_version_2)) {
      least = std::min(least, limit_along_path(words[4], words[3], *group, is_version_2));
    }
  }
  return least;
}

std::uint64_t address_space_limit() {
  rlimit all{RLIM_INFINITY, RLIM_INFINITY};
  rlimit data = all;
  getrlimit(RLIMIT_AS, &all);
  getrlimit(RLIMIT_DATA, &data);
  return std::min(all.rlim_cur, data.rlim_cur);
}

std::size_t machine_memory() {
  static const std::size_t bytes =
      std::min({static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)),
                cgroup_memory_limit(), address_space_for_data()});
  return bytes;
}

}  // namespace bddstream::detail
