#include "bddstream/detail/dot_string.hpp"
#include "bddstream/detail/exact.hpp"
#include "bddstream/variables.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/convert/multi_terminal.hpp"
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

}  // namespace

void write_dot(Diagram& diagram, const TextSink& out) {
  NodeList nodes(diagram);
  DotText text(diagram.header, out);
  std::map<std::string, std::string, std::greater<>> leaves;
  const auto id_of = [&](Edge f) -> std::string {
    if (f.level() <= kMaxLevel) return 'n' + std::to_string(nodes.number(f));
    const char* id = !f.is_constant() ? "unknown" : f.sign() ? "one" : "zero";
    leaves[id] = !f.is_constant() ? "?" : f.sign() ? "1" : "0";
    return id;
  };
  const auto edge = [&](const std::string& from, Edge to, bool dashed) {
    text.edge(from, id_of(to), dashed, to.sign() && to.level() <= kMaxLevel);
  };
  for (const Root& root : diagram.roots) edge(text.root(root.name), root.function, false);
  for (std::uint64_t number = nodes.size(); number > 0; --number) {
    const Edge f = nodes.node(number);
    if (detail::NodeStore::is_unknown(f)) continue;
    text.node(id_of(f), f.level());
    const auto [low, high] = diagram.store.cofactors(f);
    edge(id_of(f), low, true);
    edge(id_of(f), high, false);
  }
  text.ranks();
  for (const auto& [id, label] : leaves) text.leaf(id, label);
  out("}\n");
}

void write_dot(MultiTerminal& diagram, const TextSink& out) {
  DotText text(diagram.header, out);
  const auto id_of = [](std::uint64_t node) { return 'n' + std::to_string(node); };
  for (const auto& [name, node] : diagram.roots) text.edge(text.root(name), id_of(node), false);
  for (std::uint64_t id = diagram.size(); id > 0; --id) {
    const MultiTerminal::Node node = diagram.node(id);
    if (node.level == kConstantLevel) {
      const std::optional<mpq_class>& value = diagram.value_of(node);
      text.leaf(id_of(id), value ? detail::exact_text(*value) : "?");
      continue;
    }
    text.node(id_of(id), node.level);
    text.edge(id_of(id), id_of(node.low), true);
    text.edge(id_of(id), id_of(node.high), false);
  }
  text.ranks();
  out("}\n");
}

}  // namespace bddstream::convert
