#pragma once

#include "libproblem/build/folder.hpp"
#include "libproblem/build/host.hpp"

namespace bddstream::build {

/// Runs a folder's Makefile, and passes its progress and its jobs' warnings to `host`. Throws Error
/// with a failed job's message, or Stopped on a stop request or if a job's stream was partial.
void run_make(const Folder& folder, unsigned jobs, Host& host);

}  // namespace bddstream::build
