#pragma once

#include "libproblem/folder/folder.hpp"
#include "libproblem/folder/host.hpp"

namespace bddstream::folder {

/// Runs a folder's Makefile, shows its progress, and passes its jobs' warnings to `host`. Returns
/// false if a job was stopped. Throws Stopped, or Error with a failed job's message.
bool run_make(const Folder& folder, unsigned jobs, Host& host);

}  // namespace bddstream::folder
