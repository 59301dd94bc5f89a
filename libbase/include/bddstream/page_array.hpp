#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>

#include "bddstream/memory.hpp"

namespace bddstream {

/// Zero-filled pages straight from the kernel, charged to the memory budget.
class Pages {
 public:
  Pages() = default;
  Pages(Pages&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)), charge_(std::move(other.charge_)) {}
  Pages& operator=(Pages&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(charge_, other.charge_);
    return *this;
  }
  ~Pages() { release(); }

  /// Grows to at least `bytes`, keeping the contents. Pages are remapped, never copied, so the old
  /// and new sizes are not needed at once. On std::bad_alloc nothing has changed.
  void grow(std::size_t bytes);

  /// Grows to at least `needed`, and ahead of that towards `most` while the budget is ample.
  void grow_ahead(std::size_t needed, std::size_t most);

  /// Gives back the pages past `bytes`, which must not be 0. The rest stay where they are.
  void shrink(std::size_t bytes) noexcept;

  void release() noexcept;

  [[nodiscard]] void* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return charge_.size(); }

 private:
  void* data_ = nullptr;
  budget::Reservation charge_;
};

/// The storage of every large table: an array whose new elements are all zero bits, on huge pages
/// once it is big enough. Growing may move it, so hold indices and not pointers.
template <class T>
class PageArray {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  PageArray() = default;
  explicit PageArray(std::size_t count) { grow(count); }

  /// Makes capacity() at least `count`.
  void grow(std::size_t count) { pages_.grow(count * sizeof(T)); }

  /// Makes `index` valid, in amortised constant time, for an array that never passes `most`.
  void reach(std::size_t index, std::size_t most = kNoBound) {
    if ((index + 1) * sizeof(T) > pages_.size()) [[unlikely]] {
      pages_.grow_ahead((index + 1) * sizeof(T), most * sizeof(T));
    }
  }

  /// Frees what lies past the first `count` elements, at least one.
  void shrink(std::size_t count) noexcept { pages_.shrink(count * sizeof(T)); }

  /// Drops the contents, and then makes room for `count` zeroed elements.
  void reset(std::size_t count = 0) {
    pages_.release();
    grow(count);
  }

  [[nodiscard]] std::size_t capacity() const { return pages_.size() / sizeof(T); }
  [[nodiscard]] std::size_t bytes() const { return pages_.size(); }
  T* data() { return static_cast<T*>(pages_.data()); }
  [[nodiscard]] const T* data() const { return static_cast<const T*>(pages_.data()); }
  T& operator[](std::size_t index) { return data()[index]; }
  const T& operator[](std::size_t index) const { return data()[index]; }

 private:
  static constexpr std::size_t kNoBound = std::size_t{1} << 40;
  Pages pages_;
};

}  // namespace bddstream
