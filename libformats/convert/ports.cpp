#include "libformats/convert/ports.hpp"

#include <algorithm>
#include <unordered_map>

#include "bddstream/variables.hpp"

namespace bddstream::convert {
namespace {

std::string as_one_word(std::string name) {
  const auto is_reserved = [](unsigned char c) {
    return c <= ' ' || c == 0x7f || c == '#' || c == '\\' || c == '=' || c == '|';
  };
  std::ranges::replace_if(name, is_reserved, '_');
  if (name.empty() || name.front() == '.') name.insert(0, 1, '_');
  return name;
}

class DistinctNames {
 public:
  std::string take(const std::string& wanted) {
    const std::string word = as_one_word(wanted);
    std::string name = word;
    while (!copies_.try_emplace(name, 1).second)
      name = word + '_' + std::to_string(++copies_[word]);
    return name;
  }

 private:
  std::unordered_map<std::string, std::size_t> copies_;
};

bool is_variable(detail::NodeStore& store, Edge f) {
  if (f.is_constant() || f.sign() || detail::NodeStore::is_unknown(f)) return false;
  const auto [low, high] = store.cofactors(f);
  return low.is_constant() && high.is_constant();
}

std::vector<std::string> names_of(const std::vector<Root>& roots) {
  std::vector<std::string> names;
  names.reserve(roots.size());
  for (const Root& root : roots) names.push_back(root.name);
  return names;
}

}  // namespace

Ports::Ports(Diagram& diagram)
    : Ports(diagram.header, names_of(diagram.roots), [&](std::size_t root) {
        const Edge f = diagram.roots[root].function;
        return is_variable(diagram.store, f) ? f.level() : 0;
      }) {}

Ports::Ports(const Header& header, const std::vector<std::string>& root_names,
             const std::function<Level(std::size_t)>& as_input) {
  const Variables variables(header);
  const Level vars = header.vars.value_or(0);
  DistinctNames names;
  for (Level level = 1; level <= vars; ++level)
    inputs.push_back(names.take(variables.label(level)));
  source_order = variables.by_number(vars);

  std::vector<bool> passed_through(vars + 1);
  for (const std::string& name : root_names) {
    const Level level = as_input ? as_input(outputs.size()) : 0;
    if (level != 0 && name == variables.label(level) && !passed_through[level]) {
      passed_through[level] = true;
      outputs.push_back(input_at(level));
    } else {
      outputs.push_back(names.take(name));
    }
  }
}

std::string keyword_line(std::string keyword, const std::vector<std::string>& words) {
  for (const std::string& word : words) keyword.append(" ").append(word);
  return keyword + '\n';
}

std::vector<std::string> inputs_in_source_order(const Ports& ports) {
  std::vector<std::string> names;
  names.reserve(ports.inputs.size());
  for (const Level level : ports.source_order) names.push_back(ports.input_at(level));
  return names;
}

}  // namespace bddstream::convert
