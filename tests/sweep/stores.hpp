#pragma once

#include "libsweep/storage/diagram.hpp"

namespace bddstream::testing {

/// From so little that every tape is on disk and every level is dealt into parts, twice over, to
/// plenty. Some have edges of 64 bits from the start, and some on the way.
inline sweep::StoreOptions store_for(unsigned seed, std::size_t smallest_block = 64) {
  constexpr std::size_t kMemories[] = {600, 3000, 20'000, 1 << 20};
  constexpr std::uint64_t kNarrowIds[] = {0, 8 << sweep::LevelFile::kPageBits, 1U << 31};
  constexpr unsigned kPartitions[] = {1, 2, 3, 8, 2};
  return {.threads = kPartitions[seed % 5],
          .memory = kMemories[seed % 4],
          .block_bytes = seed % 4 < 2 ? smallest_block : 1024U,
          .partitions = kPartitions[seed % 5],
          .narrow_ids = kNarrowIds[seed % 3]};
}

}  // namespace bddstream::testing
