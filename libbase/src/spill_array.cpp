#include "bddstream/spill_array.hpp"

#include <algorithm>
#include <span>

#include "bddstream/memory.hpp"

namespace bddstream {

SpillPages::SpillPages(std::size_t page_bytes, std::size_t cache_bytes)
    : page_bytes_(page_bytes),
      frame_count_(std::max<std::size_t>(cache_bytes / (page_bytes + sizeof(Frame)), 1)) {}

void SpillPages::load(std::uint64_t number, std::size_t frame) {
  frames_.reach(frame, frame_count_);
  bytes_.reach((frame + 1) * page_bytes_ - 1, frame_count_ * page_bytes_);
  frames_in_use_ = std::max(frames_in_use_, frame + 1);

  const std::span<char> bytes(&bytes_[frame * page_bytes_], page_bytes_);
  Frame& state = frames_[frame];
  if (state.dirty) {
    if (!file_) file_.emplace();
    file_->write_at((state.page_after - std::uint64_t{1}) * page_bytes_, bytes);
  }
  if (file_) {
    file_->read_at(number * page_bytes_, bytes);
  } else if (state.page_after != 0) {
    std::ranges::fill(bytes, 0);
  }
  state = {number + 1, 0};
}

std::size_t cache_allowance(std::uint64_t reader_ids) {
  constexpr std::size_t kWithoutLimit = std::size_t{4} << 30;
  constexpr std::size_t kReaderBytesPerId = 16;
  if (budget::limit() == budget::kUnlimited) return kWithoutLimit;

  // A stream may declare far more IDs than it uses, so the readers' claim is capped.
  const std::size_t available = budget::available();
  const std::size_t claimed_ids = std::min(reader_ids, available / 4 * 3 / kReaderBytesPerId);
  return (available - claimed_ids * kReaderBytesPerId) / 4 * 3;
}

}  // namespace bddstream
