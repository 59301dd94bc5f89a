#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <list>
#include <utility>

#include "bddstream/stop.hpp"
#include "libcompile/order/hypergraph.hpp"

namespace bddstream::order {

/// A race between variable orders. The cost of one function differs a thousandfold between orders,
/// and no heuristic is best for all problems. So each order gets a turn in each round, and those
/// whose builds have come furthest get the most effort, as in Karnin, Koren and Somekh's sequential
/// halving. The caller says what a turn does, and keeps a `State` for each order.
template <class State>
class Race {
 public:
  struct Entrant {
    Order order;
    double progress = 0;    ///< How far its build has come, in any unit.
    std::size_t nodes = 0;  ///< Of two that have come equally far, the smaller leads.
    State state = {};
  };

  /// The entrant with this order, which is new unless the order was entered before. It keeps its
  /// address.
  Entrant& enter(Order order) {
    const auto known = std::ranges::find(entrants_, order, &Entrant::order);
    return known != entrants_.end() ? *known : entrants_.emplace_back(Entrant{std::move(order)});
  }

  /// Calls `turn(entrant, rank)` from the leader down, and then ranks the entrants again. A turn
  /// that returns true has won: the round ends there, with that entrant as the leader.
  template <class Turn>
  bool run_round(Turn turn) {
    std::size_t rank = 0;
    for (auto entrant = entrants_.begin(); entrant != entrants_.end(); ++entrant) {
      throw_if_stop_requested();
      if (!turn(*entrant, rank++)) continue;
      entrants_.splice(entrants_.begin(), entrants_, entrant);
      return true;
    }
    entrants_.sort([](const Entrant& a, const Entrant& b) {
      return std::pair(b.progress, a.nodes) < std::pair(a.progress, b.nodes);
    });
    return false;
  }

  void keep_best(std::size_t count) { entrants_.resize(std::min(count, entrants_.size())); }

  [[nodiscard]] const Entrant& leader() const {
    assert(!entrants_.empty());
    return entrants_.front();
  }

 private:
  std::list<Entrant> entrants_;
};

}  // namespace bddstream::order
