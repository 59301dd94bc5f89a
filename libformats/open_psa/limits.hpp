#pragma once

#include <cstddef>

namespace bddstream::open_psa {

inline constexpr std::size_t kLongestText = 4096;  ///< Of a name with its path.
inline constexpr std::size_t kMostEvents = 1'000'000;
inline constexpr std::size_t kMostGroupMembers = 1000;

/// A gate of k out of n takes about 2k(n - k) plain ones.
inline constexpr std::size_t kMostVotingGates = 4'000'000;

}  // namespace bddstream::open_psa
