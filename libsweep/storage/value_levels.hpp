#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "libsweep/storage/diagram.hpp"
#include "libsweep/storage/level_tapes.hpp"
#include "libsweep/storage/resident_values.hpp"

namespace bddstream::sweep {

/// Carries values from the nodes of a BDD to their parents. A value is a sequence of words, and all
/// on one level are padded to the same length, the level's stride.
///
/// Values stay in memory while they fit. From then on, each level lists its values on a tape, in
/// the order of the edges that point to it, which is the order in which the parents will need them.
class ValueLevels {
 public:
  explicit ValueLevels(const Diagram& f);

  void keep_values() { is_keeping_ = true; }

  /// Comes first. Values are then read for each edge of the file in turn, and last for the `roots`.
  void begin(std::span<const Wide> roots);

  /// Gives the next node of the present level the words that write(put) puts.
  template <class Write>
  [[gnu::always_inline]] void add(Write write) {
    std::size_t words = 0;
    write([&](std::uint64_t word) {
      values_.push(word);
      ++words;
    });
    if (words != stride_) [[unlikely]]
      pad(words);
  }
  void end_level(LevelIndex level);

  /// What parse(get) makes of the value for the next edge, which is not a constant.
  template <class Parse>
  [[gnu::always_inline]] auto read(Wide edge, Parse parse) {
    if (resident_) {
      const std::uint64_t* word = resident_->words_of(edge);
      return parse([&] { return *word++; });
    }
    std::unique_ptr<Answers>& answers = answers_[file_.level_index(edge)];
    Scanner<std::uint64_t>& words = answers->words;
    std::size_t left = answers->stride;
    auto value = parse([&] { return --left, words.next(); });
    for (; left > 0; --left) words.next();
    if (words.done()) [[unlikely]]
      answers.reset();
    return value;
  }
  [[nodiscard]] bool is_all_read() const;

  /// The words of any node, good until the next call.
  const std::uint64_t* kept(Wide edge);

 private:
  struct Answers {
    Answers(Tape<std::uint64_t> answered, std::size_t words_each)
        : tape(std::move(answered)), words(tape), stride(words_each) {}

    Tape<std::uint64_t> tape;
    Scanner<std::uint64_t> words;
    std::size_t stride;
  };

  void hand_over(LevelIndex done);
  template <class Word>
  void note_edges_above(LevelIndex done);
  void pad(std::size_t words);
  template <class Take>
  void for_each_question(LevelIndex level, std::size_t stride, Take take);
  void answer(LevelIndex level, std::span<const std::uint64_t> words, std::size_t stride);
  void answer_in_parts(LevelIndex level);
  void post(LevelIndex level, Tape<std::uint64_t> answers, std::size_t stride);
  std::span<const std::uint64_t> load(std::uint64_t first, std::size_t count);

  const LevelFile& file_;
  Store& store_;
  std::size_t area_words_ = 0;
  std::vector<Wide> roots_;
  std::optional<ResidentValues> resident_;
  LevelTapes questions_;                           // By level: the positions that edges point to.
  std::vector<std::unique_ptr<Answers>> answers_;  // By level.
  Tape<std::uint64_t> values_;                     // Of the present level.
  std::size_t stride_ = 1;

  bool is_keeping_ = false;
  Tape<std::uint64_t> kept_;
  std::vector<std::uint64_t> kept_ends_{0};  // By level.
  std::vector<std::uint64_t> found_;
};

}  // namespace bddstream::sweep
