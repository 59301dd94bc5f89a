#include <algorithm>

#include "libformats/convert/diagram.hpp"
#include "libformats/convert/node_list.hpp"
#include "libformats/convert/ports.hpp"

namespace bddstream::convert {
namespace {

/// A start for the names of the nodes' nets, which no port's name has.
std::string unused_prefix(const Ports& ports) {
  std::string prefix = "n";
  const auto clashes = [&](const std::string& name) { return name.starts_with(prefix); };
  while (std::ranges::any_of(ports.inputs, clashes) ||
         std::ranges::any_of(ports.outputs, clashes)) {
    prefix += '_';
  }
  return prefix;
}

/// A node as a cover, which reads its variable and then the net of each distinct child.
template <class NetOf>
std::string multiplexer(Edge f, Edge low, Edge high, const std::string& variable, NetOf net_of) {
  std::vector<std::string> nets{variable};
  if (!low.is_constant()) nets.push_back(net_of(low));
  if (!high.is_constant() && high.regular() != low) nets.push_back(net_of(high));
  const auto row = [&](char value, Edge child, std::size_t column) {
    std::string inputs(nets.size(), '-');
    inputs[0] = value;
    if (!child.is_constant()) inputs[column] = child.sign() ? '0' : '1';
    return child == Edge::constant(false) ? std::string() : inputs + " 1\n";
  };
  const std::string rows = row('0', low, 1) + row('1', high, nets.size() - 1);
  nets.push_back(net_of(f));
  return keyword_line(".names", nets) + rows;
}

}  // namespace

void write_blif(Diagram& diagram, const TextSink& out) {
  const Ports ports(diagram);
  NodeList nodes(diagram);
  const std::string prefix = unused_prefix(ports);
  const auto net_of = [&](Edge f) { return prefix + std::to_string(nodes.number(f)); };
  out(".model bdd\n");
  if (diagram.vars() > 0) out(keyword_line(".inputs", inputs_in_source_order(ports)));
  out(keyword_line(".outputs", ports.outputs));
  for (std::uint64_t number = 1; number <= nodes.size(); ++number) {
    const Edge f = nodes.node(number);
    const auto [low, high] = diagram.store.cofactors(f);
    out(multiplexer(f, low, high, ports.input_at(f.level()), net_of));
  }
  for (std::size_t i = 0; i < ports.outputs.size(); ++i) {
    const Edge f = diagram.roots[i].function;
    if (f.is_constant()) {
      out(keyword_line(".names", {ports.outputs[i]}) + (f.sign() ? "1\n" : ""));
    } else if (ports.outputs[i] != ports.input_at(f.level())) {
      out(keyword_line(".names", {net_of(f), ports.outputs[i]}) + (f.sign() ? "0 1\n" : "1 1\n"));
    }
  }
  out(".end\n");
}

}  // namespace bddstream::convert
