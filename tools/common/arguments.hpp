#pragma once

#include <map>
#include <string>
#include <vector>

#include "tools/common/command.hpp"

namespace bddstream::tools {

/// Not shown in the help: the build calls every command with these.
inline constexpr std::string_view kManualOption = "help-manual";
inline constexpr std::string_view kCompletionOption = "help-completion";

std::string_view long_name(const Option& option);

/// Empty if the option has none.
std::string_view letter(const Option& option);

/// Whether `command` has an option of its own with this long name.
bool replaces(const Command& command, std::string_view name);

/// The options of every command, less those that `command` replaces.
std::vector<Option> common_options(const Command& command);

/// The command's own options, and then the common ones.
std::vector<Option> all_options(const Command& command);

struct Arguments {
  /// By long name, the value of each use of an option. A switch has empty values.
  std::map<std::string, std::vector<std::string>, std::less<>> options;
  std::vector<std::string> operands;
};

/// Throws UsageError.
Arguments parse_arguments(const std::vector<std::string>& words, const Command& command);

}  // namespace bddstream::tools
