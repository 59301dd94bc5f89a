#include "bddstream/detail/dot_text.hpp"
#include "bddstream/detail/exact.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/convert/multi_terminal.hpp"
#include "libformats/convert/node_list.hpp"

namespace bddstream::convert {

using detail::DotText;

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
