#pragma once

#include <array>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

#include "libproblem/graphs/graph.hpp"
#include "libproblem/graphs/state_space.hpp"
#include "libproblem/graphs/tuning.hpp"
#include "libsweep/engine/keys.hpp"

// Frontier-based search as an expansion of the sweep: Kawahara, Inoue, Iwashita and Minato,
// "Frontier-based search for enumerating all constrained subgraphs with compressed representation"
// (2017). A request is a state, which sums up all that the edges decided so far mean for the rest.
namespace bddstream::graphs {

/// Calls `work` with the size of a state in bytes, as a constant if it is one of the usual ones.
template <class Work>
auto with_state_width(const StateSpace& space, Work work) {
  if (space.words() == 1) return work(sweep::FixedWidth<sizeof(Word)>());
  if (space.words() == 2) return work(sweep::FixedWidth<2 * sizeof(Word)>());
  return work(space.words() * sizeof(Word));
}

/// What the two expansions share: levels 1 to `depth`, all with states of one width.
template <sweep::Width W>
class LayeredExpansion {
 public:
  LayeredExpansion(sweep::Store& store, const StateSpace& space, W width, Level depth)
      : store_(store), space_(space), width_(width) {
    for (Level level = depth; level > 0; --level) levels_.push_back(level);
  }

  [[nodiscard]] std::span<const Level> levels() const { return levels_; }
  [[nodiscard]] W key_bytes(sweep::LevelIndex) const { return width_; }
  void enter(sweep::LevelIndex index) { index_ = index; }

 protected:
  /// The states that a cursor works on, and their way to the next level.
  class Children {
   public:
    Children(const LayeredExpansion& expansion, std::size_t most)
        : partitioning_(expansion.store_.partitions()),
          width_(expansion.width_),
          states_(most * words()),
          arcs_(most) {}

    [[nodiscard]] const sweep::Arc* arcs() const { return arcs_.data(); }
    void copy_key(std::size_t child, char* place) const {
      sweep::copy_key(key(child), place, width_);
    }

   protected:
    [[nodiscard]] std::size_t words() const { return width_ / sizeof(Word); }
    Word* state(std::size_t child) { return &states_[child * words()]; }
    [[nodiscard]] const char* key(std::size_t child) const {
      return reinterpret_cast<const char*>(&states_[child * words()]);
    }
    void set_key(std::size_t child, const char* from) {
      sweep::copy_key(from, reinterpret_cast<char*>(state(child)), width_);
    }

    /// Level index 0 is the terminals', where the flag says whether the set is accepted.
    void send(std::size_t child, sweep::LevelIndex to, bool flag) {
      arcs_[child] = partitioning_.arc(to, sweep::hash_key(key(child), width_) >> 16, flag);
    }

   private:
    sweep::Partitioning partitioning_;
    W width_;
    std::vector<Word> states_;
    std::vector<sweep::Arc> arcs_;
  };

  sweep::Store& store_;
  const StateSpace& space_;
  W width_;
  std::vector<Level> levels_{kConstantLevel};
  sweep::LevelIndex index_ = 0;
};

/// The requests that build a family's diagram, for any kind with no weights. Each level decides one
/// edge. Of the two ways to accept a set early, one is what the kind means by skipping levels, and
/// the other is followed down as a state.
template <sweep::Width W>
class DiagramExpansion : public LayeredExpansion<W> {
  using Base = LayeredExpansion<W>;

 public:
  using Weight = sweep::Unweighted;

  /// The space must outlive this.
  DiagramExpansion(sweep::Store& store, const StateSpace& space, W width, sweep::Skipped skipped)
      : Base(store, space, width, space.depth()),
        followed_(skipped == sweep::Skipped::is_free ? Outcome::accepted_if_rest_zero
                                                     : Outcome::accepted) {}

  class Cursor : public Base::Children {
   public:
    Cursor(const DiagramExpansion& expansion, unsigned /*partition*/)
        : Base::Children(expansion, 2 * sweep::batch_of(expansion.width_)), expansion_(expansion) {}

    void root() { route(0, expansion_.space_.start(this->state(0)), expansion_.space_.depth()); }

    void expand(const char* keys, std::size_t count) {
      const Level level = expansion_.levels_[expansion_.index_];
      std::array<Outcome, sweep::tuning::kBatch> outcomes;
      for (const unsigned side : {0U, 1U}) {
        for (std::size_t at = 0; at < count; ++at) {
          this->set_key(2 * at + side, keys + at * expansion_.width_);
          outcomes[at] = Settled::read(this->state(2 * at + side), side == 1);
        }
        const States states{this->state(side), 2 * this->words(), count};
        expansion_.space_.advance(level, side == 1, states, outcomes.data(), tables_[side]);
        for (std::size_t at = 0; at < count; ++at) {
          route(2 * at + side, outcomes[at], expansion_.index_ - 1);
        }
      }
    }

    [[nodiscard]] Weight weight(std::size_t /*child*/) const { return {}; }

   private:
    void route(std::size_t child, Outcome outcome, sweep::LevelIndex next) {
      if (outcome == expansion_.followed_ && next != 0) [[unlikely]] {
        Settled::write(std::exchange(outcome, Outcome::open), this->state(child), this->words());
      }
      this->send(child, outcome == Outcome::open ? next : 0, outcome > Outcome::rejected);
    }

    const DiagramExpansion& expansion_;
    std::array<CaseTable, 2> tables_;
  };

 private:
  Outcome followed_;
};

/// The requests of a sum over a family. A level of the sweep is here a stage of a few edges, since
/// merging equal states costs more than deciding an edge, and gains little after most. So a request
/// has any number of children, and the rejected ones are left out. Accepted sets are followed down
/// as states.
template <sweep::Width W>
class StageExpansion : public LayeredExpansion<W> {
  using Base = LayeredExpansion<W>;

 public:
  /// Which of the stage's edges are taken, with the first in the lowest bit.
  using Weight = std::uint8_t;

  /// Stage s decides the edges from starts[s - 1] to before starts[s], counted from 0. The space
  /// and the starts must outlive this.
  StageExpansion(sweep::Store& store, const StateSpace& space, W width,
                 std::span<const EdgeId> starts)
      : Base(store, space, width, starts.size() - 1), starts_(starts) {}

  class Cursor : public Base::Children {
   public:
    Cursor(const StageExpansion& expansion, unsigned /*partition*/)
        : Base::Children(expansion, sweep::batch_of(expansion.width_) << tuning::kEdgesPerStage),
          expansion_(expansion) {}

    void root() {
      origins_[0] = 0;
      const Outcome outcome = expansion_.space_.start(this->state(0));
      if (outcome > Outcome::rejected) Settled::write(outcome, this->state(0), this->words());
      const sweep::LevelIndex first = expansion_.starts_.size() - 1;
      const bool is_rejected = outcome == Outcome::rejected;
      this->send(0, is_rejected ? 0 : first, !is_rejected && first == 0);
    }

    void expand(const char* keys, std::size_t count) {
      std::memcpy(this->state(0), keys, count * expansion_.width_);
      for (std::size_t at = 0; at < count; ++at) origins_[at] = at << kChoiceBits;
      size_ = count;
      const Level stage = expansion_.levels_[expansion_.index_];
      const EdgeId first = expansion_.starts_[stage - 1];
      for (EdgeId edge = first; edge < expansion_.starts_[stage]; ++edge) {
        decide(edge + 1, edge - first);
      }
      const sweep::LevelIndex next = expansion_.index_ - 1;
      for (std::size_t child = 0; child < size_; ++child) this->send(child, next, next == 0);
    }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::size_t parent(std::size_t child) const {
      return origins_[child] >> kChoiceBits;
    }
    [[nodiscard]] Weight weight(std::size_t child) const { return origins_[child]; }

   private:
    static constexpr unsigned kChoiceBits = 8;
    static constexpr std::size_t kMostChildren = sweep::tuning::kBatch << tuning::kEdgesPerStage;
    static_assert(kMostChildren / 2 <= States::kMost);

    /// Doubles the states, decides the edge both ways, and closes the gaps of the rejected ones.
    void decide(Level level, unsigned place) {
      const std::size_t count = size_;
      std::array<Outcome, kMostChildren> outcomes;
      std::memcpy(this->state(count), this->state(0), count * expansion_.width_);
      for (std::size_t at = 0; at < count; ++at) {
        origins_[count + at] = origins_[at] | 1U << place;
        outcomes[at] = Settled::read(this->state(at), false);
        outcomes[count + at] = Settled::read(this->state(at), true);
      }
      for (const std::size_t side : {0, 1}) {
        const States states{this->state(side * count), this->words(), count};
        expansion_.space_.advance(level, side == 1, states, &outcomes[side * count],
                                  tables_[place][side]);
      }
      std::size_t kept = 0;
      for (std::size_t at = 0; at < 2 * count; ++at) {
        for (std::size_t word = 0; word < this->words(); ++word) {
          this->state(kept)[word] = this->state(at)[word];
        }
        if (outcomes[at] > Outcome::rejected) [[unlikely]] {
          Settled::write(outcomes[at], this->state(kept), this->words());
        }
        origins_[kept] = origins_[at];
        kept += outcomes[at] != Outcome::rejected ? 1 : 0;
      }
      size_ = kept;
    }

    const StageExpansion& expansion_;
    std::array<std::uint32_t, kMostChildren> origins_;  // The parent's number, and the choices.
    std::size_t size_ = 0;
    std::array<std::array<CaseTable, 2>, tuning::kEdgesPerStage> tables_;
  };

 private:
  std::span<const EdgeId> starts_;
};

}  // namespace bddstream::graphs
