#include "libformats/graph/draw.hpp"

#include "bddstream/detail/dot_string.hpp"

namespace bddstream::graph_file {

std::string draw(const GraphFile& graph, const std::vector<bool>& is_chosen) {
  const bool is_directed = graph.direction == Direction::directed;
  std::string text = is_directed ? "digraph" : "graph";
  text += R"( {
  layout=neato; overlap=false; splines=true; bgcolor=white
  node [shape=box, style="rounded,filled", fillcolor=white, color="#888888", fontname=Helvetica,
        fontsize=11, margin="0.08,0.04", width=0, height=0]
  edge [color="#aaaaaa"]
)";
  std::vector<bool> is_touched(graph.vertices.size());
  std::string edges;
  for (std::size_t at = 0; at < graph.edges.size(); ++at) {
    const Edge& edge = graph.edges[at];
    edges += "  v" + std::to_string(edge.from) + (is_directed ? " -> v" : " -- v") +
             std::to_string(edge.to) +
             (is_chosen[at] ? " [color=\"#c2410c\", penwidth=3]\n" : "\n");
    if (is_chosen[at]) is_touched[edge.from] = is_touched[edge.to] = true;
  }
  for (std::size_t at = 0; at < graph.vertices.size(); ++at) {
    const auto& [id, label] = graph.vertices[at];
    text += "  v" + std::to_string(at) +
            " [label=" + detail::dot_string(label.empty() ? id : label) +
            (is_touched[at] ? ", color=\"#c2410c\", fillcolor=\"#ffedd5\"]\n" : "]\n");
  }
  return text + edges + "}\n";
}

}  // namespace bddstream::graph_file
