#include "libproblem/graphs/frontier.hpp"

#include <algorithm>
#include <queue>

namespace bddstream::graphs {
namespace {

void assign_slots(Frontier& frontier) {
  std::vector<Slot> slot_of(frontier.degrees.size());
  std::priority_queue<Slot, std::vector<Slot>, std::greater<>> vacant;
  std::uint32_t unentered = frontier.degrees.size() - std::ranges::count(frontier.degrees, 0U);
  std::uint32_t unfinished = unentered;
  for (Step& step : frontier.steps) {
    for (End& end : step.ends) {
      if (end.slot == kNoSlot) continue;
      end.enters = frontier.entries[end.vertex] == kUnreached;
      if (end.enters) {
        if (vacant.empty()) vacant.push(frontier.slots++);
        slot_of[end.vertex] = vacant.top();
        vacant.pop();
        frontier.entries[end.vertex] = step.index;
        --unentered;
      }
      end.slot = slot_of[end.vertex];
    }
    for (const End& end : step.ends) {
      if (end.slot == kNoSlot || !end.leaves()) continue;
      vacant.push(end.slot);
      --unfinished;
    }
    step.unentered = unentered;
    step.unfinished = unfinished;
  }
}

}  // namespace

Frontier::Frontier(const Graph& graph)
    : Frontier(graph, [](const Edge& edge, Vertex) { return !edge.is_loop(); }) {}

Frontier::Frontier(const Graph& graph, const Filter& tracks)
    : steps(graph.edges.size()), degrees(graph.vertices), entries(graph.vertices, kUnreached) {
  std::vector<std::uint32_t> outgoing(graph.vertices);
  for (EdgeId id = graph.edges.size(); id-- > 0;) {
    const Edge& edge = graph.edges[id];
    steps[id].index = id;
    for (const int side : {1, 0}) {
      const Vertex vertex = side == 0 ? edge.from : edge.to;
      const bool is_tracked = tracks(edge, vertex);
      steps[id].ends[side] = {vertex, is_tracked ? 0 : kNoSlot, degrees[vertex], outgoing[vertex],
                              false};
      degrees[vertex] += is_tracked ? 1 : 0;
      outgoing[vertex] += is_tracked && side == 0 ? 1 : 0;
    }
  }
  assign_slots(*this);
}

std::uint32_t Frontier::width() const {
  std::uint32_t most = 0;
  for (const Step& step : steps) most = std::max(most, step.unfinished - step.unentered);
  return most;
}

bool Frontier::has_isolated_vertex() const {
  return std::ranges::count(degrees, 0U) > 0;
}

}  // namespace bddstream::graphs
