#include "libsweep/storage/tape.hpp"

#include <cstring>
#include <functional>

#include "bddstream/error.hpp"
#include "libsweep/tuning.hpp"

namespace bddstream::sweep {

RawTape::RawTape(Store& store, std::size_t item_bytes, Use use)
    : store_(&store),
      block_bytes_(store.block_bytes() / item_bytes * item_bytes),
      item_bytes_(item_bytes),
      use_(use) {
  if (block_bytes_ == 0) {
    throw Error("a state of " + std::to_string(item_bytes) + " bytes is wider than the " +
                std::to_string(store.block_bytes()) + " that this memory cap allows");
  }
}

void RawTape::swap(RawTape& other) noexcept {
  std::swap(top_, other.top_);
  std::swap(end_, other.end_);
  std::swap(window_, other.window_);
  std::swap(store_, other.store_);
  std::swap(blocks_, other.blocks_);
  std::swap(stored_, other.stored_);
  std::swap(block_bytes_, other.block_bytes_);
  std::swap(item_bytes_, other.item_bytes_);
  std::swap(use_, other.use_);
}

void RawTape::set_window(Buffer window, std::size_t filled) {
  window_ = std::move(window);
  set_filled(filled);
}

void RawTape::set_filled(std::size_t bytes) {
  const std::size_t room = std::min<std::size_t>(window_.size() / item_bytes_ * item_bytes_,
                                                 block_bytes_ - stored_ % block_bytes_);
  assert(bytes <= room && bytes % item_bytes_ == 0);
  top_ = window_.data() + bytes;
  end_ = window_.data() + room;
}

void RawTape::move_window_to(Buffer window) {
  const std::size_t bytes = filled();
  std::copy_n(window_.data(), bytes, window.data());
  set_window(std::move(window), bytes);
}

/// Every long loop of a sweep comes through here or through view(), so these obey a stop request.
void RawTape::make_room() {
  const std::size_t whole = store_->block_bytes();
  if (window_.size() == 0) return set_window(store_->window(0, item_bytes_), 0);
  store_->poll();
  if (window_.size() < whole) {
    const std::size_t larger = std::min(window_.size() * tuning::kWindowGrowth, whole);
    if (Buffer next = store_->try_buffer(larger, Use::window); next.size() != 0) {
      move_window_to(std::move(next));
    }
  } else if (filled() == block_bytes_) {
    if (Buffer next = store_->try_buffer(whole, use_); next.size() != 0) {
      blocks_.push_back(reinterpret_cast<Block>(window_.data()));
      window_.detach();
      stored_ += block_bytes_;
      set_window(std::move(next), 0);
    }
  }
  if (top_ == end_) flush();
}

void RawTape::flush() {
  if (filled() == 0) return;
  if (blocks_.size() == stored_ / block_bytes_) blocks_.push_back(0);
  if (blocks_.back() == 0) blocks_.back() = store_->take_place();
  assert(is_on_disk(blocks_.back()));
  store_->write(blocks_.back(), stored_ % block_bytes_, {window_.data(), filled()});
  stored_ += filled();
  set_filled(0);
}

void RawTape::refill() {
  assert(filled() == 0 && stored_ > 0);
  store_->poll();
  const std::size_t last = (stored_ - 1) / block_bytes_;
  const std::size_t left = stored_ - last * block_bytes_;
  if (!is_on_disk(blocks_[last])) return reopen_last_block();
  if (window_.size() < left) {
    set_window({}, 0);
    set_window(store_->window(left, item_bytes_), 0);
  }
  const std::size_t count = std::min(left, window_.size() / item_bytes_ * item_bytes_);
  store_->read(blocks_[last], left - count, {window_.data(), count});
  stored_ -= count;
  if (count == left) free_blocks_from(last);
  set_filled(count);
}

void RawTape::append_bytes(const void* items, std::size_t size) {
  for (std::span bytes(static_cast<const char*>(items), size); !bytes.empty();) {
    if (top_ == end_) make_room();
    const std::size_t count = std::min<std::size_t>(bytes.size(), end_ - top_);
    top_ = std::copy_n(bytes.data(), count, top_);
    bytes = bytes.subspan(count);
  }
}

void RawTape::extend(std::uint64_t size) {
  while (size > 0) {
    if (top_ == end_) make_room();
    if (filled() == 0 && stored_ % block_bytes_ == 0 && size >= block_bytes_) {
      blocks_.push_back(0);
      char* const memory = store_->try_buffer(store_->block_bytes(), use_).detach();
      blocks_.back() = memory != nullptr ? reinterpret_cast<Block>(memory) : store_->take_place();
      stored_ += block_bytes_;
      size -= block_bytes_;
    } else {
      const std::size_t count = std::min<std::uint64_t>(size, end_ - top_);
      top_ = std::fill_n(top_, count, 0);
      size -= count;
    }
  }
}

/// Cuts the bytes from `offset` on into the pieces that lie together, and calls
/// on_disk(place, start, piece) or in_memory(address, piece) for each.
template <class Byte, class OnDisk, class InMemory>
void RawTape::for_each_piece(std::uint64_t offset, std::span<Byte> bytes, OnDisk on_disk,
                             InMemory in_memory) const {
  assert(offset + bytes.size() <= this->bytes());
  while (!bytes.empty() && offset < stored_) {
    const Block block = blocks_[offset / block_bytes_];
    const std::size_t start = offset % block_bytes_;
    const auto piece = bytes.first(
        std::min<std::uint64_t>({bytes.size(), block_bytes_ - start, stored_ - offset}));
    is_on_disk(block) ? on_disk(block, start, piece) : in_memory(address_of(block) + start, piece);
    offset += piece.size();
    bytes = bytes.subspan(piece.size());
  }
  if (!bytes.empty()) in_memory(window_.data() + (offset - stored_), bytes);
}

void RawTape::write(std::uint64_t offset, std::span<const char> bytes) {
  for_each_piece(offset, bytes, std::bind_front(&Store::write, store_),
                 [](char* address, auto piece) { std::ranges::copy(piece, address); });
}

void RawTape::truncate(std::uint64_t bytes) {
  assert(bytes <= this->bytes());
  if (bytes >= stored_) return set_filled(bytes - stored_);
  free_blocks_from((bytes + block_bytes_ - 1) / block_bytes_);
  stored_ = bytes;
  set_filled(0);
  if (bytes % block_bytes_ != 0 && !is_on_disk(blocks_.back())) reopen_last_block();
}

/// Makes the last block, which is in memory, the window again.
void RawTape::reopen_last_block() {
  Buffer block(*store_, address_of(blocks_.back()), store_->block_bytes());
  blocks_.pop_back();
  const std::size_t bytes = stored_ - blocks_.size() * block_bytes_;
  stored_ -= bytes;
  set_window(std::move(block), bytes);
}

void RawTape::park() {
  if (!store_->has_room(0, use_) && filled() > tuning::kSmallestWindow) flush();
  if (filled() == 0) return set_window({}, 0);
  if (filled() > window_.size() / tuning::kWindowGrowth) return;
  if (Buffer exact = store_->try_buffer(filled(), Use::window); exact.size() != 0) {
    move_window_to(std::move(exact));
  }
}

void RawTape::spill() {
  for (Block& block : blocks_) {
    if (block == 0 || is_on_disk(block)) continue;
    // Should the write fail, this gives its place back.
    RawTape copy(*store_, item_bytes_, use_);
    copy.blocks_.push_back(0);
    copy.blocks_.back() = store_->take_place();
    store_->write(copy.blocks_.back(), 0, {address_of(block), block_bytes_});
    std::swap(block, copy.blocks_.back());
  }
  if (filled() > tuning::kSmallestWindow) flush();
  park();
}

std::span<const char> RawTape::view(std::uint64_t offset, std::uint64_t end, Buffer& spare,
                                    std::size_t spare_bytes) const {
  assert(offset < end && end <= bytes());
  if (offset >= stored_) return {window_.data() + (offset - stored_), end - offset};
  store_->poll();
  const Block block = blocks_[offset / block_bytes_];
  const std::size_t start = offset % block_bytes_;
  std::size_t count =
      std::min<std::uint64_t>(block_bytes_ - start, std::min(end, stored_) - offset);
  if (!is_on_disk(block)) return {address_of(block) + start, count};
  if (spare.size() == 0)
    spare = store_->window(std::min<std::uint64_t>(end - offset, spare_bytes), item_bytes_);
  count = std::min(count, spare.size() / item_bytes_ * item_bytes_);
  store_->read(block, start, {spare.data(), count});
  return {spare.data(), count};
}

void RawTape::read(std::uint64_t offset, std::span<char> bytes) const {
  for_each_piece(
      offset, bytes, std::bind_front(&Store::read, store_),
      [](char* address, auto piece) { std::memcpy(piece.data(), address, piece.size()); });
}

void RawTape::discard_before(std::uint64_t offset) {
  if (offset != 0 && offset % block_bytes_ == 0) free(blocks_[offset / block_bytes_ - 1]);
}

void RawTape::free(Block& block) noexcept {
  if (is_on_disk(block)) {
    store_->give_back(block);
  } else if (block != 0) {
    const Buffer memory(*store_, address_of(block), store_->block_bytes());
  }
  block = 0;
}

void RawTape::free_blocks_from(std::size_t first) noexcept {
  for (; blocks_.size() > first; blocks_.pop_back()) free(blocks_.back());
}

}  // namespace bddstream::sweep
