#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace bddstream::detail {

/// The names from one to another that differs only in its last number, rising or falling, as in
/// x1..x9, a[7]..a[0] or p08..p12.
class NameRange {
 public:
  /// Throws Error, with the cause alone, if the two differ otherwise or span more than `most`.
  NameRange(std::string_view first, std::string_view last, std::uint64_t most);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  std::string operator[](std::uint64_t index) const;

 private:
  std::string prefix_;
  std::string suffix_;
  std::uint64_t first_ = 0;
  std::uint64_t size_ = 0;
  std::size_t width_ = 0;  // Not 0 if the numbers have leading zeros.
  bool rising_ = true;
};

}  // namespace bddstream::detail
