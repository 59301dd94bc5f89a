#include "bddstream/archive.hpp"

#include <algorithm>
#include <bit>

#include "bddstream/temp_file.hpp"

namespace bddstream {

Archive::Archive(std::size_t cache_bytes) {
  const std::size_t frames = cache_bytes / (kPageNodes * sizeof(Cofactors) + sizeof(Frame));
  frame_mask_ = std::bit_floor(std::max<std::size_t>(frames, 1)) - 1;
}

Archive::~Archive() = default;

void Archive::load(std::uint64_t page) {
  constexpr std::size_t kPageBytes = kPageNodes * sizeof(Cofactors);
  const std::size_t place = page & frame_mask_;
  nodes_.reach((place + 1) * kPageNodes - 1, (frame_mask_ + 1) * kPageNodes);
  frames_.reach(place, frame_mask_ + 1);

  Frame& frame = frames_[place];
  const std::span bytes(reinterpret_cast<char*>(&nodes_[place * kPageNodes]), kPageBytes);
  if (frame.dirty != 0) {
    if (!file_) file_ = std::make_unique<TempFile>();
    file_->write_at((frame.page_after - 1) * kPageBytes, bytes);
  }
  frame = {};
  if (const bool is_new = page * kPageNodes > size_; file_ && !is_new) {
    file_->read_at(page * kPageBytes, bytes);
  }
  frame.page_after = page + 1;
}

}  // namespace bddstream
