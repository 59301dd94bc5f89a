#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "libsweep/storage/store.hpp"

namespace bddstream::sweep {

/// Which of several tapes an item went to. Unlike a plain byte it aliases nothing.
enum class Route : std::uint8_t {};

/// A sequence of equal items, of any length, that is only pushed, popped and scanned.
///
/// It is a list of blocks, each in memory or on disk, and after those a window in which the pushing
/// and popping are done. A window grows to a whole block, and when full it becomes one. If the
/// store has no room for that, the window is written to disk as it is, and used again. So all
/// blocks are full but the last, and that one may be short only on disk.
class RawTape {
 public:
  RawTape(Store& store, std::size_t item_bytes, Use use = Use::hot);
  RawTape(RawTape&& other) noexcept { swap(other); }
  RawTape& operator=(RawTape&& other) noexcept {
    swap(other);
    return *this;
  }
  ~RawTape() { free_blocks_from(0); }

  [[nodiscard]] Store& store() const { return *store_; }
  [[nodiscard]] std::uint64_t bytes() const { return stored_ + (top_ - window_.data()); }
  [[nodiscard]] bool empty() const { return top_ == window_.data() && stored_ == 0; }

  [[nodiscard]] std::size_t item_bytes() const { return item_bytes_; }
  [[nodiscard]] std::uint64_t size() const { return bytes() / item_bytes_; }

  /// The place of a new item, for the caller to fill. Callers state the size, which is often a
  /// constant to them.
  [[gnu::always_inline]] char* push_item(std::size_t item_bytes) {
    assert(item_bytes == item_bytes_);
    if (top_ == end_) [[unlikely]]
      make_room();
    return std::exchange(top_, top_ + item_bytes);
  }

  /// The item stays good until the next call.
  [[gnu::always_inline]] const char* pop_item(std::size_t item_bytes) {
    assert(item_bytes == item_bytes_);
    if (top_ == window_.data()) [[unlikely]]
      refill();
    return top_ -= item_bytes;
  }

  void append_bytes(const void* items, std::size_t size);
  void truncate(std::uint64_t bytes);

  /// Appends room that write() must then fill. Threads may write different parts side by side.
  void extend(std::uint64_t size);
  void write(std::uint64_t offset, std::span<const char> bytes);

  /// For a tape that will rest a while: gives back what it can of its window.
  void park();
  /// Moves all of it to disk.
  void spill();

  void read(std::uint64_t offset, std::span<char> bytes) const;
  /// Some whole items from `offset` on, up to `end`. Those on disk are read into `spare`, which is
  /// made at the first need, of up to `spare_bytes`.
  std::span<const char> view(std::uint64_t offset, std::uint64_t end, Buffer& spare,
                             std::size_t spare_bytes) const;
  /// Frees the block that ends at `offset`, if one does. It must never be read again.
  void discard_before(std::uint64_t offset);

 protected:
  [[gnu::noinline]] void make_room();
  [[gnu::noinline]] void refill();

  char* top_ = nullptr;
  char* end_ = nullptr;  // The window never reaches past the end of the block that it is to join.
  Buffer window_;

 private:
  /// An address, a Store::Place, or 0 once it is discarded.
  using Block = std::uintptr_t;

  static bool is_on_disk(Block block) { return (block & 1) != 0; }
  static char* address_of(Block block) { return reinterpret_cast<char*>(block); }

  void swap(RawTape& other) noexcept;
  [[nodiscard]] std::size_t filled() const { return top_ - window_.data(); }
  void set_window(Buffer window, std::size_t filled);
  void set_filled(std::size_t bytes);
  void move_window_to(Buffer window);
  template <class Byte, class OnDisk, class InMemory>
  void for_each_piece(std::uint64_t offset, std::span<Byte> bytes, OnDisk on_disk,
                      InMemory in_memory) const;
  void flush();
  void reopen_last_block();
  void free(Block& block) noexcept;
  void free_blocks_from(std::size_t first) noexcept;

  Store* store_ = nullptr;
  std::vector<Block> blocks_;
  std::uint64_t stored_ = 0;       // The bytes in the blocks.
  std::uint32_t block_bytes_ = 0;  // Whole items only.
  std::uint32_t item_bytes_ = 1;
  Use use_ = Use::hot;
};

template <class T>
class Tape : public RawTape {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit Tape(Store& store, Use use = Use::hot) : RawTape(store, sizeof(T), use) {}

  [[nodiscard]] std::uint64_t size() const { return bytes() / sizeof(T); }

  [[gnu::always_inline]] void push(T item) { *reinterpret_cast<T*>(push_item(sizeof(T))) = item; }
  [[gnu::always_inline]] T pop() { return *reinterpret_cast<const T*>(pop_item(sizeof(T))); }

  /// From one to `most` items, in the order in which they were pushed. They stay good until the
  /// next call.
  std::span<const T> pop_batch(std::size_t most) {
    if (top_ == window_.data()) refill();
    const std::size_t count = std::min(most, (top_ - window_.data()) / sizeof(T));
    return {reinterpret_cast<const T*>(top_ -= count * sizeof(T)), count};
  }

  /// Copies items from `first` on.
  void load(std::uint64_t first, std::span<T> items) const {
    read(first * sizeof(T), {reinterpret_cast<char*>(items.data()), items.size_bytes()});
  }

  void append(std::span<const T> items) { append_bytes(items.data(), items.size_bytes()); }
  void truncate(std::uint64_t count) { RawTape::truncate(count * sizeof(T)); }
};

template <class T>
std::vector<Tape<T>> make_tapes(Store& store, std::size_t count) {
  std::vector<Tape<T>> tapes;
  tapes.reserve(count);
  while (tapes.size() < count) tapes.emplace_back(store);
  return tapes;
}

/// Reads a tape from front to back. The tape must stay where and as it is meanwhile.
template <class T>
class Scanner {
 public:
  /// Reads items `first` to `last` - 1, with no more than `spare_bytes` of its own.
  Scanner(const RawTape& tape, std::uint64_t first, std::uint64_t last,
          std::size_t spare_bytes = SIZE_MAX)
      : tape_(&tape),
        offset_(first * sizeof(T)),
        end_(last * sizeof(T)),
        spare_bytes_(spare_bytes) {}

  /// Reads all of a tape for the last time, and frees its blocks on the way.
  explicit Scanner(RawTape& tape) : Scanner(tape, 0, tape.bytes() / sizeof(T)) { used_up_ = &tape; }

  [[nodiscard]] bool done() const { return next_ == last_ && offset_ == end_; }

  [[gnu::always_inline]] const T& peek() {
    if (next_ == last_) [[unlikely]]
      advance();
    return *next_;
  }

  [[gnu::always_inline]] T next() {
    const T item = peek();
    ++next_;
    return item;
  }

  /// From one to `most` items, which stay good until the next call.
  std::span<const T> next_batch(std::size_t most = SIZE_MAX) {
    peek();
    const std::size_t count = std::min<std::size_t>(most, last_ - next_);
    return {std::exchange(next_, next_ + count), count};
  }

 private:
  [[gnu::noinline]] void advance() {
    assert(offset_ < end_);
    if (used_up_ != nullptr) used_up_->discard_before(offset_);
    const std::span<const char> bytes = tape_->view(offset_, end_, spare_, spare_bytes_);
    offset_ += bytes.size();
    next_ = reinterpret_cast<const T*>(bytes.data());
    last_ = next_ + bytes.size() / sizeof(T);
  }

  const T* next_ = nullptr;
  const T* last_ = nullptr;
  const RawTape* tape_;
  RawTape* used_up_ = nullptr;
  std::uint64_t offset_;
  std::uint64_t end_;
  std::size_t spare_bytes_;
  Buffer spare_;
};

inline std::uint64_t size_of_all(std::span<const RawTape> tapes) {
  std::uint64_t sum = 0;
  for (const RawTape& tape : tapes) sum += tape.size();
  return sum;
}

template <class Take>
void take_items(Scanner<char> scanner, std::size_t item_bytes, std::size_t most, Take& take) {
  while (!scanner.done()) {
    const std::span<const char> bytes = scanner.next_batch(most * item_bytes);
    take(bytes.data(), bytes.size() / item_bytes);
  }
}

/// Calls take(items, count) for all of a tape, with up to `most` items at a time.
template <class Take>
void scan_items(const RawTape& tape, std::size_t most, Take take) {
  take_items({tape, 0, tape.bytes()}, tape.item_bytes(), most, take);
}

/// The same, and frees the tape on the way.
template <class Take>
void drain_items(RawTape tape, std::size_t most, Take take) {
  take_items(Scanner<char>(tape), tape.item_bytes(), most, take);
}

/// The same for a tape whose type is known: `take` gets a span.
template <class T, class Take>
void drain_batches(Tape<T> tape, std::size_t most, Take take) {
  for (Scanner<T> scanner(tape); !scanner.done();) take(scanner.next_batch(most));
}

template <class T, class Take>
void drain(Tape<T> tape, Take take) {
  drain_batches(std::move(tape), SIZE_MAX, [&](std::span<const T> items) {
    for (const T& item : items) take(item);
  });
}

}  // namespace bddstream::sweep
