#pragma once

#include <exception>

namespace bddstream {

enum class StopReason { none, interrupt, timeout, size_limit, partial_input, disk_limit };

/// Unwinds work that ends early on purpose. What was produced up to then is true but partial.
class Stopped : public std::exception {
 public:
  explicit Stopped(StopReason reason) : reason_(reason) {}
  [[nodiscard]] StopReason reason() const { return reason_; }
  [[nodiscard]] const char* what() const noexcept override;

 private:
  StopReason reason_;
};

/// Asks all work under the current Context to stop; StopReason::none withdraws the request. Safe to
/// call from a signal handler.
void request_stop(StopReason reason) noexcept;

StopReason stop_requested() noexcept;

/// Readers and writers call this as they go. Any other long loop should too, which also keeps
/// the status of its Phase up to date.
void throw_if_stop_requested();

}  // namespace bddstream
