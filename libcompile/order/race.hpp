#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <list>
#include <utility>
#include <variant>

#include "bddstream/stop.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libcompile/order/hypergraph.hpp"

namespace bddstream::order {

/// How one stage of a race deals out effort.
struct Stage {
  effort::Steps first = 0;                     ///< The leader's steps in the first round.
  double growth = 1;                           ///< From one round to the next.
  effort::Steps total = effort::kNoStepLimit;  ///< The leader's steps in all rounds together.

  /// All orders get the same steps up to this many. Beyond it, the one of rank r gets the leader's
  /// divided by r squared, which keeps all the others together to two thirds of the leader's.
  effort::Steps equal = effort::kNoStepLimit;

  /// The best so many run in the first round, and half as many in each further one.
  std::size_t finalists = SIZE_MAX;

  /// Turns start afresh, so an order waits until it can have twice the steps of its last turn.
  bool restarts = false;
};

/// A race between variable orders. The cost of one function differs a thousandfold between orders,
/// and no heuristic is best for all problems. So each order gets a turn in each round, and those
/// whose builds have come furthest get the most effort, as in Karnin, Koren and Somekh's sequential
/// halving. The caller says what a turn does, and may keep a `State` for each order.
template <class State = std::monostate>
class Race {
 public:
  struct Entrant {
    Order order;
    double progress = 0;    ///< How far its build has come, in any unit.
    std::size_t nodes = 0;  ///< Of two that have come equally far, the smaller leads.
    effort::Steps last_turn = 0;
    State state = {};
  };

  /// The entrant with this order, which is new unless the order was entered before. It keeps its
  /// address.
  Entrant& enter(Order order) {
    const auto known = std::ranges::find(entrants_, order, &Entrant::order);
    return known != entrants_.end() ? *known : entrants_.emplace_back(Entrant{std::move(order)});
  }

  void start(const Stage& stage) { rest_ = stage; }

  /// Whether the stage has used up its steps, or every turn of its last round was too large.
  [[nodiscard]] bool is_over() const { return rest_.total == 0; }

  /// Calls `turn(entrant, steps)` from the leader down, and then ranks the entrants again. A turn
  /// whose Outcome is a result has won: the round ends there, with that entrant as the leader.
  template <class Turn>
  bool run_round(Turn turn) {
    begin_round();
    bool is_open = false;
    std::size_t rank = 0;
    for (auto entrant = entrants_.begin(); entrant != entrants_.end(); ++entrant) {
      throw_if_stop_requested();
      ++rank;
      const effort::Steps steps = std::max(steps_ / (rank * rank), std::min(steps_, rest_.equal));
      effort::Outcome<> outcome = effort::Shortfall::too_long;
      if (!rest_.restarts || steps / 2 >= entrant->last_turn) {
        entrant->last_turn = steps;
        outcome = turn(*entrant, steps);
      }
      if (outcome) {
        entrants_.splice(entrants_.begin(), entrants_, entrant);
        return true;
      }
      is_open = is_open || outcome.is(effort::Shortfall::too_long);
    }
    if (!is_open) rest_.total = 0;
    entrants_.sort([](const Entrant& a, const Entrant& b) {
      return std::pair(b.progress, a.nodes) < std::pair(a.progress, b.nodes);
    });
    return false;
  }

  [[nodiscard]] const Entrant& leader() const {
    assert(!entrants_.empty());
    return entrants_.front();
  }

  /// What the leader had in the last round.
  [[nodiscard]] effort::Steps steps() const { return steps_; }

 private:
  void begin_round() {
    entrants_.resize(std::min(rest_.finalists, entrants_.size()));
    if (rest_.finalists != SIZE_MAX) rest_.finalists = (rest_.finalists + 1) / 2;
    steps_ = std::min(rest_.first, rest_.total);
    rest_.total -= steps_;
    rest_.first = effort::scaled(rest_.first, rest_.growth);
  }

  std::list<Entrant> entrants_;
  Stage rest_;  // What is left of the stage.
  effort::Steps steps_ = 0;
};

}  // namespace bddstream::order
