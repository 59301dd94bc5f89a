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

void ValueLevels::note_edges(std::span<const Wide> roots) {
  store_.plan();
  area_words_ = store_.claim_all_areas() / sizeof(std::uint64_t);
  file_.needs_wide_edges() ? note_edges_as<Wide>(roots) : note_edges_as<Narrow>(roots);
}

template <class Word>
void ValueLevels::note_edges_as(std::span<const Wide> roots) {
  const auto note = [&](Wide edge) {
    if (edge <= 1) return;
    const LevelIndex level = file_.level_index(edge);
    *reinterpret_cast<Word*>(questions_.open(level, sizeof(Word)).push_item(sizeof(Word))) =
        (edge >> 1) - file_.first_id(level);
  };
  for (LevelIndex level = 1; level < file_.levels(); ++level) {
    file_.for_each_node(level, [&](const Node<Wide>& node) {
      assert(file_.level_index(std::max(node[0], node[1])) < level);
      note(node[0]);
      note(node[1]);
    });
  }
  std::ranges::for_each(roots, note);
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
  if (!questions_.is_empty(level)) {
    Tape<std::uint64_t> answers =
        file_.needs_wide_edges() ? answer<Wide>(level) : answer<Narrow>(level);
    answers.park();
    answers_[level] = std::make_unique<Answers>(std::move(answers), stride_);
  }
  Tape<std::uint64_t> values = std::exchange(values_, Tape<std::uint64_t>(store_));
  stride_ = 1;
  if (!is_keeping_) return;
  drain_batches(std::move(values), SIZE_MAX, [&](auto words) { kept_.append(words); });
  kept_ends_.push_back(kept_.size());
}

template <class Word>
Tape<std::uint64_t> ValueLevels::answer(LevelIndex level) {
  Tape<std::uint64_t> answers(store_);
  const auto for_each_word = [&, stride = stride_](auto take) {
    const auto take_batch = [&](const char* positions, std::size_t count) {
      for (const std::uint64_t position :
           std::span(reinterpret_cast<const Word*>(positions), count)) {
        for (std::size_t at = 0; at < stride; ++at) take(position * stride + at);
      }
    };
    drain_items(questions_.take(level, sizeof(Word)), tuning::kBatch, take_batch);
  };
  if (values_.size() <= area_words_) {
    for_each_word(
        [&, words = load(0, values_.size())](std::uint64_t at) { answers.push(words[at]); });
    return answers;
  }
  std::uint64_t asked = 0;
  RangeQueries<Read<std::uint64_t>, std::uint64_t> queries(store_, area_words_, values_.size());
  for_each_word([&](std::uint64_t at) { ++asked, queries.add({at}); });
  queries.carry_out([&](Range<Read<std::uint64_t>, std::uint64_t> range) {
    const std::span<const std::uint64_t> words = load(range.first, range.count);
    range.answer_each([&](Read<std::uint64_t> read) { return words[read.index - range.first]; });
  });
  for (; asked > 0; --asked) answers.push(queries.next_answer());
  return answers;
}

std::span<const std::uint64_t> ValueLevels::load(std::uint64_t first, std::size_t count) {
  // Fault trees evaluate thousands of tiny diagrams, for which mapping an area would cost most.
  if (count <= tuning::kBatch) found_.resize(count);
  const std::span<std::uint64_t> words =
      count <= tuning::kBatch ? found_ : area_of<std::uint64_t>(store_.shared_area(), count);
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
