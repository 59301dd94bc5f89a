#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

#include "bddstream/error.hpp"
#include "bddstream/input.hpp"
#include "bddstream/page_array.hpp"
#include "decoder.hpp"

namespace bddstream::detail {

/// The next bytes of an input, in one piece and with kDecoderPadding around them.
class ByteWindow {
 public:
  static constexpr std::size_t kCapacity = std::size_t{64} << 10;

  explicit ByteWindow(Input input) : input_(std::move(input)) {}

  Input& input() { return input_; }
  [[nodiscard]] const std::string& name() const { return input_.name(); }

  [[nodiscard]] std::string_view bytes() const { return {buffer_.data() + begin_, end_ - begin_}; }
  void consume(std::size_t count) { begin_ += count; }

  /// Waits for more bytes, which moves the others. Returns false at the end of the input.
  bool refill() {
    if (ended_) return false;
    const std::size_t kept = end_ - begin_;
    std::memmove(&buffer_[kDecoderPadding], &buffer_[begin_], kept);
    discarded_ += begin_ - kDecoderPadding;
    begin_ = kDecoderPadding;
    end_ = begin_ + kept;
    const std::size_t count = input_.read({&buffer_[end_], kCapacity - kept});
    end_ += count;
    ended_ = count == 0;
    was_filled_ = kept + count == kCapacity;
    return !ended_;
  }

  /// Whether there are `count` bytes, at most kCapacity, before the end of the input.
  bool has(std::size_t count) {
    while (end_ - begin_ < count) {
      if (!refill()) return false;
    }
    return true;
  }

  /// Whether the last read took all that it could, so that another is unlikely to wait.
  [[nodiscard]] bool was_filled() const { return was_filled_; }

  [[nodiscard]] std::uint64_t consumed() const { return offset_of(buffer_.data() + begin_); }

  [[nodiscard]] Error error_at(const char* byte, std::string_view cause) const {
    return error_at_byte(name(), offset_of(byte) + 1, cause);
  }
  [[nodiscard]] Error error(std::string_view cause) const {
    return error_at(bytes().data(), cause);
  }

 private:
  [[nodiscard]] std::uint64_t offset_of(const char* byte) const {
    return discarded_ + (byte - buffer_.data()) - kDecoderPadding;
  }

  Input input_;
  PageArray<char> buffer_{kCapacity + 2 * kDecoderPadding};  // Only what is used becomes resident.
  std::size_t begin_ = kDecoderPadding;
  std::size_t end_ = kDecoderPadding;
  std::uint64_t discarded_ = 0;
  bool ended_ = false;
  bool was_filled_ = false;
};

}  // namespace bddstream::detail
