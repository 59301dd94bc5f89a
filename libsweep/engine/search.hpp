#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "bddstream/error.hpp"
#include "libsweep/engine/keys.hpp"

namespace bddstream::sweep {

/// Where a step of a state machine leads. What the levels in between mean is for the kind to say.
template <class Weight = Unweighted>
struct Transition {
  Level level;
  bool flag = false;
  [[no_unique_address]] Weight weight{};

  static Transition terminal(bool value) { return {kConstantLevel, value}; }
};

/// A machine that reads levels 1 to `variables()`. Its state on a level is `words(level)` words,
/// at least one, and equal states must have equal words. That is a std::size_t, or a FixedWidth.
///
/// `root` and `child` write the state that they lead to. Any thread may call them.
template <class M>
concept StateMachine = requires(const M& machine, const std::uint64_t* state, std::uint64_t* next,
                                Level level, bool is_high) {
  { machine.variables() } -> std::convertible_to<Level>;
  { machine.words(level) } -> Width;
  { machine.root(next) } -> std::same_as<Transition<typename M::Weight>>;
  { machine.child(state, level, is_high, next) } -> std::same_as<Transition<typename M::Weight>>;
};

/// The states of a machine as requests: top-down construction, as in Knuth's Simpath and in
/// frontier-based search (Kawahara, Inoue, Iwashita and Minato, IEICE Transactions, 2017).
template <StateMachine M>
class Search {
 public:
  using Weight = typename M::Weight;
  class Cursor;

  /// The machine must outlive this.
  Search(Store& store, const M& machine) : store_(store), machine_(machine) {
    for (Level level = machine.variables(); level > 0; --level) {
      levels_.push_back(level);
      words_.push_back(machine.words(level));
      assert(words_.back() > 0);
    }
    most_words_ = std::ranges::max(words_);
  }

  [[nodiscard]] std::span<const Level> levels() const { return levels_; }
  void enter(LevelIndex level) { level_ = level; }

  [[nodiscard]] auto key_bytes([[maybe_unused]] LevelIndex level) const {
    using Words = decltype(machine_.words(1));
    if constexpr (std::is_integral_v<Words>) {
      return words_[level] * sizeof(std::uint64_t);
    } else {
      return FixedWidth<Words::value * sizeof(std::uint64_t)>();
    }
  }

 private:
  Store& store_;
  const M& machine_;
  std::vector<Level> levels_{kConstantLevel};
  std::vector<std::size_t> words_{1};
  std::size_t most_words_;
  LevelIndex level_ = 0;
};

template <StateMachine M>
class Search<M>::Cursor {
 public:
  Cursor(const Search& search, unsigned /*partition*/)
      : search_(search),
        partitioning_(search.store_.partitions()),
        stride_(std::max(search.most_words_, search.key_bytes(0) / sizeof(std::uint64_t))) {}

  void root() {
    states_.resize(stride_);
    set(0, 0, search_.machine_.root(states_.data()));
  }

  void expand(const char* keys, std::size_t count) {
    if (states_.size() < 2 * count * stride_) states_.resize(2 * count * stride_);
    const M& machine = search_.machine_;
    const Level level = search_.levels_[search_.level_];
    const auto width = search_.key_bytes(search_.level_);
    for (std::size_t low = 0; low < 2 * count; low += 2, keys += width) {
      const auto* const state = reinterpret_cast<const std::uint64_t*>(keys);
      set(low, level, machine.child(state, level, false, &states_[low * stride_]));
      set(low + 1, level, machine.child(state, level, true, &states_[(low + 1) * stride_]));
    }
  }

  [[nodiscard]] const Arc* arcs() const { return arcs_.data(); }
  [[nodiscard]] Weight weight(std::size_t child) const { return weights_[child]; }
  void copy_key(std::size_t child, char* place) const {
    sweep::copy_key(key_of(child), place, search_.key_bytes(partitioning_.level_of(arcs_[child])));
  }

 private:
  [[nodiscard]] const char* key_of(std::size_t child) const {
    return reinterpret_cast<const char*>(&states_[child * stride_]);
  }

  [[gnu::always_inline]] void set(std::size_t child, Level from, const Transition<Weight>& to) {
    const Level end = search_.levels_.size();
    const bool is_terminal = to.level == kConstantLevel;
    if (!is_terminal && (to.level <= from || to.level >= end)) [[unlikely]]
      refuse(from, to.level);
    const LevelIndex level = is_terminal ? 0 : end - to.level;
    weights_[child] = to.weight;
    arcs_[child] =
        partitioning_.arc(level, hash_key(key_of(child), search_.key_bytes(level)), to.flag);
  }

  [[noreturn, gnu::noinline]] void refuse(Level from, Level to) const {
    throw Error("a state machine of " + std::to_string(search_.levels_.size() - 1) +
                " variables goes from level " + std::to_string(from) + " to level " +
                std::to_string(to));
  }

  std::array<Weight, 2 * tuning::kBatch> weights_;
  std::array<Arc, 2 * tuning::kBatch> arcs_;
  const Search& search_;
  Partitioning partitioning_;
  std::size_t stride_;
  std::vector<std::uint64_t> states_;
};

}  // namespace bddstream::sweep
