#pragma once

#include <functional>

namespace bddstream {

/// Runs `work` on a stack that holds a recursion through millions of levels, and passes on its
/// exception. The stack is only address space until it is used. Nested calls cost nothing.
void run_on_deep_stack(const std::function<void()>& work);

/// Charges the deep stack's use so far to the memory budget, and throws if its end is near.
/// Readers and writers call this as they get deeper; other recursions should, every 256 levels.
/// It does nothing on any other stack.
void check_stack();

}  // namespace bddstream
