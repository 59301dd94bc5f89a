#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "libproblem/make_build/job_plan.hpp"

namespace bddstream::make_build {

/// What decides the bytes of a folder's streams.
struct StreamFormat {
  std::uint64_t table = 0;
  std::uint64_t work_table = 0;
  bool may_grow = false;  ///< For the results. That of the intermediates always may.
  bool binary = false;
};

/// A Makefile for `results` streams. It holds only numbers and our own words, none of the user's.
std::string format_makefile(const JobPlan& plan, std::size_t results, const StreamFormat& format);

/// What may change from one run of a folder's Makefile to the next.
struct Settings {
  std::string command_folder;  ///< Searched before PATH.
  std::string run_with;        ///< Shell text, on one line.
  std::optional<std::uint64_t> job_memory;
  std::optional<std::uint64_t> size_limit;
  std::optional<std::uint64_t> disk_limit;
  std::optional<std::string> tmpdir;
};

std::string format_settings(const Settings& settings);

}  // namespace bddstream::make_build
