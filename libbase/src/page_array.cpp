#include "bddstream/page_array.hpp"

#include <sys/mman.h>

#include <algorithm>

#include "bddstream/detail/shares.hpp"

namespace bddstream {
namespace {

constexpr std::size_t kPage = 4096;
constexpr std::size_t kHugePage = std::size_t{2} << 20;

constexpr std::size_t round_up(std::size_t bytes, std::size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

void* map_pages(std::size_t bytes) {
  return mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

/// ThreadSanitizer does not follow mremap. When one thread's array moves to where another's has
/// been, it reports a race between the two. So under it, pages are copied.
void* remap_pages(void* data, std::size_t before, std::size_t bytes) {
#ifdef BDDSTREAM_THREAD_SANITIZER
  void* const moved = map_pages(bytes);
  if (moved == MAP_FAILED) return moved;
  std::copy_n(static_cast<const char*>(data), before, static_cast<char*>(moved));
  munmap(data, before);
  return moved;
#else
  return mremap(data, before, bytes, MREMAP_MAYMOVE);
#endif
}

}  // namespace

void Pages::grow(std::size_t bytes) {
  const std::size_t before = size();
  if (bytes <= before) return;
  bytes = round_up(bytes, kPage);
  charge_.grow(bytes);
  // The kernel aligns a mapping for huge pages only if its size is a multiple of them.
  const std::size_t mapped = bytes >= kHugePage ? round_up(bytes, kHugePage) : bytes;
  void* moved = data_ != nullptr ? remap_pages(data_, before, mapped) : map_pages(mapped);
  if (moved == MAP_FAILED) {
    charge_.shrink(before);
    throw std::bad_alloc{};
  }
  if (mapped > bytes) munmap(static_cast<char*>(moved) + bytes, mapped - bytes);
  data_ = moved;
  if (bytes >= kHugePage) madvise(data_, bytes, MADV_HUGEPAGE);
}

void Pages::grow_ahead(std::size_t needed, std::size_t most) {
  std::size_t ahead = size() + std::min(size(), share::kGrowthAhead.bytes());
  // Only a whole huge page can be used as one.
  if (ahead >= kHugePage / 4 && budget::available() >= 4 * kHugePage) {
    ahead = round_up(ahead, kHugePage);
  }
  grow(std::max(needed, std::min(ahead, most)));
}

void Pages::shrink(std::size_t bytes) noexcept {
  bytes = round_up(bytes, kPage);
  if (bytes >= size() || munmap(static_cast<char*>(data_) + bytes, size() - bytes) != 0) return;
  charge_.shrink(bytes);
}

void Pages::release() noexcept {
  if (data_ == nullptr) return;
  munmap(std::exchange(data_, nullptr), size());
  charge_.shrink(0);
}

}  // namespace bddstream
