#include "libproblem/constraints/search/state_cache.hpp"

#include <algorithm>
#include <bit>

#include "bddstream/detail/hash.hpp"
#include "bddstream/detail/shares.hpp"

namespace bddstream::solve {

StateCache::StateCache(std::size_t most_bytes) : most_bytes_(most_bytes) {}

/// Never 0, which marks an empty slot. It ends with the length, so that equal hashes mean equal
/// lengths.
std::uint64_t StateCache::hash_of(std::span<const Word> key) {
  std::uint64_t hash = 0;
  for (const Word word : key) hash = detail::hash_words(hash, word);
  return std::uint64_t{key.size()} << 32 | hash >> 32;
}

std::optional<Handle> StateCache::find(std::span<const Word> key) const {
  const std::uint64_t hash = hash_of(key);
  const Slot& slot = slots_[hash & (slot_count_ - 1)];
  if (slot.hash != hash || end_ - slot.start > ring_words_) return std::nullopt;
  const Word* entry = &ring_[slot.start & (ring_words_ - 1)];
  if (!std::equal(key.begin(), key.end(), entry + 1)) return std::nullopt;
  return std::bit_cast<Handle>(entry[0]);
}

void StateCache::insert(std::span<const Word> key, Handle result) {
  const std::size_t length = key.size() + 1;
  while (end_ + length > ring_words_ && grow_ring()) continue;
  if (length > ring_words_) return;
  if (++inserts_ == slot_count_ / 2 && may_add(slots_.bytes())) grow_slots();

  const std::size_t room = ring_words_ - (end_ & (ring_words_ - 1));
  if (room < length) end_ += room;
  Word* entry = &ring_[end_ & (ring_words_ - 1)];
  entry[0] = result.bits();
  std::ranges::copy(key, entry + 1);
  const std::uint64_t hash = hash_of(key);
  slots_[hash & (slot_count_ - 1)] = {hash, end_};
  end_ += length;
}

bool StateCache::may_add(std::size_t bytes) const {
  return ring_.bytes() + slots_.bytes() + bytes <= most_bytes_ &&
         bytes <= share::kLargeStep.bytes();
}

/// Each slot is copied to both places that its hash may now select. The wrong copy never matches.
void StateCache::grow_slots() {
  slots_.grow(2 * slot_count_);
  std::copy_n(slots_.data(), slot_count_, slots_.data() + slot_count_);
  slot_count_ *= 2;
}

/// Only a ring that has not yet come round can grow, since its entries keep their places.
bool StateCache::grow_ring() {
  if (end_ > ring_words_ || !may_add(ring_.bytes())) return false;
  ring_.grow(2 * ring_words_);
  ring_words_ *= 2;
  return true;
}

}  // namespace bddstream::solve
