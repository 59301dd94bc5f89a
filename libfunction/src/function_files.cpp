#include "bddstream/function_files.hpp"

#include <algorithm>
#include <set>
#include <string_view>
#include <unordered_map>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/dot_text.hpp"
#include "bddstream/detail/poll.hpp"
#include "bddstream/error.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/variables.hpp"
#include "bddstream/writer.hpp"
#include "core.hpp"

namespace bddstream {
namespace {

std::unordered_map<std::string_view, sbdd::Var> by_name(const FunctionManager& manager,
                                                        std::span<const std::string> names) {
  if (!names.empty() && names.size() != manager.variables()) {
    throw Error(std::to_string(names.size()) + " names are given for " +
                std::to_string(manager.variables()) + " variables");
  }
  std::unordered_map<std::string_view, sbdd::Var> vars;
  for (const std::string& name : names) {
    if (!vars.emplace(name, vars.size()).second) {
      throw Error("two variables are called " + quote(name));
    }
  }
  return vars;
}

/// All the variables at their present levels.
Header header_of(const FunctionManager& manager, std::span<const std::string> names) {
  Header header;
  header.vars = manager.variables();
  for (const auto& [name, var] : by_name(manager, names)) {
    header.names[manager.level_of(var)] = name;
  }
  if (std::ranges::is_sorted(manager.order())) return header;
  for (Level level = 1; level <= manager.variables(); ++level) {
    header.numbers[level] = manager.var_at(level) + 1;
  }
  return header;
}

/// The variable for each level of a stream; none if level l is simply variable l - 1.
std::vector<sbdd::Var> variables_for(const Reader& reader, FunctionManager& manager,
                                     std::span<const std::string> names) {
  const Header& header = reader.header();
  const auto named = by_name(manager, names);
  const bool goes_by_name = !named.empty() && !header.names.empty();
  if (!goes_by_name && header.numbers.empty()) return {};
  const Variables variables(header);
  const Level last = std::max(header.names.empty() ? 0 : header.names.rbegin()->first,
                              header.numbers.empty() ? 0 : header.numbers.rbegin()->first);
  std::vector<sbdd::Var> vars;
  for (Level level = 1; level <= header.vars.value_or(last); ++level) {
    const std::string label = variables.label(level);
    const auto number = variables.number(level);
    if (goes_by_name ? !named.contains(label) : !number || *number > kMaxLevel) {
      throw Error(reader.name() + ": the manager has no variable for " + quote(label));
    }
    vars.push_back(goes_by_name ? named.at(label) : number.value_or(0) - 1);
    while (manager.variables() <= vars.back()) manager.add_variable();
  }
  return vars;
}

}  // namespace

void save(const Function& f, const std::string& path, std::span<const std::string> names) {
  Header header = header_of(f.manager(), names);
  const std::vector<Level> levels = support_levels(f);
  if (!levels.empty() && levels.back() > levels.size()) header.levels = levels;
  WriterOptions options;
  options.may_grow = true;
  options.table = table_for_budget();
  Output output = Output::create(path);
  run_on_deep_stack([&] { write(f, *std::make_unique<Writer>(output, header, options)); });
  output.commit();
}

Function load(FunctionManager& manager, const std::string& path,
              std::span<const std::string> names) {
  Reader reader(Input::open(path));
  const std::vector<sbdd::Var> vars = variables_for(reader, manager, names);
  Function f;
  run_on_deep_stack([&] { f = read(manager, reader, vars); });
  return f;
}

void draw(const Function& f, const std::string& path, std::span<const std::string> names) {
  const Header header = header_of(f.manager(), names);
  const sweep::Diagram diagram = detail::FunctionCore::diagram(f);
  const sweep::LevelFile& file = *diagram.file;
  Output output = Output::create(path);
  const detail::TextSink out = [&](std::string_view text) { output.write(text); };
  detail::DotText text(header, out);
  std::set<sweep::Wide> leaves;
  const auto leaf_id = [](sweep::Wide leaf) -> std::string { return leaf != 0 ? "one" : "zero"; };
  const auto node_id = [](std::uint64_t place) { return 'n' + std::to_string(place + 1); };
  const auto edge = [&](const std::string& from, sweep::Wide to, bool is_dashed) {
    if (to <= 1) leaves.insert(to);
    text.edge(from, to <= 1 ? leaf_id(to) : node_id(file.place_of(to)), is_dashed,
              to > 1 && (to & 1) != 0);
  };
  edge(text.root("f"), diagram.root, false);
  detail::Poll poll;
  for (sweep::LevelIndex level = file.levels(); --level > 0;) {
    std::uint64_t place = file.first_place(level);
    file.for_each_node(level, [&](const sweep::Node<sweep::Wide>& node) {
      poll();
      const std::string id = node_id(place++);
      text.node(id, diagram.levels[level]);
      edge(id, node[0], true);
      edge(id, node[1], false);
    });
  }
  text.ranks();
  for (const sweep::Wide leaf : leaves) text.leaf(leaf_id(leaf), std::to_string(leaf));
  out("}\n");
  output.commit();
}

}  // namespace bddstream
