#include "libsweep/storage/resident_values.hpp"

#include <algorithm>

namespace bddstream::sweep {

ResidentValues::ResidentValues(const LevelFile& file, std::span<const Wide> roots,
                               std::size_t most_words)
    : file_(file), most_words_(most_words), places_(file.levels() + 1) {
  for (LevelIndex level = 1; level < file.levels(); ++level) {
    file.store().poll();
    places_[level].last_parent = level;
    file.for_each_node(level, [&](const Node<Wide>& node) {
      for (const Wide child : node) places_[file.level_index(child)].last_parent = level;
    });
  }
  for (const Wide root : roots) places_[file.level_index(root)].last_parent = file.levels();
}

/// Compacting waits until half of the words are dead, which pays for moving the others. For the
/// same reason, a full area with few dead words counts as having no room.
bool ResidentValues::add(LevelIndex level, const Tape<std::uint64_t>& values, std::size_t stride) {
  dead_ += places_[level].ending;
  const bool is_full = words_.size() + values.size() > most_words_;
  const std::size_t live = words_.size() - dead_;
  if (is_full && (live + values.size() > most_words_ || dead_ < live / 8)) return false;
  if (is_full || dead_ > live) compact(level);
  if (places_[level].last_parent == level) return true;

  const std::size_t start = words_.size();
  resize(start + values.size());
  values.read(0, {reinterpret_cast<char*>(&words_[start]), values.bytes()});
  places_[level].stride = stride;
  place(level, start);
  places_[places_[level].last_parent].ending += values.size();
  held_.push_back(level);
  return true;
}

void ResidentValues::place(LevelIndex level, std::size_t start) {
  places_[level].origin = start - file_.first_id(level) * places_[level].stride;
  assert(start_of(level) + size_of(level) <= words_.size());
}

void ResidentValues::compact(LevelIndex done) {
  std::erase_if(held_, [&](LevelIndex level) { return places_[level].last_parent <= done; });
  std::size_t end = 0;
  for (const LevelIndex level : held_) {
    if (start_of(level) != end) std::copy_n(&words_[start_of(level)], size_of(level), &words_[end]);
    place(level, end);
    end += size_of(level);
  }
  assert(end + dead_ == words_.size());
  words_ = words_.first(end);
  dead_ = 0;
}

/// Fault trees evaluate thousands of tiny diagrams, for which mapping an area would cost most.
void ResidentValues::resize(std::size_t words) {
  if (file_.size() <= tuning::kBatch) {
    few_words_.resize(words);
    words_ = few_words_;
  } else {
    words_ = area_of<std::uint64_t>(file_.store().shared_area(), words);
  }
}

}  // namespace bddstream::sweep
