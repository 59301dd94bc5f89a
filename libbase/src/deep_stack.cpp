#include "bddstream/deep_stack.hpp"

#include <pthread.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <exception>

#include "bddstream/detail/machine_memory.hpp"
#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "context_state.hpp"
#include "tuning.hpp"

namespace bddstream {
namespace {

using tuning::kSmallestStack;

constexpr std::size_t kGuardPage = 4096;
constexpr auto kPinned = detail::MemoryAccount::Kind::pinned;

class DeepStack {
 public:
  /// Takes less than it wants where address space is limited.
  DeepStack() {
    size_ = std::clamp<std::size_t>(detail::address_space_limit() / tuning::kAddressSpaceForAStack,
                                    kSmallestStack, tuning::kWantedStack);
    for (; size_ >= kSmallestStack; size_ /= 2) {
      size_ -= size_ % kGuardPage;
      bottom_ = mmap(nullptr, size_, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
      if (bottom_ != MAP_FAILED) break;
    }
    if (bottom_ == MAP_FAILED) throw std::bad_alloc{};
    mprotect(bottom_, kGuardPage, PROT_NONE);
  }
  DeepStack(const DeepStack&) = delete;
  DeepStack& operator=(const DeepStack&) = delete;
  ~DeepStack() {
    munmap(bottom_, size_);
    context_->memory.give_back(charged_, kPinned);
  }

  void run(const std::function<void()>& work) {
    work_ = &work;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, bottom_, size_);
    pthread_t thread{};
    const int failed = pthread_create(&thread, &attributes, enter, this);
    pthread_attr_destroy(&attributes);
    if (failed != 0) throw Error("cannot start a thread");
    pthread_join(thread, nullptr);
    if (failure_) std::rethrow_exception(failure_);
  }

  void check() {
    const std::size_t left = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) -
                             reinterpret_cast<std::uintptr_t>(bottom_);
    if (left < tuning::kStackMargin)
      throw Error("too many levels for the address space; raise ulimit -v");
    const std::size_t growth = size_ - left - std::min(size_ - left, charged_);
    if (growth > 0 && !context_->memory.take(growth, kPinned)) throw OverBudget{};
    charged_ += growth;
  }

  static inline thread_local DeepStack* current = nullptr;

 private:
  static void* enter(void* self) {
    current = static_cast<DeepStack*>(self);
    detail::this_thread_state() = current->parent_;
    try {
      (*current->work_)();
    } catch (...) {
      current->failure_ = std::current_exception();
    }
    return nullptr;
  }

  void* bottom_ = MAP_FAILED;
  std::size_t size_ = 0;
  std::shared_ptr<detail::ContextState> context_ = detail::ContextState::current().share();
  std::size_t charged_ = 0;
  detail::ThreadState parent_ = detail::this_thread_state();
  const std::function<void()>* work_ = nullptr;
  std::exception_ptr failure_;
};

}  // namespace

void run_on_deep_stack(const std::function<void()>& work) {
  if (DeepStack::current != nullptr) return work();
  DeepStack().run(work);
}

void check_stack() {
  if (DeepStack::current != nullptr) DeepStack::current->check();
}

}  // namespace bddstream
