#include <algorithm>

#include "libformats/convert/dddmp_header.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/convert/node_list.hpp"
#include "libformats/convert/ports.hpp"

namespace bddstream::convert {
namespace {

/// CUDD's nodes are true where all variables are 1, and ours false where all are 0. So each node is
/// written as whichever of itself and its complement suits CUDD. Node 1 is the constant true.
class DddmpWriter {
 public:
  DddmpWriter(Diagram& diagram, const TextSink& out)
      : diagram_(diagram), out_(out), ports_(diagram), nodes_(diagram) {
    // The format gives the id only of a support variable, so a reordered diagram lists them all.
    const bool reordered = !std::ranges::is_sorted(ports_.source_order);
    for (Level level = 1; level <= diagram.vars(); ++level) {
      if (reordered || nodes_.levels().contains(level)) support_.push_back(level);
    }
  }

  void write() {
    out_(".ver DDDMP-2.0\n.mode A\n");
    write_full_names();
    out_(".varinfo 4\n.nnodes " + std::to_string(nodes_.size() + 1) + "\n.nvars " +
         std::to_string(diagram_.vars()) + "\n.nsuppvars " + std::to_string(support_.size()) +
         '\n');
    write_variables();
    std::vector<std::string> root_ids;
    for (const Root& root : diagram_.roots) root_ids.push_back(reference(root.function));
    out_(".nroots " + std::to_string(root_ids.size()) + '\n' + keyword_line(".rootids", root_ids) +
         keyword_line(".rootnames", ports_.outputs));

    out_(".nodes\n1 1 0 0\n");
    for (std::uint64_t number = 1; number <= nodes_.size(); ++number) {
      const Edge f = nodes_.node(number);
      const auto [low, high] = diagram_.store.cofactors(f ^ !nodes_.value_at_ones(f));
      out_(std::to_string(number + 1) + ' ' + std::to_string(position_in_support(f.level())) + ' ' +
           reference(high) + ' ' + reference(low) + '\n');
    }
    out_(".end\n");
  }

 private:
  void write_full_names() {
    std::map<Level, std::string> variables = diagram_.header.names;
    std::erase_if(variables, [&](const auto& named) {
      return named.first > diagram_.vars() || named.second == ports_.input_at(named.first);
    });
    out_(full_name_comments(variables));
  }

  void write_variables() {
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
    if (!diagram_.header.names.empty()) {
      out_(keyword_line(".suppvarnames", names) + keyword_line(".orderedvarnames", ports_.inputs));
    }
    out_(keyword_line(".ids", ids) + keyword_line(".permids", levels));
  }

  [[nodiscard]] std::size_t position_in_support(Level level) const {
    return std::ranges::lower_bound(support_, level) - support_.begin();
  }

  std::string reference(Edge f) {
    const auto id = static_cast<std::int64_t>(nodes_.number(f) + 1);
    return std::to_string(nodes_.value_at_ones(f) ? id : -id);
  }

  Diagram& diagram_;
  const TextSink& out_;
  Ports ports_;
  NodeList nodes_;
  std::vector<Level> support_;
};

}  // namespace

void write_dddmp(Diagram& diagram, const TextSink& out) {
  DddmpWriter(diagram, out).write();
}

}  // namespace bddstream::convert
