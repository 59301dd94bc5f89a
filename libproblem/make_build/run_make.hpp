#pragma once

#include "libproblem/make_build/folder.hpp"
#include "libproblem/make_build/host.hpp"

namespace bddstream::make_build {

/// Runs a folder's Makefile, shows its progress, and passes its jobs' warnings to `host`. Returns
/// false if a job was stopped. Throws Stopped, or Error with a failed job's message.
bool run_make(const Folder& folder, unsigned jobs, Host& host);

}  // namespace bddstream::make_build
