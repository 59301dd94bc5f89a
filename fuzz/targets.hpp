#pragma once

#include <string>
#include <string_view>

namespace bddstream::fuzz {

/// Gives `bytes` to one parser. Error is the only way in which it may refuse them.
using Target = void (*)(const std::string& bytes);

/// Null if there is no such target.
Target find_target(std::string_view name);

}  // namespace bddstream::fuzz
