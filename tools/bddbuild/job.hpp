#pragma once

#include "tools/common/command.hpp"

namespace bddstream::tools {

/// `bddbuild --job`: one step of a build folder's Makefile, run in that folder.
int run_job(Invocation& invocation);

}  // namespace bddstream::tools
