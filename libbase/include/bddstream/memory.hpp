#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <string>
#include <string_view>
#include <utility>

namespace bddstream {

namespace detail {
struct ContextState;
}

/// Thrown when an allocation would pass the budget. Nothing has been charged.
class OverBudget : public std::bad_alloc {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "over the memory limit"; }
};

/// The current Context's memory budget. Every PageArray and the deep stack are charged to it; the
/// commands also charge operator new and GMP, which makes --memory a hard cap. All of it is
/// thread-safe.
namespace budget {

inline constexpr std::size_t kUnlimited = SIZE_MAX;

/// Sets a hard cap.
void set_limit(std::size_t bytes);

/// Sets the budget that the commands have without --memory: a quarter of what the machine, the
/// process's cgroups and `ulimit -v` allow, or `wanted` bytes if that is more and is allowed.
/// Tables and caches keep to it. What cannot go to disk may pass it, up to nearly all that is
/// allowed.
void set_default(std::size_t wanted = 0);

/// Whether set_limit gave the budget, so that its user wants all of it to be used.
bool is_cap();

std::size_t limit();
std::size_t used();

/// What tables and caches may still take.
std::size_t available();

/// For memory that cannot go to disk, such as the heap. Throws OverBudget if the bytes do not fit.
void charge(std::size_t bytes);
void release(std::size_t bytes) noexcept;

/// A charge that lasts as long as this object, and stays with the budget that it began in.
class Reservation {
 public:
  Reservation() = default;
  explicit Reservation(std::size_t bytes) { grow(bytes); }
  Reservation(Reservation&& other) noexcept
      : bytes_(std::exchange(other.bytes_, 0)), context_(std::move(other.context_)) {}
  Reservation& operator=(Reservation&& other) noexcept {
    std::swap(bytes_, other.bytes_);
    std::swap(context_, other.context_);
    return *this;
  }
  ~Reservation() { shrink(0); }

  /// Makes it at least `bytes`, or throws OverBudget.
  void grow(std::size_t bytes);

  /// Makes it at most `bytes`.
  void shrink(std::size_t bytes) noexcept;

  [[nodiscard]] std::size_t size() const { return bytes_; }

 private:
  std::size_t bytes_ = 0;
  std::shared_ptr<detail::ContextState> context_;
};

}  // namespace budget

/// Reads "4096", "64k", "64M", "1.5GB" or "2GiB"; every unit is a power of 1024.
std::uint64_t parse_size(std::string_view text);

/// Rounds up to a size that parse_size reads back, such as "65M".
std::string format_size(std::uint64_t bytes);

}  // namespace bddstream
