#include "libsweep/storage/resident_values.hpp"

#include <algorithm>

namespace bddstream::sweep {

ResidentValues::ResidentValues(const LevelFile& file, const Layout& bands,
                               std::span<const Wide> roots, std::size_t most_words)
    : store_(file.store()), bands_(bands), most_words_(most_words), places_(bands.levels() + 1) {
  for (LevelIndex band = 1; band < bands.levels(); ++band) {
    store_.poll();
    places_[band].last_parent = band;
    file.for_each_node(bands, band, [&](const Node<Wide>& node) {
      for (const Wide child : node) places_[bands.level_index(child)].last_parent = band;
    });
  }
  for (const Wide root : roots) places_[bands.level_index(root)].last_parent = bands.levels();
}

/// Compacting waits until half of the words are dead, which pays for moving the others. For the
/// same reason, a full area with few dead words counts as having no room.
bool ResidentValues::add(LevelIndex band, const Tape<std::uint64_t>& values, std::size_t stride) {
  dead_ += places_[band].ending;
  const bool is_full = words_.size() + values.size() > most_words_;
  const std::size_t live = words_.size() - dead_;
  if (is_full && (live + values.size() > most_words_ || dead_ < live / 8)) return false;
  if (is_full || dead_ > live) compact(band);
  if (places_[band].last_parent == band) return true;

  const std::size_t start = words_.size();
  resize(start + values.size());
  values.load(0, words_.subspan(start));
  places_[band].stride = stride;
  place(band, start);
  places_[places_[band].last_parent].ending += values.size();
  held_.push_back(band);
  return true;
}

void ResidentValues::place(LevelIndex band, std::size_t start) {
  places_[band].origin = start - bands_.first_id(band) * places_[band].stride;
  assert(start_of(band) + size_of(band) <= words_.size());
}

void ResidentValues::compact(LevelIndex done) {
  std::erase_if(held_, [&](LevelIndex band) { return places_[band].last_parent <= done; });
  std::size_t end = 0;
  for (const LevelIndex band : held_) {
    if (start_of(band) != end) std::copy_n(&words_[start_of(band)], size_of(band), &words_[end]);
    place(band, end);
    end += size_of(band);
  }
  assert(end + dead_ == words_.size());
  words_ = words_.first(end);
  dead_ = 0;
}

/// Fault trees evaluate thousands of tiny diagrams, for which mapping an area would cost most.
void ResidentValues::resize(std::size_t words) {
  if (bands_.size() <= tuning::kBatch) {
    few_words_.resize(words);
    words_ = few_words_;
  } else {
    words_ = area_of<std::uint64_t>(store_.shared_area(), words);
  }
}

}  // namespace bddstream::sweep
