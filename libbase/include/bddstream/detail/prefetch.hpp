#pragma once

#include <cstddef>
#include <cstdint>

namespace bddstream::detail {

/// Asks for `base[index]`, which need not exist: no pointer into the array is made from the index.
/// GCC drops calls to a function that only prefetches, unless it is inlined first.
template <class T>
[[gnu::always_inline]] inline void prefetch(const T* base, std::ptrdiff_t index) {
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(base) + index * sizeof(T);
  __builtin_prefetch(reinterpret_cast<const void*>(address));  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace bddstream::detail
