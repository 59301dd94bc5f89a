#include <algorithm>

#include "bddstream/detail/exact.hpp"
#include "bddstream/error.hpp"
#include "libformats/convert/dddmp_header.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/convert/multi_terminal.hpp"
#include "libformats/convert/node_list.hpp"
#include "libformats/convert/ports.hpp"

namespace bddstream::convert {
namespace {

/// All of a file that comes before its nodes.
class DddmpPreamble {
 public:
  /// `levels` are those that have nodes, ascending.
  DddmpPreamble(const Header& header, Ports ports, std::vector<Level> levels)
      : header_(header), ports_(std::move(ports)), support_(std::move(levels)) {
    // The format gives the id only of a support variable, so a reordered diagram lists them all.
    if (std::ranges::is_sorted(ports_.source_order)) return;
    support_ = ports_.source_order;
    std::ranges::sort(support_);
  }

  [[nodiscard]] std::string text(bool is_numeric, std::uint64_t nodes,
                                 const std::vector<std::string>& root_ids) const {
    return std::string(".ver DDDMP-2.0\n") + (is_numeric ? ".add\n" : "") + ".mode A\n" +
           full_names() + ".varinfo 4\n.nnodes " + std::to_string(nodes) + "\n.nvars " +
           std::to_string(ports_.inputs.size()) + "\n.nsuppvars " +
           std::to_string(support_.size()) + '\n' + variables() + ".nroots " +
           std::to_string(root_ids.size()) + '\n' + keyword_line(".rootids", root_ids) +
           keyword_line(".rootnames", ports_.outputs) + ".nodes\n";
  }

  [[nodiscard]] std::string position_in_support(Level level) const {
    return std::to_string(std::ranges::lower_bound(support_, level) - support_.begin());
  }

 private:
  [[nodiscard]] std::string full_names() const {
    std::map<Level, std::string> names = header_.names;
    std::erase_if(names, [&](const auto& named) {
      return named.first > ports_.inputs.size() || named.second == ports_.input_at(named.first);
    });
    return full_name_comments(names);
  }

  [[nodiscard]] std::string variables() const {
    std::vector<std::string> names;
    std::vector<std::string> ids;
    std::vector<std::string> levels;
    for (std::size_t id = 0; id < ports_.source_order.size(); ++id) {
      const Level level = ports_.source_order[id];
      if (!std::ranges::binary_search(support_, level)) continue;
      names.push_back(ports_.input_at(level));
      ids.push_back(std::to_string(id));
      levels.push_back(std::to_string(level - 1));
    }
    std::string places = keyword_line(".ids", ids) + keyword_line(".permids", levels);
    if (header_.names.empty()) return places;
    return keyword_line(".suppvarnames", names) + keyword_line(".orderedvarnames", ports_.inputs) +
           places;
  }

  const Header& header_;
  Ports ports_;
  std::vector<Level> support_;
};

std::string decimal_for_dddmp(const mpq_class& value) {
  std::string text = detail::exact_text(value);
  if (text.find('/') == std::string::npos) return text;
  throw Error("the value " + text + " is no decimal, and so cannot be written to DDDMP exactly");
}

}  // namespace

/// CUDD's nodes are true where all variables are 1, and ours false where all are 0. So each node is
/// written as whichever of itself and its complement suits CUDD. Node 1 is the constant true.
void write_dddmp(Diagram& diagram, const TextSink& out) {
  Ports ports(diagram);
  NodeList nodes(diagram);
  const auto reference = [&](Edge f) {
    const auto id = static_cast<std::int64_t>(nodes.number(f) + 1);
    return std::to_string(nodes.value_at_ones(f) ? id : -id);
  };
  const DddmpPreamble preamble(diagram.header, std::move(ports),
                               {nodes.levels().begin(), nodes.levels().end()});
  std::vector<std::string> root_ids;
  for (const Root& root : diagram.roots) root_ids.push_back(reference(root.function));
  out(preamble.text(false, nodes.size() + 1, root_ids) + "1 1 0 0\n");
  for (std::uint64_t number = 1; number <= nodes.size(); ++number) {
    const Edge f = nodes.node(number);
    const auto [low, high] = diagram.store.cofactors(f ^ !nodes.value_at_ones(f));
    out(std::to_string(number + 1) + ' ' + preamble.position_in_support(f.level()) + ' ' +
        reference(high) + ' ' + reference(low) + '\n');
  }
  out(".end\n");
}

void write_dddmp(MultiTerminal& diagram, const TextSink& out) {
  std::vector<Ports::Output> names;
  std::vector<std::string> root_ids;
  for (const auto& [name, node] : diagram.roots) {
    names.push_back({name});
    root_ids.push_back(std::to_string(node));
  }
  const DddmpPreamble preamble(diagram.header, Ports(diagram.header, names), diagram.levels());
  out(preamble.text(true, diagram.size(), root_ids));
  for (std::uint64_t id = 1; id <= diagram.size(); ++id) {
    const MultiTerminal::Node node = diagram.node(id);
    const std::string label = node.level == kConstantLevel
                                  ? decimal_for_dddmp(*diagram.value_of(node))
                                  : preamble.position_in_support(node.level);
    out(std::to_string(id) + ' ' + label + ' ' + std::to_string(node.high) + ' ' +
        std::to_string(node.low) + '\n');
  }
  out(".end\n");
}

}  // namespace bddstream::convert
