#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "bddstream/detail/grace.hpp"
#include "bddstream/page_array.hpp"
#include "bddstream/temp_file.hpp"
#include "libsweep/storage/workers.hpp"
#include "libsweep/tuning.hpp"

namespace bddstream::sweep {

class Store;

/// How soon memory is needed again, and so how full a store may be and still give it.
enum class Use : std::uint8_t { cold, hot, window };

/// Memory from a Store: a block, or something smaller.
class Buffer {
 public:
  Buffer() = default;
  Buffer(Store& store, char* data, std::size_t size) : store_(&store), data_(data), size_(size) {}
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(store_, other.store_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Buffer();

  [[nodiscard]] char* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Gives up the memory, which must come back to a Buffer to be freed.
  char* detach() {
    size_ = 0;
    return std::exchange(data_, nullptr);
  }

 private:
  Store* store_ = nullptr;
  char* data_ = nullptr;
  std::size_t size_ = 0;
};

struct StoreOptions {
  unsigned threads = 0;  ///< 0 for one on each processor.
  /// Told after each level of its requests, and of how many only copy a node of one operand. It may
  /// throw.
  std::function<void(std::uint64_t requests, std::uint64_t copies)> on_level = {};

  /// Lets work go on for a moment after a request to stop. The store must then have one thread.
  bool has_grace = false;

  // Only tests have a reason to set these.
  std::size_t memory = 0;
  std::size_t block_bytes = 0;
  unsigned partitions = 0;
  std::uint64_t narrow_ids = tuning::kNarrowIds;
};

/// The memory and the disk of all sweeps over a set of functions, which it must outlive.
///
/// Half of the memory is for tapes, and half for the work areas in which all random access
/// takes place. Both are kept from one sweep to the next, since fresh pages cost more than using
/// them does. Buffers and places on disk may be taken and given back by any thread.
class Store {
 public:
  /// A block's room on disk. It is odd, so that it cannot be mistaken for an address.
  using Place = std::uint64_t;

  explicit Store(StoreOptions options = {});

  [[nodiscard]] const StoreOptions& options() const { return options_; }
  [[nodiscard]] std::size_t block_bytes() const { return block_bytes_; }

  /// Divides the memory afresh, by what the budget has left. It comes before each operation,
  /// which states over how many `levels` it will keep tapes for each pair of partitions.
  void plan(std::size_t levels = 1);

  /// One for each thread, unless the memory is too small for so many tapes.
  [[nodiscard]] unsigned partitions() const { return partitions_; }

  /// Throws Stopped if that has been requested.
  void poll() { options_.has_grace ? grace_.poll() : throw_if_stop_requested(); }

  /// Gives back to the budget all that no tape holds.
  void trim();
  /// About how much that is.
  [[nodiscard]] std::size_t spare_bytes() const;

  /// The work areas: one for each partition, and one as large as all those that they share. The
  /// bytes are what the plan allows them.
  Pages& partition_area(unsigned partition) { return areas_[1 + partition]; }
  Pages& shared_area() { return areas_[0]; }
  [[nodiscard]] std::size_t partition_bytes() const { return shared_bytes() / partitions_; }
  [[nodiscard]] std::size_t shared_bytes() const { return memory_ / 4; }
  [[nodiscard]] std::size_t tape_bytes() const { return memory_ / 2; }

  /// For a job that works in one area only: the shared one, with the partitions' memory too.
  [[nodiscard]] std::size_t claim_all_areas();

  /// How many tapes each partition can write side by side, a whole block at a time.
  [[nodiscard]] std::size_t most_parts() const;

  [[nodiscard]] bool has_room(std::size_t bytes, Use use) const;
  /// Up to a block. The first is empty if there is no room; the second throws only at the budget.
  Buffer try_buffer(std::size_t bytes, Use use);
  Buffer buffer(std::size_t bytes);
  /// As much of `bytes` as there is room for, but at least the smallest window and one item.
  Buffer window(std::size_t bytes, std::size_t item_bytes);

  Place take_place();
  void give_back(Place place) noexcept;
  void write(Place place, std::size_t offset, std::span<const char> bytes);
  void read(Place place, std::size_t offset, std::span<char> bytes) const;

 private:
  friend class Buffer;

  /// Writes to one file take turns in the kernel, so each thread has its own.
  struct Disk {
    std::optional<TempFile> file;
    std::vector<Place> free;  // It has the capacity for all places, so giving back cannot fail.
    std::uint64_t places = 0;
  };

  static unsigned disk_of(Place place) { return (place >> 1) % kMostPartitions; }
  [[nodiscard]] std::uint64_t offset_of(Place place) const {
    return (place >> 1) / kMostPartitions * block_bytes_;
  }
  [[nodiscard]] std::size_t held_bytes() const;
  char* take_block();
  void give_back(char* data, std::size_t bytes) noexcept;
  void free_empty_slabs();

  StoreOptions options_;
  detail::Grace grace_;
  std::size_t block_bytes_;
  std::size_t slab_bytes_;
  std::size_t memory_ = 0;
  unsigned partitions_ = 1;
  std::vector<Pages> areas_;

  std::atomic<std::size_t> buffer_bytes_{0};
  std::mutex mutex_;
  std::vector<Pages> slabs_;
  std::vector<char*> free_blocks_;  // It too has the capacity for all.
  std::vector<Disk> disks_;
};

inline Buffer::~Buffer() {
  if (data_ != nullptr) store_->give_back(data_, size_);
}

/// A work area as `count` items, with whatever it held before.
template <class T>
std::span<T> area_of(Pages& area, std::size_t count) {
  const std::size_t bytes = count * sizeof(T);
  if (bytes > area.size()) area.grow(bytes);
  return {static_cast<T*>(area.data()), count};
}

}  // namespace bddstream::sweep
