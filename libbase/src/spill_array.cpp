#include "bddstream/spill_array.hpp"

#include <algorithm>
#include <span>

#include "bddstream/detail/shares.hpp"
#include "tuning.hpp"

namespace bddstream {

SpillPages::SpillPages(std::size_t page_bytes, std::size_t cache_bytes)
    : page_bytes_(page_bytes),
      frame_count_(std::clamp<std::size_t>(cache_bytes / (page_bytes + sizeof(Frame)), 1,
                                           tuning::kMostCachedPages)) {}

/// Returns the page's frame.
std::size_t SpillPages::load(std::uint64_t number) {
  if (!share::kLastRoom.is_free() || frames_in_use_ >= tuning::kPagesBeforeGivingWay) give_way();
  const std::size_t frame = frame_of(number);
  frames_.reach(frame, frame_count_);
  bytes_.reach((frame + 1) * page_bytes_ - 1, frame_count_ * page_bytes_);
  frames_in_use_ = std::max(frames_in_use_, frame + 1);

  write_back(frame);
  const std::span<char> bytes(&bytes_[frame * page_bytes_], page_bytes_);
  if (file_) {
    file_->read_at(number * page_bytes_, bytes);
  } else if (frames_[frame].page_after != 0) {
    std::ranges::fill(bytes, 0);
  }
  frames_[frame] = {number + 1, 0};
  return frame;
}

void SpillPages::write_back(std::size_t frame) {
  Frame& state = frames_[frame];
  if (!state.dirty) return;
  if (!file_) file_.emplace();
  file_->write_at((state.page_after - std::uint64_t{1}) * page_bytes_,
                  {&bytes_[frame * page_bytes_], page_bytes_});
  state.dirty = 0;
}

/// Gives up a quarter of the frames in use. Pages then belong in other frames, so all are written
/// back, and only those that lie in the frame of their own number stay.
void SpillPages::give_way() {
  const std::size_t kept = frames_in_use_ / 4 * 3;
  if (kept * page_bytes_ < tuning::kSmallestPageCache) return;
  for (std::size_t frame = 0; frame < frames_in_use_; ++frame) write_back(frame);
  frame_count_ = frames_in_use_ = kept;
  for (std::size_t frame = 0; frame < kept; ++frame) {
    if (frames_[frame].page_after != frame + 1) frames_[frame].page_after = 0;
  }
  bytes_.shrink(kept * page_bytes_);
  frames_.shrink(kept);
}

std::size_t cache_allowance(std::uint64_t reader_ids) {
  constexpr std::size_t kReaderBytesPerId = 16;
  const std::size_t claimed_ids = std::min(reader_ids, share::kJob.count(kReaderBytesPerId));
  return share::modestly(share::kJob.of(share::free_beside(claimed_ids * kReaderBytesPerId)),
                         tuning::kCachesWithoutCap);
}

}  // namespace bddstream
