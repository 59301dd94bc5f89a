#include <algorithm>

#include "libformats/convert/diagram.hpp"
#include "libformats/convert/node_list.hpp"
#include "libformats/convert/ports.hpp"

namespace bddstream::convert {
namespace {

/// Writes a multiplexer for each node.
class BlifWriter {
 public:
  BlifWriter(Diagram& diagram, const TextSink& out)
      : diagram_(diagram), out_(out), ports_(diagram), nodes_(diagram) {
    const auto clashes = [&](const std::string& name) { return name.starts_with(prefix_); };
    while (std::ranges::any_of(ports_.inputs, clashes) ||
           std::ranges::any_of(ports_.outputs, clashes)) {
      prefix_ += '_';
    }
  }

  void write() {
    out_(".model bdd\n");
    if (diagram_.vars() > 0) out_(keyword_line(".inputs", inputs_in_source_order(ports_)));
    out_(keyword_line(".outputs", ports_.outputs));
    for (std::uint64_t number = 1; number <= nodes_.size(); ++number)
      write_node(nodes_.node(number));
    for (std::size_t i = 0; i < ports_.outputs.size(); ++i) {
      write_output(ports_.outputs[i], diagram_.roots[i].function);
    }
    out_(".end\n");
  }

 private:
  std::string net(Edge f) { return prefix_ + std::to_string(nodes_.number(f)); }

  void write_node(Edge f) {
    const auto [low, high] = diagram_.store.cofactors(f);
    std::vector<std::string> nets{ports_.input_at(f.level())};
    if (!low.is_constant()) nets.push_back(net(low));
    if (!high.is_constant() && high.regular() != low) nets.push_back(net(high));
    const auto row = [&](char value, Edge child, std::size_t column) {
      std::string inputs(nets.size(), '-');
      inputs[0] = value;
      if (!child.is_constant()) inputs[column] = child.sign() ? '0' : '1';
      return child == Edge::constant(false) ? std::string() : inputs + " 1\n";
    };
    const std::string rows = row('0', low, 1) + row('1', high, nets.size() - 1);
    nets.push_back(net(f));
    out_(keyword_line(".names", nets) + rows);
  }

  void write_output(const std::string& name, Edge f) {
    if (f.is_constant()) {
      out_(keyword_line(".names", {name}) + (f.sign() ? "1\n" : ""));
    } else if (name != ports_.input_at(f.level())) {
      out_(keyword_line(".names", {net(f), name}) + (f.sign() ? "0 1\n" : "1 1\n"));
    }
  }

  Diagram& diagram_;
  const TextSink& out_;
  Ports ports_;
  NodeList nodes_;
  std::string prefix_ = "n";  // Of the nodes' nets; no port starts with it.
};

}  // namespace

void write_blif(Diagram& diagram, const TextSink& out) {
  BlifWriter(diagram, out).write();
}

}  // namespace bddstream::convert
