#include "read_ahead.hpp"

namespace bddstream::detail {

ReadAhead::~ReadAhead() {
  {
    const std::lock_guard lock(mutex_);
    ended_ = true;
  }
  changed_.notify_all();
}

const Batch& ReadAhead::next() {
  std::unique_lock lock(mutex_);
  if (taken_ == filled_) {
    changed_.wait(lock, [&] { return ended_ || filled_ - taken_ >= kWorthWaking; });
    if (taken_ == filled_) std::rethrow_exception(failure_);
  }
  const Batch& batch = slots_[taken_++ % kSlots].batch;
  if (filled_ - taken_ == kWorthWaking) changed_.notify_all();
  return batch;
}

bool ReadAhead::wait_for_free_slot() {
  std::unique_lock lock(mutex_);
  if (filled_ - taken_ == kSlots - 1) {
    changed_.wait(lock, [&] { return ended_ || filled_ - taken_ <= kWorthWaking; });
  }
  return !ended_;
}

void ReadAhead::produce(BatchDecoder& decoder) {
  try {
    while (wait_for_free_slot()) {
      Slot& slot = slots_[filled_ % kSlots];
      decoder.fill(slot.batch);
      slot.batch.bytes = slot.bytes.assign(slot.batch.bytes);
      const std::lock_guard lock(mutex_);
      ended_ = ended_ || slot.batch.is_last();
      if (++filled_ - taken_ == kWorthWaking || ended_) changed_.notify_all();
    }
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
    ended_ = true;
    changed_.notify_all();
  }
}

}  // namespace bddstream::detail
