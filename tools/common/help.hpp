#pragma once

#include <string>

#include "tools/common/command.hpp"

namespace bddstream::tools {

std::string help_text(const Command& command);
std::string version_text(const Command& command);

/// In the roff of man(7).
std::string manual_page(const Command& command);

/// A script for bash-completion.
std::string completion_script(const Command& command);

}  // namespace bddstream::tools
