#include "libproblem/graphs/remaining_distances.hpp"

#include <algorithm>

#include "bddstream/detail/shares.hpp"
#include "libproblem/graphs/tuning.hpp"

namespace bddstream::graphs {
namespace {

/// The distances between all places in a graph that grows by one edge at a time.
class DistanceMatrix {
 public:
  explicit DistanceMatrix(std::size_t places)
      : places_(places), cells_(places * places, RemainingDistances::kFar) {
    for (std::size_t place = 0; place < places; ++place) at(place, place) = 0;
  }

  [[nodiscard]] const std::vector<std::uint8_t>& cells() const { return cells_; }

  /// Gives a place to a vertex that has no edge yet.
  void isolate(std::size_t place) {
    for (std::size_t other = 0; other < places_; ++other) {
      if (other != place) at(place, other) = at(other, place) = RemainingDistances::kFar;
    }
  }

  void connect(std::size_t a, std::size_t b, unsigned length) {
    for (std::size_t from = 0; from < places_; ++from) {
      for (std::size_t to = 0; to < places_; ++to) {
        const unsigned through =
            std::min(at(from, a) + at(b, to), at(from, b) + at(a, to)) + length;
        at(from, to) = std::min<unsigned>(at(from, to), through);
      }
    }
  }

 private:
  std::uint8_t& at(std::size_t from, std::size_t to) { return cells_[from * places_ + to]; }

  std::size_t places_;
  std::vector<std::uint8_t> cells_;
};

}  // namespace

std::optional<RemainingDistances> RemainingDistances::of(const Frontier& frontier,
                                                         std::span<const Vertex> given) {
  const std::size_t places = frontier.slots + given.size();
  const std::size_t room = std::min(tuning::kMostDistances(), share::kExtra.bytes());
  if (places > kMostPlaces || frontier.steps.size() * places * places > room) return std::nullopt;
  return RemainingDistances(frontier, given);
}

/// The undecided edges only grow as the steps are taken backwards.
RemainingDistances::RemainingDistances(const Frontier& frontier, std::span<const Vertex> given)
    : places_(frontier.slots + given.size()),
      distances_(frontier.steps.size() * places_ * places_) {
  DistanceMatrix matrix(places_);
  for (auto step = frontier.steps.rbegin(); step != frontier.steps.rend(); ++step) {
    std::ranges::copy(matrix.cells(), distances_.begin() + step->index * places_ * places_);
    if (step->is_loop()) continue;
    for (const End& end : step->ends) {
      if (!end.leaves()) continue;
      matrix.isolate(end.slot);
      const std::size_t number = std::ranges::find(given, end.vertex) - given.begin();
      if (number < given.size()) matrix.connect(end.slot, frontier.slots + number, 0);
    }
    matrix.connect(step->ends[0].slot, step->ends[1].slot, 1);
  }
}

}  // namespace bddstream::graphs
