#include "libsweep/storage/store.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <new>

#include "bddstream/detail/parallel.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"
#include "libsweep/tuning.hpp"

namespace bddstream::sweep {

namespace {

std::size_t block_bytes_for_cap() {
  return std::min(std::max(std::bit_floor(share::kBlock.bytes()), tuning::kSmallestBlock),
                  tuning::kLargestBlock());
}

void limit_area(Pages& area, std::size_t bytes) {
  if (area.size() > bytes) area.shrink(std::max<std::size_t>(bytes, 1));
}

template <class T>
void reserve_at_least(std::vector<T>& items, std::size_t count) {
  if (items.capacity() < count) items.reserve(2 * count);
}

}  // namespace

Store::Store(StoreOptions options)
    : options_(std::move(options)),
      block_bytes_(options_.block_bytes != 0 ? options_.block_bytes : block_bytes_for_cap()),
      slab_bytes_(share::kSlab.bytes() >= tuning::kLargestSlab ? tuning::kLargestSlab
                                                               : 4 * block_bytes_for_cap()) {
  if (options_.threads == 0) options_.threads = detail::usable_processors();
  options_.threads = std::min(options_.threads, kMostPartitions);
  areas_.resize(1 + std::max(options_.threads, options_.partitions));
  disks_.resize(options_.threads);
  plan();
}

std::size_t Store::held_bytes() const {
  std::size_t held = slabs_.size() * slab_bytes_;
  for (const Pages& area : areas_) held += area.size();
  return held;
}

std::size_t Store::spare_bytes() const {
  return held_bytes() - std::min<std::size_t>(held_bytes(), buffer_bytes_);
}

void Store::plan(std::size_t levels) {
  memory_ = share::modestly(share::kJob.of(budget::available() + held_bytes()),
                            tuning::kMemoryWithoutLimit);
  memory_ = options_.memory != 0 ? options_.memory : std::min(memory_, tuning::kMostMemory());
  const std::size_t bytes_for_a_pair =
      std::max(tuning::kBlocksForAPair * block_bytes_, tuning::kLevelBytesForAPair * levels);
  partitions_ = std::min(options_.threads, 2U);
  while (partitions_ < options_.threads &&
         (partitions_ + 1) * (partitions_ + 1) * bytes_for_a_pair <= tape_bytes()) {
    ++partitions_;
  }
  if (options_.partitions != 0) partitions_ = options_.partitions;
  for (unsigned at = 0; at + 1 < areas_.size(); ++at) {
    limit_area(partition_area(at), at < partitions_ ? partition_bytes() : 0);
  }
  limit_area(shared_area(), shared_bytes());
  if (slabs_.size() * slab_bytes_ > tape_bytes() + slab_bytes_) free_empty_slabs();
}

std::size_t Store::claim_all_areas() {
  for (Pages& area : std::span(areas_).subspan(1)) area.release();
  return 2 * shared_bytes();
}

void Store::trim() {
  for (Pages& area : areas_) area.release();
  free_empty_slabs();
  for (Disk& disk : disks_) {
    if (disk.free.size() == disk.places) disk = {};
  }
}

void Store::free_empty_slabs() {
  std::ranges::sort(free_blocks_);
  const auto blocks = static_cast<std::ptrdiff_t>(slab_bytes_ / block_bytes_);
  std::erase_if(slabs_, [&](const Pages& slab) {
    char* const start = static_cast<char*>(slab.data());
    const auto first = std::ranges::lower_bound(free_blocks_, start);
    const auto last = std::ranges::lower_bound(free_blocks_, start + slab_bytes_);
    if (last - first < blocks) return false;
    free_blocks_.erase(first, last);
    return true;
  });
}

std::size_t Store::most_parts() const {
  const std::size_t for_windows = tape_bytes() * (100 - tuning::kHotPercent) / 100;
  return std::clamp<std::size_t>(for_windows / partitions_ / block_bytes_, 2, tuning::kMostParts);
}

bool Store::has_room(std::size_t bytes, Use use) const {
  const std::size_t percent = use == Use::cold  ? tuning::kColdPercent
                              : use == Use::hot ? tuning::kHotPercent
                                                : 100;
  return buffer_bytes_.load(std::memory_order_relaxed) + bytes <= tape_bytes() * percent / 100;
}

Buffer Store::try_buffer(std::size_t bytes, Use use) {
  try {
    return has_room(bytes, use) ? buffer(bytes) : Buffer();
  } catch (const std::bad_alloc&) {
    return {};
  }
}

Buffer Store::buffer(std::size_t bytes) {
  assert(bytes > 0 && bytes <= block_bytes_);
  char* const data = bytes == block_bytes_ ? take_block() : new char[bytes];
  buffer_bytes_.fetch_add(bytes, std::memory_order_relaxed);
  return {*this, data, bytes};
}

Buffer Store::window(std::size_t bytes, std::size_t item_bytes) {
  const std::size_t least = std::max(tuning::kSmallestWindow, item_bytes);
  // Sizes between the steps would leave holes in the heap that nothing else fits.
  if (bytes > block_bytes_ / tuning::kWindowGrowth) bytes = block_bytes_;
  for (; bytes > least; bytes /= tuning::kWindowGrowth) {
    if (Buffer granted = try_buffer(bytes, Use::window); granted.size() != 0) return granted;
  }
  return buffer(std::min(least, block_bytes_));
}

char* Store::take_block() {
  const std::lock_guard lock(mutex_);
  if (free_blocks_.empty()) {
    const std::size_t blocks = slab_bytes_ / block_bytes_;
    reserve_at_least(free_blocks_, (slabs_.size() + 1) * blocks);
    Pages slab;
    slab.grow(slab_bytes_);
    char* const start = static_cast<char*>(slabs_.emplace_back(std::move(slab)).data());
    for (std::size_t at = blocks; at-- > 0;) free_blocks_.push_back(start + at * block_bytes_);
  }
  char* const block = free_blocks_.back();
  free_blocks_.pop_back();
  return block;
}

void Store::give_back(char* data, std::size_t bytes) noexcept {
  buffer_bytes_.fetch_sub(bytes, std::memory_order_relaxed);
  if (bytes != block_bytes_) return delete[] data;
  const std::lock_guard lock(mutex_);
  free_blocks_.push_back(data);
}

Store::Place Store::take_place() {
  const std::lock_guard lock(mutex_);
  const unsigned number = Workers::thread() % disks_.size();
  Disk& disk = disks_[number];
  if (disk.free.empty()) {
    if (!disk.file) disk.file.emplace();
    reserve_at_least(disk.free, disk.places + 1);
    return (disk.places++ * kMostPartitions + number) << 1 | 1;
  }
  const Place place = disk.free.back();
  disk.free.pop_back();
  return place;
}

void Store::give_back(Place place) noexcept {
  const std::lock_guard lock(mutex_);
  disks_[disk_of(place)].free.push_back(place);
}

void Store::write(Place place, std::size_t offset, std::span<const char> bytes) {
  assert(offset + bytes.size() <= block_bytes_);
  disks_[disk_of(place)].file->write_at(offset_of(place) + offset, bytes);
}

void Store::read(Place place, std::size_t offset, std::span<char> bytes) const {
  assert(offset + bytes.size() <= block_bytes_);
  disks_[disk_of(place)].file->read_at(offset_of(place) + offset, bytes);
}

}  // namespace bddstream::sweep
