#pragma once

#include <span>
#include <vector>

#include "libsweep/storage/diagram.hpp"

namespace bddstream::sweep {

/// The values of the levels that still have parents to come, in the store's shared area. Most edges
/// are short, so these are few even in a diagram that is far larger than the memory.
class ResidentValues {
 public:
  /// Reads the file once, to learn when each level is needed for the last time.
  ResidentValues(const LevelFile& file, std::span<const Wide> roots, std::size_t most_words);

  /// Takes the values of the next level, of `stride` words each. False if there is no room.
  bool add(LevelIndex level, const Tape<std::uint64_t>& values, std::size_t stride);

  [[nodiscard, gnu::always_inline]] const std::uint64_t* words_of(Wide edge) const {
    const Place& place = places_[file_.level_index(edge)];
    return words_.data() + (place.origin + (edge >> 1) * place.stride);
  }

  /// Calls visit(level, words, stride) for each level that has not been dropped.
  template <class Visit>
  void for_each_level(Visit visit) const {
    for (const LevelIndex level : held_) {
      visit(level, words_.subspan(start_of(level), size_of(level)), places_[level].stride);
    }
  }

 private:
  struct Place {
    std::size_t origin = 0;  ///< Where the value of ID 0 would be. It may wrap below zero.
    std::size_t stride = 0;
    LevelIndex last_parent = 0;
    std::size_t ending = 0;  ///< The words that are not needed after this level.
  };

  [[nodiscard]] std::size_t start_of(LevelIndex level) const {
    return places_[level].origin + file_.first_id(level) * places_[level].stride;
  }
  [[nodiscard]] std::size_t size_of(LevelIndex level) const {
    return file_.width(level) * places_[level].stride;
  }
  void place(LevelIndex level, std::size_t start);
  void compact(LevelIndex done);
  void resize(std::size_t words);

  const LevelFile& file_;
  std::size_t most_words_;
  std::vector<Place> places_;     // By level.
  std::vector<LevelIndex> held_;  // In the order of their words.
  std::span<std::uint64_t> words_;
  std::size_t dead_ = 0;  // Of those words.
  std::vector<std::uint64_t> few_words_;
};

}  // namespace bddstream::sweep
