#pragma once

#include <string>
#include <string_view>

namespace bddstream::detail {

/// 32 hexadecimal digits that stand for `text`. They are stored in folders, and so never change.
std::string fingerprint(std::string_view text);

}  // namespace bddstream::detail
