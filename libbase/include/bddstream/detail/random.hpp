#pragma once

#include <cstdint>

namespace bddstream::detail {

/// Random numbers that are quick to seed and the same on every machine.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  /// From 0 up to, but not including, 1.
  double uniform() {
    state_ = state_ * 6364136223846793005 + 1442695040888963407;
    return static_cast<double>(static_cast<std::uint32_t>(state_ >> 32)) * 0x1p-32;
  }

 private:
  std::uint64_t state_;
};

}  // namespace bddstream::detail
