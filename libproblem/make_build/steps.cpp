#include "libproblem/make_build/steps.hpp"

#include <algorithm>

#include "libproblem/make_build/tuning.hpp"

namespace bddstream::make_build {

using network::Node;
using network::Op;

namespace {

constexpr std::size_t kMostOperands = 3;

class Fusion {
 public:
  Fusion(const network::Network& network, Node first_unbuilt, std::span<const std::size_t> roots)
      : network_(network), items_(network.size()) {
    for (const std::size_t root : roots) add_root(root);
    for (Node node = network.size(); node-- > first_unbuilt;) {
      if (items_[node].readers.empty()) continue;
      for (const network::Signal fanin : network.gate(node).fanins())
        add_operand(node, fanin.node());
    }
    for (Node node = first_unbuilt; node < network.size(); ++node) try_to_absorb(node);
  }

  [[nodiscard]] std::vector<Step> steps() const {
    std::vector<Step> steps;
    for (Node node = 0; node < network_.size(); ++node) {
      const Item& item = items_[node];
      if (!item.operands.empty() && !item.absorbed) {
        steps.push_back({node, {}, gate_formula(node, item.operands), item.operands});
      }
      for (const std::size_t reader : item.readers) {
        const Item& output = items_[reader];
        if (!output.root) continue;
        const std::string text = formula(network_.roots[*output.root], output.operands, false);
        steps.push_back({node, output.root, text, output.operands});
      }
    }
    return steps;
  }

 private:
  /// A node, or past the nodes a root, which reads its node as a gate would.
  struct Item {
    std::vector<Node> operands;
    std::vector<std::size_t> readers;
    std::size_t gates = 1;
    bool absorbed = false;
    std::optional<std::size_t> root;
  };

  void add_root(std::size_t root) {
    items_.emplace_back().root = root;
    add_operand(items_.size() - 1, network_.roots[root].node());
  }

  void add_operand(std::size_t reader, Node operand) {
    items_[reader].operands.push_back(operand);
    items_[operand].readers.push_back(reader);
  }

  [[nodiscard]] std::vector<Node> operands_with(std::size_t reader, Node absorbed) const {
    std::vector<Node> operands = items_[reader].operands;
    std::erase(operands, absorbed);
    for (const Node operand : items_[absorbed].operands) {
      if (std::ranges::count(operands, operand) == 0) operands.push_back(operand);
    }
    return operands;
  }

  void try_to_absorb(Node node) {
    Item& item = items_[node];
    item.absorbed = std::ranges::all_of(item.readers, [&](std::size_t reader) {
      return operands_with(reader, node).size() <= kMostOperands &&
             items_[reader].gates + item.gates <= tuning::kMostGatesInFormula;
    });
    if (!item.absorbed) return;
    for (const std::size_t reader : item.readers) {
      items_[reader].operands = operands_with(reader, node);
      items_[reader].gates += item.gates;
    }
  }

  [[nodiscard]] std::string formula(network::Signal signal, const std::vector<Node>& operands,
                                    bool is_inner) const {
    const Node node = signal.node();
    const std::string sign = signal.negated() ? "~" : "";
    if (const auto found = std::ranges::find(operands, node); found != operands.end()) {
      return sign + static_cast<char>('a' + (found - operands.begin()));
    }
    const bool bare = network_.gate(node).op == Op::choice || (!is_inner && sign.empty());
    const std::string text = gate_formula(node, operands);
    return sign + (bare ? text : '(' + text + ')');
  }

  [[nodiscard]] std::string gate_formula(Node node, const std::vector<Node>& operands) const {
    const network::Gate& gate = network_.gate(node);
    const auto part = [&](int i) {
      return formula(gate.operands[i], operands, gate.op != Op::choice);
    };
    if (gate.op == Op::choice) return "ite(" + part(0) + ", " + part(1) + ", " + part(2) + ')';
    return part(0) + (gate.op == Op::parity ? " ^ " : " & ") + part(1);
  }

  const network::Network& network_;
  std::vector<Item> items_;
};

}  // namespace

std::vector<Step> plan_steps(const network::Network& network, Node first_unbuilt,
                             std::span<const std::size_t> roots) {
  return Fusion(network, first_unbuilt, roots).steps();
}

}  // namespace bddstream::make_build
