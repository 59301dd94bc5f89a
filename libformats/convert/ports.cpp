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

bool is_variable(detail::NodeStore& store, Edge f) {
  if (f.is_constant() || f.sign() || detail::NodeStore::is_unknown(f)) return false;
  const auto [low, high] = store.cofactors(f);
  return low.is_constant() && high.is_constant();
}

std::vector<Ports::Output> outputs_of(Diagram& diagram) {
  std::vector<Ports::Output> outputs;
  for (const auto& [name, f, dont_care] : diagram.roots) {
    outputs.push_back({name, is_variable(diagram.store, f) ? f.level() : 0});
  }
  return outputs;
}

}  // namespace

Ports::Ports(Diagram& diagram) : Ports(diagram.header, outputs_of(diagram)) {}

Ports::Ports(const Header& header, const std::vector<Output>& roots) {
  const Variables variables(header);
  const Level vars = header.vars.value_or(0);
  std::unordered_map<std::string, std::size_t> copies;
  const auto distinct = [&](const std::string& wanted) {
    const std::string word = as_one_word(wanted);
    std::string name = word;
    while (!copies.try_emplace(name, 1).second) name = word + '_' + std::to_string(++copies[word]);
    return name;
  };
  for (Level level = 1; level <= vars; ++level) inputs.push_back(distinct(variables.label(level)));
  source_order = variables.by_number(vars);

  std::vector<bool> passed_through(vars + 1);
  for (const auto& [name, level] : roots) {
    const bool is_input = level != 0 && name == variables.label(level) && !passed_through[level];
    if (is_input) passed_through[level] = true;
    outputs.push_back(is_input ? input_at(level) : distinct(name));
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
