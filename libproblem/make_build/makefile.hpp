#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "bddstream/writer_options.hpp"
#include "libproblem/make_build/job_plan.hpp"

namespace bddstream::make_build {

/// A Makefile for `results` streams that are written with `options`. The intermediate streams have
/// a table of `work_table`. It holds only numbers and our own words, none of the user's.
std::string format_makefile(const JobPlan& plan, std::size_t results, const WriterOptions& options,
                            std::uint64_t work_table);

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
