#pragma once

#include <string>
#include <vector>

#include "libproblem/folder/build.hpp"

namespace bddstream::tools {

/// What --report prints.
std::string format_report(const folder::BuildInput& input, const folder::BuildReport& report,
                          const folder::Resources& resources);

/// One line on how the build is divided between memory and make.
std::string describe_spill(const folder::BuildInput& input, const folder::BuildReport& report);

/// What --summary prints. It reads every result once.
std::string format_summary(const folder::Folder& folder,
                           const std::vector<folder::Result>& results);

}  // namespace bddstream::tools
