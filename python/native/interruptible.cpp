#include "interruptible.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>

namespace bddstream::python {
namespace {

std::atomic<const Context*> interrupted_context{nullptr};
struct sigaction pythons_action;

/// Python's own handler only notes the signal, for when the interpreter runs again.
void stop_and_pass_on(int signal) {
  if (const Context* context = interrupted_context) context->request_stop(StopReason::interrupt);
  pythons_action.sa_handler(signal);
}

}  // namespace

Interruptible::Interruptible(const Context& context) {
  static thread_local const bool on_main_thread = gettid() == getpid();
  context.request_stop(StopReason::none);
  if (!on_main_thread) return;
  sigaction(SIGINT, nullptr, &pythons_action);
  if ((pythons_action.sa_flags & SA_SIGINFO) != 0 || pythons_action.sa_handler == SIG_IGN ||
      pythons_action.sa_handler == SIG_DFL) {
    return;
  }
  interrupted_context = &context;
  struct sigaction action = pythons_action;
  action.sa_handler = stop_and_pass_on;
  installed_ = sigaction(SIGINT, &action, nullptr) == 0;
}

Interruptible::~Interruptible() {
  if (!installed_) return;
  sigaction(SIGINT, &pythons_action, nullptr);
  interrupted_context = nullptr;
}

}  // namespace bddstream::python
