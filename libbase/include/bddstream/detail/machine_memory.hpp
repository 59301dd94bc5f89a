#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

// What the system lets this process use. The default budget is a share of that.
namespace bddstream::detail {

/// The least memory limit of the process's cgroup and its ancestors, in version 1 or 2, or
/// UINT64_MAX if there is none. `proc` is the process's folder under /proc.
std::uint64_t cgroup_memory_limit(const std::string& proc = "/proc/self");

/// The lesser of `ulimit -v` and `ulimit -d`, or UINT64_MAX.
std::uint64_t address_space_limit();

/// The least of the machine's RAM, the cgroups' limit, and the address space that is left for data.
/// It is looked up once.
std::size_t machine_memory();

}  // namespace bddstream::detail
