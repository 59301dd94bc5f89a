#pragma once

#include <optional>
#include <string_view>
#include <utility>

namespace bddstream::detail {

/// Owns a file descriptor, or none.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  /// A copy of a descriptor that the process was given, which therefore stays open.
  static Descriptor duplicate(int number);

  explicit operator bool() const { return number_ >= 0; }
  [[nodiscard]] int get() const { return number_; }
  int release() { return std::exchange(number_, -1); }

 private:
  int number_ = -1;
};

/// The descriptor that a path such as /dev/stdout or /dev/fd/63 stands for. Opening such a path
/// anew would lose the descriptor's position and append mode.
std::optional<int> inherited_descriptor(std::string_view path);

/// Gives a pipe a larger buffer if the system allows it, so that its ends take turns less often.
void enlarge_pipe(int descriptor);

}  // namespace bddstream::detail
