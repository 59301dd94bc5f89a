#pragma once

#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "libproblem/graphs/graph.hpp"

// Orders of the vertices of a connected graph, in which few of the vertices placed so far have a
// neighbour that is not placed yet.
namespace bddstream::graphs {

using VertexOrder = std::vector<Vertex>;

/// Orders that move a straight front across the graph, which suits meshes. Each sorts the vertices
/// by the difference of their distances from two that lie far apart.
std::vector<VertexOrder> sweeping_orders(const Graph& graph);

/// Inoue and Minato's beam search, "Acceleration of ZDD construction for subgraph enumeration via
/// path-width optimization" (2016). It places one vertex at a time, and keeps the few sets of
/// placed vertices whose frontiers have been smallest.
class BeamSearch {
 public:
  explicit BeamSearch(const Graph& graph);

  /// Nothing if that would take more than `most_steps`.
  std::optional<VertexOrder> run(Vertex first, std::size_t width, std::uint64_t most_steps);

  /// Of the last run.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  struct Open {
    Vertex vertex;
    std::uint32_t unplaced;  ///< Of its neighbours.
  };

  /// What ranks a set of placed vertices.
  struct Score {
    std::uint64_t hash = 0;
    double cost = 0;         ///< The logarithm of the estimated states so far.
    std::uint32_t size = 0;  ///< Of the frontier.
    std::uint32_t cut = 0;   ///< The edges that lead to unplaced vertices.
  };

  struct Placed {
    Score score;
    std::vector<bool> has;
    std::vector<Open> frontier;
  };

  /// One more vertex for a member of the beam.
  struct Extension {
    Score score;
    double rank;
    std::uint32_t parent;
    Vertex vertex;

    bool operator<(const Extension& other) const {
      return std::tie(rank, score.hash, parent) <
             std::tie(other.rank, other.score.hash, other.parent);
    }
  };

  [[nodiscard]] Extension extension(const Placed& placed, std::uint32_t parent,
                                    Vertex vertex) const;
  void list_extensions(const Placed& placed, std::uint32_t parent);
  void keep_best(std::size_t count);
  void keep_best_distinct(std::size_t width);
  void extend(const Placed& parent, const Extension& by, Placed& child);

  detail::Lists<Vertex> neighbours_;
  std::vector<Extension> extensions_;
  // By vertex, and 0 between uses: its placed neighbours, and those that have no other unplaced.
  std::vector<std::uint32_t> links_;
  std::vector<std::uint32_t> closes_;
  std::vector<Vertex> candidates_;
  std::uint64_t steps_ = 0;
};

}  // namespace bddstream::graphs
