#pragma once

#include <functional>

#include "bddstream/function.hpp"

namespace bddstream::detail {

/// Runs `work`, which consists of operations on the manager's functions, but unwinds it and returns
/// false as soon as it turns out long or has to leave the memory. It is for a caller to whom
/// preparing for long work costs more than most operations do.
bool try_briefly(const FunctionManager& manager, const std::function<void()>& work);

}  // namespace bddstream::detail
