#pragma once

#include "bddstream/context.hpp"

namespace bddstream::python {

/// While this lives on the main thread, SIGINT stops the work under a context, and then goes on to
/// the handler that Python has installed.
class Interruptible {
 public:
  explicit Interruptible(const Context& context);
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible();

 private:
  bool installed_ = false;
};

}  // namespace bddstream::python
