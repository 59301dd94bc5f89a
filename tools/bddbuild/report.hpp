#pragma once

#include <string>
#include <vector>

#include "libproblem/build/build.hpp"

namespace bddstream::tools {

/// What --report prints.
std::string format_report(const build::Problem& problem, const build::BuildReport& report,
                          const build::Resources& resources);

/// One line on how the build is divided between memory and make.
std::string describe_spill(const build::Problem& problem, const build::BuildReport& report);

/// What --summary prints. It reads every result once.
std::string format_summary(const build::Folder& folder, const std::vector<build::Result>& results);

}  // namespace bddstream::tools
