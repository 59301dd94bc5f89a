#pragma once

#include <string>
#include <vector>

#include "libproblem/make_build/build.hpp"

namespace bddstream::tools {

/// What --report prints.
std::string format_report(const make_build::BuildInput& input,
                          const make_build::BuildReport& report,
                          const make_build::Resources& resources);

/// One line on how the build is divided between memory and make.
std::string describe_spill(const make_build::BuildInput& input,
                           const make_build::BuildReport& report);

/// What --summary prints. It reads every result once.
std::string format_summary(const make_build::Folder& folder,
                           const std::vector<make_build::Result>& results);

}  // namespace bddstream::tools
