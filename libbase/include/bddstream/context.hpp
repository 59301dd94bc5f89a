#pragma once

#include <functional>
#include <memory>
#include <string>
#include <thread>
#include <utility>

#include "bddstream/stop.hpp"

namespace bddstream {

namespace detail {
struct ContextState;
}

/// What a piece of work runs under: a memory budget, a stop request, a folder and a cap for
/// temporary files, and a line of progress. The calls of memory.hpp, stop.hpp and temp_file.hpp act
/// on the thread's current Context, which outside any Scope is the process's:
///
///     const Context context;
///     const Context::Scope scope(context);
///     budget::set_limit(32 << 20);  // Binds nothing that runs under another Context.
///
/// Copies refer to the same context, and any thread may use one. Memory and disk space go back to
/// the context that was charged, wherever and whenever they are freed.
class Context {
 public:
  class Scope;

  /// A new one, with no limits.
  Context();

  static Context current();
  static Context process();

  /// Stops the work under this context from outside it. Safe to call from a signal handler.
  void request_stop(StopReason reason) const noexcept;

  /// The open phases, outermost first: "building: 7 of 90 gates; sifting: 5120 nodes". Each call
  /// asks for the statuses that the next will give, so call it at intervals, from another thread.
  /// Phases that begin before the first call are never shown.
  [[nodiscard]] std::string progress() const;

 private:
  explicit Context(std::shared_ptr<detail::ContextState> state) : state_(std::move(state)) {}

  std::shared_ptr<detail::ContextState> state_;
};

/// Makes a Context the thread's current one for as long as it lasts.
class Context::Scope {
 public:
  explicit Scope(Context context);
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  ~Scope();

 private:
  Context context_;
  detail::ContextState* outer_;
};

/// A thread that does `work` under the current Context of its parent. Its destructor waits for it.
template <class Work>
std::jthread start_thread(Work work) {
  return std::jthread([context = Context::current(), work = std::move(work)]() mutable {
    const Context::Scope scope(context);
    work();
  });
}

/// Names what the thread is doing, until the end of the scope:
///
///     const Phase phase("ordering", [&] { return std::to_string(tried) + " orders tried"; });
///
/// `status` is called a few times a second at most, on this thread, from inside
/// throw_if_stop_requested(). A phase costs next to nothing while nobody watches.
class Phase {
 public:
  explicit Phase(std::string name, std::function<std::string()> status = {});
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;
  ~Phase();

 private:
  friend struct detail::ContextState;

  std::string name_;
  std::function<std::string()> status_;
  std::string last_status_;
  Phase* outer_;
  detail::ContextState* shown_in_ = nullptr;
};

}  // namespace bddstream
