#include "bddstream/page_array.hpp"

#include <sys/mman.h>

#include <algorithm>

#include "bddstream/memory.hpp"

namespace bddstream {
namespace {

constexpr std::size_t kPage = 4096;
constexpr std::size_t kHugePage = std::size_t{2} << 20;

constexpr std::size_t round_up(std::size_t bytes, std::size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

}  // namespace

void Pages::grow(std::size_t bytes) {
  if (bytes <= size_) return;
  bytes = round_up(bytes, kPage);
  budget::charge(bytes - size_);
  // The kernel aligns a mapping for huge pages only if its size is a multiple of them.
  const std::size_t mapped = bytes >= kHugePage ? round_up(bytes, kHugePage) : bytes;
  void* moved = data_ != nullptr ? mremap(data_, size_, mapped, MREMAP_MAYMOVE)
                                 : mmap(nullptr, mapped, PROT_READ | PROT_WRITE,
                                        MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (moved == MAP_FAILED) {
    budget::release(bytes - size_);
    throw std::bad_alloc{};
  }
  if (mapped > bytes) munmap(static_cast<char*>(moved) + bytes, mapped - bytes);
  data_ = moved;
  size_ = bytes;
  if (size_ >= kHugePage) madvise(data_, size_, MADV_HUGEPAGE);
}

void Pages::grow_ahead(std::size_t needed, std::size_t most) {
  // Capacity is charged whether or not it is used, so one array must not take what others need.
  std::size_t ahead = size_ + std::min(size_, budget::available() / 8);
  // Only a whole huge page can be used as one.
  if (ahead >= kHugePage / 4 && budget::available() >= 4 * kHugePage) {
    ahead = round_up(ahead, kHugePage);
  }
  grow(std::max(needed, std::min(ahead, most)));
}

void Pages::shrink(std::size_t bytes) noexcept {
  bytes = round_up(bytes, kPage);
  if (bytes >= size_ || munmap(static_cast<char*>(data_) + bytes, size_ - bytes) != 0) return;
  budget::release(size_ - bytes);
  size_ = bytes;
}

void Pages::release() noexcept {
  if (data_ == nullptr) return;
  munmap(data_, size_);
  budget::release(size_);
  data_ = nullptr;
  size_ = 0;
}

}  // namespace bddstream
