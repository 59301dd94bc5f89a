#include "libsweep/storage/value_levels.hpp"

#include <algorithm>

#include "libsweep/storage/range_queries.hpp"

namespace bddstream::sweep {

namespace {

/// Where a node is in its band.
using Position = std::uint32_t;

/// Narrow bands, unless there would then be too few blocks for a tape to each.
Layout plan_bands(const LevelFile& file) {
  Store& store = file.store();
  store.plan();
  const std::uint64_t least = file.size() / (tuning::kBandsForAPart * store.most_parts());
  return file.in_bands(std::clamp<std::uint64_t>(least, tuning::kNarrowBand, INT32_MAX));
}

}  // namespace

ValueLevels::ValueLevels(const LevelFile& file, std::span<const Wide> roots, bool is_keeping)
    : file_(file),
      store_(file.store()),
      bands_(plan_bands(file)),
      area_words_(store_.claim_all_areas() / sizeof(std::uint64_t)),
      roots_(roots),
      questions_(store_, bands_.levels()),
      answers_(bands_.levels()),
      values_(store_),
      is_keeping_(is_keeping),
      kept_(store_, Use::cold) {
  // The parents of a level need all of it, so memory is of little use unless each level fits.
  LevelIndex level = 1;
  while (level < file.levels() && file.width(level) <= area_words_) ++level;
  if (level < file.levels()) {
    hand_over(0);
  } else {
    resident_.emplace(file, bands_, roots, std::min(area_words_, tuning::kMostResidentWords()));
  }
}

/// Leaves the values up to this band, and all later ones, to the tapes.
void ValueLevels::hand_over(LevelIndex done) {
  const auto note = [&](Wide edge) {
    if (edge <= 1) return;
    const LevelIndex band = bands_.level_index(edge);
    questions_.push<Position>(band, (edge >> 1) - bands_.first_id(band));
  };
  for (LevelIndex band = done + 1; band < bands_.levels(); ++band) {
    file_.for_each_node(bands_, band, [&](const Node<Wide>& node) {
      assert(bands_.level_index(std::max(node[0], node[1])) < band);
      note(node[0]);
      note(node[1]);
    });
    // Most edges are short, so most tapes will get little more, and need no window.
    if (bands_.width(band) > tuning::kBatch * bands_.levels()) questions_.park();
  }
  std::ranges::for_each(roots_, note);
  questions_.park();
  if (resident_) resident_->for_each_band([this](auto... arguments) { answer(arguments...); });
  resident_.reset();
}

/// The last value has `words`. If that is more than the stride, the earlier ones are laid out again
/// with room to spare, so that this is rare.
void ValueLevels::pad(std::size_t words) {
  if (words > stride_) {
    const std::uint64_t earlier = (values_.size() - words) / stride_;
    const std::size_t narrow = std::exchange(stride_, words + (earlier > 0 ? words / 4 : 0));
    Tape<std::uint64_t> before = std::exchange(values_, Tape<std::uint64_t>(store_));
    Scanner<std::uint64_t> old(before);
    for (std::uint64_t value = 0; value < earlier; ++value) {
      for (std::size_t at = 0; at < stride_; ++at) values_.push(at < narrow ? old.next() : 0);
    }
    while (!old.done()) values_.append(old.next_batch());
  }
  for (; words < stride_; ++words) values_.push(0);
}

void ValueLevels::end_band(LevelIndex band) {
  assert(values_.size() == bands_.width(band) * stride_);
  store_.poll();
  if (resident_ && !resident_->add(band, values_, stride_)) hand_over(band);
  if (!questions_.is_empty(band)) answer_from_tape(band);
  Tape<std::uint64_t> values = std::exchange(values_, Tape<std::uint64_t>(store_));
  stride_ = 1;
  if (!is_keeping_) return;
  drain_batches(std::move(values), SIZE_MAX, [&](auto words) { kept_.append(words); });
  kept_ends_.push_back(kept_.size());
}

/// Calls take(at) for each word that the edges into the band ask for.
template <class Take>
void ValueLevels::for_each_question(LevelIndex band, std::size_t stride, Take take) {
  RawTape questions = questions_.take(band, sizeof(Position));
  for (Scanner<Position> positions(questions); !positions.done();) {
    for (const std::uint64_t position : positions.next_batch()) {
      for (std::size_t at = 0; at < stride; ++at) take(position * stride + at);
    }
  }
}

void ValueLevels::answer(LevelIndex band, std::span<const std::uint64_t> words,
                         std::size_t stride) {
  if (questions_.is_empty(band)) return;
  Tape<std::uint64_t> answers(store_);
  for_each_question(band, stride, [&](std::uint64_t at) { answers.push(words[at]); });
  post(band, std::move(answers), stride);
}

void ValueLevels::answer_from_tape(LevelIndex band) {
  if (values_.size() <= area_words_) {
    const auto words = area_of<std::uint64_t>(store_.shared_area(), values_.size());
    values_.load(0, words);
    return answer(band, words, stride_);
  }
  std::uint64_t asked = 0;
  RangeQueries<Read<std::uint64_t>, std::uint64_t> queries(store_, area_words_, values_.size());
  for_each_question(band, stride_, [&](std::uint64_t at) { ++asked, queries.add({at}); });
  queries.look_up(store_.shared_area(),
                  [&](std::uint64_t first, auto words) { values_.load(first, words); });
  Tape<std::uint64_t> answers(store_);
  for (; asked > 0; --asked) answers.push(queries.next_answer());
  post(band, std::move(answers), stride_);
}

void ValueLevels::post(LevelIndex band, Tape<std::uint64_t> answers, std::size_t stride) {
  answers.park();
  answers_[band] = std::make_unique<Answers>(std::move(answers), stride);
}

bool ValueLevels::is_all_read() const {
  return std::ranges::all_of(answers_, [](const auto& answers) { return !answers; });
}

const std::uint64_t* ValueLevels::kept(Wide edge) {
  const LevelIndex band = bands_.level_index(edge);
  found_.resize((kept_ends_[band] - kept_ends_[band - 1]) / bands_.width(band));
  kept_.load(kept_ends_[band - 1] + ((edge >> 1) - bands_.first_id(band)) * found_.size(), found_);
  return found_.data();
}

}  // namespace bddstream::sweep
