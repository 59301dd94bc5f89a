#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <type_traits>

#include "bddstream/page_array.hpp"
#include "bddstream/temp_file.hpp"

namespace bddstream {

/// Any number of equal pages, zero at first, behind a direct-mapped cache that takes memory as it
/// is used, and gives some back when the budget runs short. A temporary file is made only when a
/// changed page has to leave the cache.
class SpillPages {
 public:
  SpillPages(std::size_t page_bytes, std::size_t cache_bytes);

  /// Valid until the next call.
  char* page(std::uint64_t number, bool for_writing) {
    std::size_t frame = frame_of(number);
    if (frame >= frames_in_use_ || frames_[frame].page_after != number + 1) [[unlikely]] {
      frame = load(number);
    }
    if (for_writing) frames_[frame].dirty = 1;
    return &bytes_[frame * page_bytes_];
  }

 private:
  struct Frame {
    std::uint64_t page_after : 63;  ///< The page's number plus 1; 0 in an empty frame.
    std::uint64_t dirty : 1;
  };

  [[nodiscard]] std::size_t frame_of(std::uint64_t number) const {
    return number < frame_count_ ? number : number % frame_count_;
  }
  std::size_t load(std::uint64_t number);
  void write_back(std::size_t frame);
  void give_way();

  std::size_t page_bytes_;
  std::size_t frame_count_;
  std::size_t frames_in_use_ = 0;
  PageArray<char> bytes_;
  PageArray<Frame> frames_;
  std::optional<TempFile> file_;
};

/// An array of any length in bounded memory. Elements that were never set are all zero bits.
template <class T>
class SpillArray {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit SpillArray(std::size_t cache_bytes) : pages_(kPerPage * sizeof(T), cache_bytes) {}

  T get(std::uint64_t index) {
    T value;
    std::memcpy(static_cast<void*>(&value), address(index, false), sizeof(T));
    return value;
  }
  void set(std::uint64_t index, const T& value) {
    std::memcpy(address(index, true), &value, sizeof(T));
  }

 private:
  static constexpr std::size_t kPerPage = 128;

  char* address(std::uint64_t index, bool for_writing) {
    return pages_.page(index / kPerPage, for_writing) + index % kPerPage * sizeof(T);
  }

  SpillPages pages_;
};

/// The most that a job should spread over its caches: most of what the budget has left, up to a
/// fixed amount where there is no cap. Paged arrays that fill along with a reader's table give way
/// to it, and so need no `reader_ids`: that is for the IDs that readers will still fill afterwards.
std::size_t cache_allowance(std::uint64_t reader_ids = 0);

}  // namespace bddstream
