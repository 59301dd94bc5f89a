#pragma once

#include <cstdint>

#include "bddstream/deep_stack.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::detail {

/// Called at every step of a recursion, it looks now and then at the stop request and at the stack.
class Poll {
 public:
  void operator()() {
    if (++steps_ % kStepsPerLook != 0) return;
    throw_if_stop_requested();
    check_stack();
  }

 private:
  static constexpr std::uint32_t kStepsPerLook = 256;
  std::uint32_t steps_ = 0;
};

}  // namespace bddstream::detail
