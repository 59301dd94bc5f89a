#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "libsweep/storage/diagram.hpp"
#include "libsweep/storage/level_tapes.hpp"
#include "libsweep/storage/resident_values.hpp"

namespace bddstream::sweep {

/// Carries values from the nodes of a BDD to their parents, a band at a time: a level, or a part of
/// a wide one. A value is a sequence of words, and all in one band are padded to the same length,
/// the band's stride.
///
/// Values stay in memory while they fit. From then on, each band lists its values on a tape, in the
/// order of the edges that point to it, which is the order in which the parents will need them.
class ValueLevels {
 public:
  /// Values are to be read for each edge of the file in turn, and last for the `roots`. With
  /// `is_keeping`, kept() can give them afterwards too.
  ValueLevels(const LevelFile& file, std::span<const Wide> roots, bool is_keeping);

  [[nodiscard]] const Layout& bands() const { return bands_; }

  /// Gives the next node of the present band the words that write(put) puts.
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
  void end_band(LevelIndex band);

  /// What parse(get) makes of the value for the next edge, which is not a constant.
  template <class Parse>
  [[gnu::always_inline]] auto read(Wide edge, Parse parse) {
    if (resident_) {
      const std::uint64_t* word = resident_->words_of(edge);
      return parse([&] { return *word++; });
    }
    std::unique_ptr<Answers>& answers = answers_[bands_.level_index(edge)];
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
  void pad(std::size_t words);
  template <class Take>
  void for_each_question(LevelIndex band, std::size_t stride, Take take);
  void answer(LevelIndex band, std::span<const std::uint64_t> words, std::size_t stride);
  void answer_from_tape(LevelIndex band);
  void post(LevelIndex band, Tape<std::uint64_t> answers, std::size_t stride);

  const LevelFile& file_;
  Store& store_;
  Layout bands_;
  std::size_t area_words_;
  std::span<const Wide> roots_;
  std::optional<ResidentValues> resident_;
  LevelTapes questions_;                           // By band: the positions that edges point to.
  std::vector<std::unique_ptr<Answers>> answers_;  // By band.
  Tape<std::uint64_t> values_;                     // Of the present band.
  std::size_t stride_ = 1;
  bool is_keeping_;
  Tape<std::uint64_t> kept_;
  std::vector<std::uint64_t> kept_ends_{0};  // By band.
  std::vector<std::uint64_t> found_;
};

}  // namespace bddstream::sweep
