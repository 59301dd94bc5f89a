#pragma once

#include <array>
#include <optional>
#include <queue>
#include <string>
#include <tuple>
#include <vector>

#include "bddstream/header.hpp"

namespace bddstream::sweep {

/// How much worse a choice is than the best, in whole units.
using Penalty = unsigned __int128;

/// One value of a variable. At least one of the two has no penalty.
template <class State>
struct Choice {
  State next;
  std::optional<Penalty> penalty;  ///< None if no solution goes that way.
};

/// Lists the paths of a diagram from the best on. `choices(state, level)` gives the two Choices,
/// with the least that a solution loses by taking each.
///
/// As in Eppstein's "Finding the k shortest paths", a path is the list of its sidetracks: the
/// places where it leaves the best way on. Each path that is given adds at most two to the queue.
/// One has a further sidetrack, and the other has the next best in the place of its last.
template <class State, class Choices>
class Ranking {
 public:
  Ranking(State root, Level vars, Choices choices)
      : root_(root), vars_(vars), choices_(std::move(choices)) {}

  /// Calls `take(assignment, penalty)` until it returns false. Equal paths come in a fixed order.
  template <class Take>
  void run(Take take) {
    for (queue_.push({}); !queue_.empty();) {
      const Path path = queue_.top();
      queue_.pop();
      given_.push_back(path);
      offer(given_.size() - 1, {});
      if (!take(assignment_, path.penalty)) return;
      if (path.level != 0)
        offer(path.parent, {path.penalty - given_[path.parent].penalty, path.level});
    }
  }

 private:
  using Sidetrack = std::pair<Penalty, Level>;

  /// The path `parent`, with one more sidetrack below its own. The best path has the level 0.
  struct Path {
    Penalty penalty = 0;
    std::size_t parent = 0;
    Level level = 0;

    bool operator<(const Path& other) const {
      return std::tie(other.penalty, other.parent, other.level) < std::tie(penalty, parent, level);
    }
  };

  /// Spells out a path that was given, and queues its best further sidetrack that is worse than
  /// `taken`.
  void offer(std::size_t index, Sidetrack taken) {
    assignment_.assign(vars_, '-');
    for (std::size_t at = index; at != 0; at = given_[at].parent)
      assignment_[given_[at].level - 1] = '!';
    std::optional<Sidetrack> best;
    State state = root_;
    for (Level level = 1; level <= vars_; ++level) {
      const std::array<Choice<State>, 2> both = choices_(state, level);
      const int straight = both[0].penalty == Penalty{0} ? 0 : 1;
      if (const auto penalty = both[1 - straight].penalty; penalty && level > given_[index].level) {
        const Sidetrack here(*penalty, level);
        if (here > taken && (!best || here < *best)) best = here;
      }
      const int value = assignment_[level - 1] == '!' ? 1 - straight : straight;
      assignment_[level - 1] = "01"[value];
      state = both[value].next;
    }
    if (best) queue_.push({given_[index].penalty + best->first, index, best->second});
  }

  State root_;
  Level vars_;
  Choices choices_;
  std::vector<Path> given_;
  std::priority_queue<Path> queue_;
  std::string assignment_;
};

}  // namespace bddstream::sweep
