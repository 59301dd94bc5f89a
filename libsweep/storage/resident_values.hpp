#pragma once

#include <span>
#include <vector>

#include "libsweep/storage/diagram.hpp"

namespace bddstream::sweep {

/// The values of the bands that still have parents to come, in the store's shared area. Most edges
/// are short, so these are few even in a diagram that is far larger than the memory.
class ResidentValues {
 public:
  /// Reads the file once, to learn when each band is needed for the last time.
  ResidentValues(const LevelFile& file, const Layout& bands, std::span<const Wide> roots,
                 std::size_t most_words);

  /// Takes the values of the next band, of `stride` words each. False if there is no room.
  bool add(LevelIndex band, const Tape<std::uint64_t>& values, std::size_t stride);

  [[nodiscard, gnu::always_inline]] const std::uint64_t* words_of(Wide edge) const {
    const Place& place = places_[bands_.level_index(edge)];
    return words_.data() + (place.origin + (edge >> 1) * place.stride);
  }

  /// Calls visit(band, words, stride) for each band that has not been dropped.
  template <class Visit>
  void for_each_band(Visit visit) const {
    for (const LevelIndex band : held_) {
      visit(band, words_.subspan(start_of(band), size_of(band)), places_[band].stride);
    }
  }

 private:
  struct Place {
    std::size_t origin = 0;  ///< Where the value of ID 0 would be. It may wrap below zero.
    std::size_t stride = 0;
    LevelIndex last_parent = 0;
    std::size_t ending = 0;  ///< The words that are not needed after this band.
  };

  [[nodiscard]] std::size_t start_of(LevelIndex band) const {
    return places_[band].origin + bands_.first_id(band) * places_[band].stride;
  }
  [[nodiscard]] std::size_t size_of(LevelIndex band) const {
    return bands_.width(band) * places_[band].stride;
  }
  void place(LevelIndex band, std::size_t start);
  void compact(LevelIndex done);
  void resize(std::size_t words);

  Store& store_;
  const Layout& bands_;
  std::size_t most_words_;
  std::vector<Place> places_;     // By band.
  std::vector<LevelIndex> held_;  // In the order of their words.
  std::span<std::uint64_t> words_;
  std::size_t dead_ = 0;  // Of those words.
  std::vector<std::uint64_t> few_words_;
};

}  // namespace bddstream::sweep
