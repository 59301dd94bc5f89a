#pragma once

#include "libproblem/folder/folder.hpp"
#include "libproblem/folder/host.hpp"

namespace bddstream::folder {

/// Runs a folder's Makefile, and passes its progress and its jobs' warnings to `host`. Returns
/// false on a stop request, or if a job's stream was partial. Throws Error with a failed job's
/// message.
bool run_make(const Folder& folder, unsigned jobs, Host& host);

}  // namespace bddstream::folder
