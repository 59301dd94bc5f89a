#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <type_traits>
#include <vector>

#include "bddstream/header.hpp"

namespace bddstream::graphs {

using Word = std::uint64_t;

/// Calls `work` with a number of words, as a constant if it is small. Most states and values are so
/// short that a loop over their words would cost more than the work.
template <class Work>
[[gnu::always_inline]] inline void with_word_count(std::size_t words, Work work) {
  if (words == 1) return work(std::integral_constant<std::size_t, 1>());
  if (words == 2) return work(std::integral_constant<std::size_t, 2>());
  if (words == 3) return work(std::integral_constant<std::size_t, 3>());
  work(words);
}

/// What the edges decided so far mean for a set.
enum class Outcome : std::uint8_t {
  open,
  rejected,
  accepted,               ///< It is in the family, whatever the remaining edges are.
  accepted_if_rest_zero,  ///< It is in the family exactly if it has none of the remaining edges.
};

/// Some states, which are `stride` words apart.
struct States {
  static constexpr std::size_t kMost = 512;

  Word* first;
  std::size_t stride;
  std::size_t count;

  Word* operator[](std::size_t at) const { return first + at * stride; }
};

/// What deciding one level's edge in one way has done to each case of state. It belongs to a caller
/// of StateSpace::advance, who keeps it for as long as it likes, and gives it no other work.
struct CaseTable {
  std::vector<std::optional<Outcome>> outcomes;
  std::vector<Word> changes;  ///< For each case, the bits that flip in each word.
};

/// A machine that recognises a family by reading one edge on each level, from level 1. It works on
/// many states a call, so that the call costs nothing and the sweep is compiled only once for all
/// families. Any thread may use it.
class StateSpace {
 public:
  virtual ~StateSpace() = default;

  [[nodiscard]] virtual std::size_t words() const = 0;
  /// The number of edges.
  [[nodiscard]] virtual Level depth() const = 0;

  /// Makes the first state of words that are 0. With no edges, the outcome is not `open`.
  virtual Outcome start(Word* state) const = 0;

  /// Decides a level's edge in each state whose outcome is `open`, and sets the new outcome. After
  /// the last level none is open.
  virtual void advance(Level level, bool is_taken, States states, Outcome* outcomes,
                       CaseTable& table) const = 0;

  /// Whether this level's edge is likely to make many states equal.
  [[nodiscard]] virtual bool merges_much(Level level) const = 0;
};

using Space = std::unique_ptr<StateSpace>;

/// Writes the two accepting outcomes as states, for where an accepted set must be followed through
/// the remaining levels. The first word of such a state is one that no rule ever has.
template <Word kFirst>
struct SettledStates {
  static void write(Outcome outcome, Word* state, std::size_t words) {
    std::fill_n(state, words, outcome == Outcome::accepted ? kFirst : kFirst + 1);
  }

  /// The outcome that a state stands for, after an edge that is taken or not.
  static Outcome read(const Word* state, bool is_taken = false) {
    if (*state - kFirst > 1) [[likely]] {
      return Outcome::open;
    }
    if (*state == kFirst) return Outcome::accepted;
    return is_taken ? Outcome::rejected : Outcome::accepted_if_rest_zero;
  }
};

/// For a whole state, and for one rule's part of a state.
using Settled = SettledStates<UINT64_MAX - 1>;
using SettledPart = SettledStates<UINT64_MAX - 3>;

}  // namespace bddstream::graphs
