#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "bddstream/detail/dot_string.hpp"
#include "bddstream/variables.hpp"

namespace bddstream::detail {

inline constexpr std::string_view kDotStyle = R"(digraph bdd {
  // A dashed edge is taken where the variable is 0. A ring on an edge complements what is below.
  graph [bgcolor=white, pad=0.2, nodesep=0.55, ranksep=0.45];
  node [fontname="Helvetica", fontsize=12, shape=oval, width=0.42, height=0.42, margin=0.02,
        style=filled, fillcolor="#e3edf9", color="#33557f"];
  edge [color="#33557f", arrowhead=none];
)";

/// Takes the text of a file piece by piece.
using TextSink = std::function<void(std::string_view)>;

/// The lines of a drawing, whatever its leaves are.
class DotText {
 public:
  DotText(const Header& header, const TextSink& out) : out_(out), variables_(header) {
    out(kDotStyle);
  }

  /// Returns the root's ID.
  std::string root(const std::string& name) {
    std::string id = "root" + std::to_string(++roots_);
    out_("  subgraph roots { rank=source; " + id + " [label=" + dot_string(name) +
         ", shape=plain, style=\"\", fontsize=14] }\n");
    return id;
  }

  /// Subgraphs of one name are one subgraph, so the nodes of a rank need not come together.
  void node(const std::string& id, Level level) {
    out_("  subgraph level" + std::to_string(level) + " { rank=same; " + id +
         " [label=" + dot_string(variables_.label(level)) + "] }\n");
    some_node_at_.try_emplace(level, id);
  }

  void edge(const std::string& from, const std::string& to, bool dashed, bool ring = false) {
    out_("  " + from + " -> " + to + (dashed ? " [style=dashed]" : "") +
         (ring ? " [arrowhead=odot]" : "") + ";\n");
  }

  /// Keeps the levels in order even where no edge joins them.
  void ranks() {
    const std::string* above = nullptr;
    for (const auto& [level, id] : some_node_at_) {
      if (above != nullptr) out_("  " + *above + " -> " + id + " [style=invis, weight=0];\n");
      above = &id;
    }
  }

  void leaf(const std::string& id, const std::string& label) {
    out_("  subgraph leaves { rank=sink; " + id + " [label=\"" + label +
         "\", shape=box, width=0.34, height=0.34, fillcolor=\"#f6ecd4\"] }\n");
  }

 private:
  const TextSink& out_;
  Variables variables_;
  std::size_t roots_ = 0;
  std::map<Level, std::string> some_node_at_;
};

}  // namespace bddstream::detail
