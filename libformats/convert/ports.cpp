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

}  // namespace

Ports::Ports(Diagram& diagram) {
  const Variables variables(diagram.header);
  DistinctNames names;
  for (Level level = 1; level <= diagram.vars(); ++level) {
    inputs.push_back(names.take(variables.label(level)));
  }
  source_order = variables.by_number(diagram.vars());

  std::vector<bool> passed_through(diagram.vars() + 1);
  for (const auto& [name, f, dont_care] : diagram.roots) {
    if (is_variable(diagram.store, f) && name == variables.label(f.level()) &&
        !passed_through[f.level()]) {
      passed_through[f.level()] = true;
      outputs.push_back(input_at(f.level()));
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
