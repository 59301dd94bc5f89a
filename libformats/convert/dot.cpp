#include "bddstream/detail/dot_string.hpp"
#include "bddstream/variables.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/convert/node_list.hpp"

namespace bddstream::convert {
namespace {

constexpr std::string_view kDotStyle = R"(digraph bdd {
  // A dashed edge is taken where the variable is 0. A ring on an edge complements what is below.
  graph [bgcolor=white, pad=0.2, nodesep=0.55, ranksep=0.45];
  node [fontname="Helvetica", fontsize=12, shape=oval, width=0.42, height=0.42, margin=0.02,
        style=filled, fillcolor="#e3edf9", color="#33557f"];
  edge [color="#33557f", arrowhead=none];
)";

using detail::dot_string;

class DotWriter {
 public:
  DotWriter(Diagram& diagram, const TextSink& out)
      : diagram_(diagram), out_(out), variables_(diagram.header), nodes_(diagram) {}

  void write() {
    out_(kDotStyle);
    for (std::size_t i = 0; i < diagram_.roots.size(); ++i) {
      const std::string id = "root" + std::to_string(i + 1);
      out_("  subgraph roots { rank=source; " + id + " [label=" +
           dot_string(diagram_.roots[i].name) + ", shape=plain, style=\"\", fontsize=14] }\n");
      write_edge(id, diagram_.roots[i].function, false);
    }
    for (std::uint64_t number = nodes_.size(); number > 0; --number)
      write_node(nodes_.node(number));
    write_ranks();
    for (const auto& [id, label] : leaves_) {
      out_("  subgraph leaves { rank=sink; " + id + " [label=\"" + label +
           "\", shape=box, width=0.34, height=0.34, fillcolor=\"#f6ecd4\"] }\n");
    }
    out_("}\n");
  }

 private:
  std::string node_id(Edge f) {
    if (!f.is_constant() && !detail::NodeStore::is_unknown(f))
      return 'n' + std::to_string(nodes_.number(f));
    const char* id = !f.is_constant() ? "unknown" : f.sign() ? "one" : "zero";
    leaves_[id] = !f.is_constant() ? '?' : f.sign() ? '1' : '0';
    return id;
  }

  /// Subgraphs of one name are one subgraph, so the nodes of a rank need not come together.
  void write_node(Edge f) {
    if (detail::NodeStore::is_unknown(f)) return;
    const std::string id = node_id(f);
    out_("  subgraph level" + std::to_string(f.level()) + " { rank=same; " + id +
         " [label=" + dot_string(variables_.label(f.level())) + "] }\n");
    const auto [low, high] = diagram_.store.cofactors(f);
    write_edge(id, low, true);
    write_edge(id, high, false);
    some_node_at_.try_emplace(f.level(), id);
  }

  void write_edge(const std::string& from, Edge to, bool dashed) {
    const bool ring = to.sign() && to.level() <= kMaxLevel;
    out_("  " + from + " -> " + node_id(to) + (dashed ? " [style=dashed]" : "") +
         (ring ? " [arrowhead=odot]" : "") + ";\n");
  }

  /// Keeps the levels in order even where no edge joins them.
  void write_ranks() {
    const std::string* above = nullptr;
    for (const auto& [level, id] : some_node_at_) {
      if (above != nullptr) out_("  " + *above + " -> " + id + " [style=invis, weight=0];\n");
      above = &id;
    }
  }

  Diagram& diagram_;
  const TextSink& out_;
  Variables variables_;
  NodeList nodes_;
  std::map<Level, std::string> some_node_at_;
  std::map<std::string, char, std::greater<>> leaves_;
};

}  // namespace

void write_dot(Diagram& diagram, const TextSink& out) {
  DotWriter(diagram, out).write();
}

}  // namespace bddstream::convert
