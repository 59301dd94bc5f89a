#pragma once

#include <exception>

namespace bddstream {

enum class StopReason { none, interrupt, timeout, size_limit, partial_input };

/// Unwinds work that ends early on purpose. What was produced up to then is true but partial.
class Stopped : public std::exception {
 public:
  explicit Stopped(StopReason reason) : reason_(reason) {}
  [[nodiscard]] StopReason reason() const { return reason_; }
  [[nodiscard]] const char* what() const noexcept override;

 private:
  StopReason reason_;
};

/// Asks all work in the process to stop; StopReason::none withdraws the request. Safe to call from
/// a signal handler.
void request_stop(StopReason reason) noexcept;

StopReason stop_requested() noexcept;

/// Readers and writers call this as they go. Any other long loop should too.
void throw_if_stop_requested();

}  // namespace bddstream
