#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <vector>

#include "libproblem/graphs/frontier.hpp"
#include "libproblem/graphs/state_space.hpp"
#include "libproblem/graphs/tuning.hpp"

namespace bddstream::graphs {

/// The layout of an array of small numbers in the words of a state. The cells are as narrow as
/// their values allow, and searches and replacements work on a whole word at a time. The top bit of
/// each word stays clear.
class Cells {
 public:
  Cells(std::size_t count, unsigned bits)
      : bits_(std::max(bits, 1U)),
        per_word_(std::max(tuning::kBitsPerWord() / bits_, 1U)),
        mask_((Word{1} << bits_) - 1) {
    words_ = std::max<std::size_t>(1, (count + per_word_ - 1) / per_word_);
    for (unsigned cell = 0; cell < per_word_; ++cell) lows_ |= Word{1} << cell * bits_;
    highs_ = lows_ << (bits_ - 1);
    places_.reserve(count);
    for (std::uint32_t at = 0; at < count; ++at) {
      places_.push_back({at / per_word_, at % per_word_ * bits_});
    }
  }

  [[nodiscard]] std::size_t words() const { return words_; }
  [[nodiscard]] unsigned bits() const { return bits_; }

  /// get() for one slot, as a function that needs nothing more from memory than the state.
  [[nodiscard]] auto reader(Slot slot) const {
    return [place = places_[slot], mask = mask_](const Word* state) {
      return state[place.word] >> place.shift & mask;
    };
  }

  [[nodiscard]] Word get(const Word* state, Slot slot) const {
    const Place place = places_[slot];
    return state[place.word] >> place.shift & mask_;
  }

  void set(Word* state, Slot slot, Word value) const {
    assert(value <= mask_);
    const Place place = places_[slot];
    state[place.word] = (state[place.word] & ~(mask_ << place.shift)) | value << place.shift;
  }

  /// Whether any cell has any of these bits.
  [[nodiscard]] bool any(const Word* state, Word bits) const {
    Word all = 0;
    for (unsigned at = 0; at < words_; ++at) all |= state[at];
    return (all & (bits & mask_) * lows_) != 0;
  }

  /// How many cells have `value` in the bits of `field`. The value must not be 0.
  [[nodiscard]] unsigned count(const Word* state, Word value, Word field = ~Word{0}) const {
    unsigned found = 0;
    for (unsigned at = 0; at < words_; ++at) {
      found += std::popcount(matches(state[at] & (field & mask_) * lows_, value));
    }
    return found;
  }

  /// The first cell with this value, which must not be 0, or kNoSlot.
  [[nodiscard]] Slot find(const Word* state, Word value) const {
    for (unsigned at = 0; at < words_; ++at) {
      const Word found = matches(state[at], value);
      if (found != 0) return at * per_word_ + std::popcount((found - 1) & ~found & highs_);
    }
    return kNoSlot;
  }

  /// `from` must not be 0.
  void replace(Word* state, Word from, Word to) const {
    for (unsigned at = 0; at < words_; ++at) {
      state[at] ^= (matches(state[at], from) >> (bits_ - 1)) * (from ^ to);
    }
  }

 private:
  struct Place {
    std::uint32_t word;
    std::uint32_t shift;
  };

  /// The top bit of each cell that equals `value`. The addition carries into the top bit of every
  /// cell that differs in a lower bit.
  [[nodiscard]] Word matches(Word word, Word value) const {
    const Word differences = word ^ value * lows_;
    const Word below_top = highs_ - lows_;
    return ~(((differences & below_top) + below_top) | differences) & highs_;
  }

  unsigned bits_;
  unsigned per_word_;
  unsigned words_;
  Word mask_;
  Word lows_ = 0;   // The lowest bit of each cell.
  Word highs_ = 0;  // The top bit of each cell.
  std::vector<Place> places_;
};

/// Cells that say which vertices of the frontier are joined. The low bits of a cell are its
/// component's label, which is one more than the component's lowest slot, so that equal partitions
/// have equal bits. The bits above the label are the component's colour. A vacant slot holds 0.
class Labels : public Cells {
 public:
  Labels(Slot slots, unsigned colour_bits)
      : Cells(slots, std::bit_width(slots) + colour_bits), label_bits_(std::bit_width(slots)) {}

  [[nodiscard]] Word label_field() const { return (Word{1} << label_bits_) - 1; }
  [[nodiscard]] Word cell(Slot leader, Word colour) const {
    return (leader + 1) | colour << label_bits_;
  }
  [[nodiscard]] Slot leader(Word value) const { return (value & label_field()) - 1; }
  [[nodiscard]] Word colour(Word value) const { return value >> label_bits_; }

  /// How many vertices have this colour, which must not be 0.
  [[nodiscard]] unsigned count_coloured(const Word* state, Word wanted) const {
    return count(state, wanted << label_bits_, ~label_field());
  }

  /// Joins the components whose cells are `a` and `b`, and returns the new cell.
  Word join(Word* state, Word a, Word b, Word new_colour) const {
    const Word joined = cell(std::min(leader(a), leader(b)), new_colour);
    replace(state, a, joined);
    replace(state, b, joined);
    return joined;
  }

  /// Vacates a slot. Returns the leader of the rest of its component, or kNoSlot if that was the
  /// last of it, so that the component can grow no more.
  Slot vacate(Word* state, Slot slot) const {
    const Word value = get(state, slot);
    set(state, slot, 0);
    if (leader(value) != slot) return leader(value);
    const Slot heir = find(state, value);
    if (heir != kNoSlot) replace(state, value, cell(heir, colour(value)));
    return heir;
  }

 private:
  unsigned label_bits_;
};

}  // namespace bddstream::graphs
