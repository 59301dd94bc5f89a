#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "bddstream/handle.hpp"
#include "bddstream/page_array.hpp"
#include "libproblem/constraints/search/compiled_problem.hpp"

namespace bddstream::solve {

/// A cache of results, keyed by the state of the search. Keys vary in length and are compared in
/// full. Entries are written to a ring, where the newest replace the oldest, and are found through
/// a table of hashes. Both grow with use, up to `most_bytes` together or as far as the budget lets
/// them.
class StateCache {
 public:
  explicit StateCache(std::size_t most_bytes);

  [[nodiscard]] std::optional<Handle> find(std::span<const Word> key) const;
  void insert(std::span<const Word> key, Handle result);
  void clear() { end_ += 2 * ring_words_; }

 private:
  struct Slot {
    std::uint64_t hash;
    std::uint64_t start;  ///< In words ever written. An entry is its result and then its key.
  };

  static std::uint64_t hash_of(std::span<const Word> key);
  void grow_slots();
  bool grow_ring();
  [[nodiscard]] bool may_add(std::size_t bytes) const;

  std::size_t most_bytes_;
  std::size_t ring_words_ = 2048;  // A power of two.
  PageArray<Word> ring_{ring_words_};
  std::size_t slot_count_ = 256;  // Likewise.
  PageArray<Slot> slots_{slot_count_};
  std::uint64_t end_ = 0;
  std::uint64_t inserts_ = 0;
};

}  // namespace bddstream::solve
