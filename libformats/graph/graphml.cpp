#include <algorithm>

#include "bddstream/text.hpp"
#include "libformats/graph/formats.hpp"
#include "libformats/xml/xml.hpp"

namespace bddstream::graph_file {
namespace {

using xml::Element;

/// The first element with this tag at or below `element`.
const Element* find_below(const Element& element, std::string_view tag) {
  if (element.tag == tag) return &element;
  for (const Element& child : element.children) {
    if (const Element* found = find_below(child, tag)) return found;
  }
  return nullptr;
}

class GraphmlReader {
 public:
  explicit GraphmlReader(GraphFile& graph) : graph_(graph) {}

  void read(const Element& root) {
    if (root.tag != "graphml") {
      throw root.error("this XML file is " + quote(root.tag) + ", and not GraphML");
    }
    const Element* only = nullptr;
    for (const Element& child : root.children) {
      if (child.tag == "key") declare(child);
      if (child.tag != "graph") continue;
      if (only != nullptr) throw child.error("the file has a second graph; keep only one");
      only = &child;
    }
    if (only == nullptr) throw root.error("the file has no graph");
    read_graph(*only);
  }

 private:
  void declare(const Element& key) {
    const std::string id(key.text("id"));
    const std::string name(key.find("attr.name").value_or(id));
    const std::string_view owner = key.find("for").value_or("all");
    if (owner == "node" || owner == "all") node_keys_[id] = to_lower(name);
    if (owner != "edge" && owner != "all") return;
    edge_keys_[id] = name;
    Attribute& attribute = graph_.attribute(name);
    attribute.names.push_back(id);
    if (const Element* fallback = find_below(key, "default")) {
      attribute.fallback = trim(fallback->text_content);
    }
  }

  /// Nodes may come after the edges that name them.
  void read_graph(const Element& graph) {
    const std::string stated = to_lower(graph.find("edgedefault").value_or(""));
    if (!stated.empty() && stated != "directed" && stated != "undirected") {
      throw graph.error("edgedefault must be directed or undirected, not " + quote(stated));
    }
    const Direction usual = stated.empty()         ? Direction::unstated
                            : stated == "directed" ? Direction::directed
                                                   : Direction::undirected;
    graph_.direction = usual;
    for (const Element& child : graph.children) {
      if (child.tag == "hyperedge" || child.tag == "locator") throw child.unsupported();
      if (child.tag == "node") read_node(child);
    }
    for (const Element& child : graph.children) {
      if (child.tag == "edge") read_edge(child, usual);
    }
  }

  static void refuse_nesting(const Element& element) {
    const auto nested = std::ranges::find(element.children, "graph", &Element::tag);
    if (nested != element.children.end()) {
      throw nested->error("a graph inside a node or an edge is not supported; ungroup it first");
    }
  }

  void read_node(const Element& node) {
    refuse_nesting(node);
    std::string& label = graph_.declare_vertex(node.text("id"), node.line).label;
    for (const Element& data : node.children) {
      const auto key = node_keys_.find(std::string(data.find("key").value_or("")));
      const std::string_view name = key != node_keys_.end() ? key->second : std::string_view();
      const Element* const drawn = find_below(data, "NodeLabel");  // yEd keeps labels there.
      if (name == "label" || (label.empty() && (name == "name" || drawn != nullptr))) {
        label = trim((drawn != nullptr ? drawn : &data)->text_content);
      }
    }
  }

  void read_edge(const Element& edge, Direction own) {
    refuse_nesting(edge);
    if (edge.find("directed")) {
      own = edge.truth("directed") ? Direction::directed : Direction::undirected;
    }
    const std::uint32_t from = graph_.declared_vertex(edge.text("source"), edge.line);
    const std::uint32_t to = graph_.declared_vertex(edge.text("target"), edge.line);
    const std::uint32_t number = graph_.add_edge(from, to, own, edge.line);
    for (const Element& data : edge.children) {
      if (data.tag != "data") continue;
      const std::string id(data.text("key"));
      const auto key = edge_keys_.find(id);
      graph_.attribute(key != edge_keys_.end() ? key->second : id).values[number] =
          trim(data.text_content);
    }
  }

  GraphFile& graph_;
  // The names of the attributes, by the ids of their keys.
  std::map<std::string, std::string> node_keys_;
  std::map<std::string, std::string> edge_keys_;
};

}  // namespace

void read_graphml(Input& input, GraphFile& graph) {
  GraphmlReader(graph).read(xml::parse(input, {.ignored = {"desc"}, .has_text = true}));
}

}  // namespace bddstream::graph_file
