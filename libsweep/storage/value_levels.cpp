#include "libsweep/storage/value_levels.hpp"

#include <algorithm>

#include "libsweep/storage/range_queries.hpp"

namespace bddstream::sweep {

ValueLevels::ValueLevels(const Diagram& f)
    : file_(*f.file),
      store_(f.store()),
      questions_(store_, file_.levels()),
      answers_(file_.levels()),
      values_(store_),
      kept_(store_, Use::cold) {}

void ValueLevels::begin(std::span<const Wide> roots) {
  store_.plan();
  area_words_ = store_.claim_all_areas() / sizeof(std::uint64_t);
  roots_.assign(roots.begin(), roots.end());
  resident_.emplace(file_, roots, std::min(area_words_, tuning::kMostResidentWords()));
}

/// Leaves the values up to this level, and all later ones, to the tapes.
void ValueLevels::hand_over(LevelIndex done) {
  file_.needs_wide_edges() ? note_edges_above<Wide>(done) : note_edges_above<Narrow>(done);
  resident_->for_each_level([this](auto... arguments) { answer(arguments...); });
  resident_.reset();
}

template <class Word>
void ValueLevels::note_edges_above(LevelIndex done) {
  const auto note = [&](Wide edge) {
    if (edge <= 1) return;
    const LevelIndex level = file_.level_index(edge);
    *reinterpret_cast<Word*>(questions_.open(level, sizeof(Word)).push_item(sizeof(Word))) =
        (edge >> 1) - file_.first_id(level);
  };
  for (LevelIndex level = done + 1; level < file_.levels(); ++level) {
    file_.for_each_node(level, [&](const Node<Wide>& node) {
      assert(file_.level_index(std::max(node[0], node[1])) < level);
      note(node[0]);
      note(node[1]);
    });
  }
  std::ranges::for_each(roots_, note);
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

void ValueLevels::end_level(LevelIndex level) {
  assert(values_.size() == file_.width(level) * stride_);
  store_.poll();
  if (resident_ && !resident_->add(level, values_, stride_)) hand_over(level);
  if (!questions_.is_empty(level)) {
    values_.size() <= area_words_ ? answer(level, load(0, values_.size()), stride_)
                                  : answer_in_parts(level);
  }
  Tape<std::uint64_t> values = std::exchange(values_, Tape<std::uint64_t>(store_));
  stride_ = 1;
  if (!is_keeping_) return;
  drain_batches(std::move(values), SIZE_MAX, [&](auto words) { kept_.append(words); });
  kept_ends_.push_back(kept_.size());
}

/// Calls take(at) for each word that the edges into the level ask for.
template <class Take>
void ValueLevels::for_each_question(LevelIndex level, std::size_t stride, Take take) {
  const auto drain_as = [&]<class Word>(Word) {
    const auto take_batch = [&](const char* positions, std::size_t count) {
      for (const std::uint64_t position :
           std::span(reinterpret_cast<const Word*>(positions), count)) {
        for (std::size_t at = 0; at < stride; ++at) take(position * stride + at);
      }
    };
    drain_items(questions_.take(level, sizeof(Word)), tuning::kBatch, take_batch);
  };
  file_.needs_wide_edges() ? drain_as(Wide{}) : drain_as(Narrow{});
}

void ValueLevels::answer(LevelIndex level, std::span<const std::uint64_t> words,
                         std::size_t stride) {
  if (questions_.is_empty(level)) return;
  Tape<std::uint64_t> answers(store_);
  for_each_question(level, stride, [&](std::uint64_t at) { answers.push(words[at]); });
  post(level, std::move(answers), stride);
}

void ValueLevels::answer_in_parts(LevelIndex level) {
  std::uint64_t asked = 0;
  RangeQueries<Read<std::uint64_t>, std::uint64_t> queries(store_, area_words_, values_.size());
  for_each_question(level, stride_, [&](std::uint64_t at) { ++asked, queries.add({at}); });
  queries.carry_out([&](Range<Read<std::uint64_t>, std::uint64_t> range) {
    const std::span<const std::uint64_t> words = load(range.first, range.count);
    range.answer_each([&](Read<std::uint64_t> read) { return words[read.index - range.first]; });
  });
  Tape<std::uint64_t> answers(store_);
  for (; asked > 0; --asked) answers.push(queries.next_answer());
  post(level, std::move(answers), stride_);
}

void ValueLevels::post(LevelIndex level, Tape<std::uint64_t> answers, std::size_t stride) {
  answers.park();
  answers_[level] = std::make_unique<Answers>(std::move(answers), stride);
}

std::span<const std::uint64_t> ValueLevels::load(std::uint64_t first, std::size_t count) {
  const std::span<std::uint64_t> words = area_of<std::uint64_t>(store_.shared_area(), count);
  values_.read(first * sizeof words[0],
               {reinterpret_cast<char*>(words.data()), words.size_bytes()});
  return words;
}

bool ValueLevels::is_all_read() const {
  return std::ranges::all_of(answers_, [](const auto& answers) { return !answers; });
}

const std::uint64_t* ValueLevels::kept(Wide edge) {
  const LevelIndex level = file_.level_index(edge);
  const std::size_t stride = (kept_ends_[level] - kept_ends_[level - 1]) / file_.width(level);
  const std::uint64_t first =
      kept_ends_[level - 1] + ((edge >> 1) - file_.first_id(level)) * stride;
  found_.resize(stride);
  kept_.read(first * sizeof found_[0],
             {reinterpret_cast<char*>(found_.data()), stride * sizeof found_[0]});
  return found_.data();
}

}  // namespace bddstream::sweep
