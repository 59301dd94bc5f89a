#pragma once

#include <chrono>

#include "bddstream/error.hpp"

namespace bddstream::detail {

/// An Output was given up after a request to stop, because its reader took nothing. It is no
/// Stopped, since those who catch that go on to write the end of a partial result.
class StalledReader : public Error {
 public:
  using Error::Error;
};

/// Waits until a write to the descriptor can go on or fail. After a request to stop, it returns
/// false once the reader has taken nothing for the length of `patience`.
bool wait_for_room(int descriptor, std::chrono::milliseconds patience);

}  // namespace bddstream::detail
