#include <unordered_map>

#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"
#include "libproblem/formats/dimacs/dimacs.hpp"

namespace bddstream::dimacs {

std::vector<std::uint32_t> read_order(Input& input, const Cnf& cnf) {
  constexpr std::uint32_t kAmbiguous = 0;
  std::unordered_map<std::string_view, std::uint32_t> by_name;
  for (const auto& [variable, name] : cnf.names) {
    if (!by_name.emplace(name, variable).second) by_name[name] = kAmbiguous;
  }
  LineReader lines(input);
  std::vector<std::uint32_t> order;
  std::vector<bool> listed(cnf.variables + 1);
  const auto add = [&](std::string_view word) {
    auto variable = parse_unsigned(word);
    if (variable == 0U) return;  // Lists of DIMACS numbers often end with one.
    if (const auto named = by_name.find(word); !variable && named != by_name.end()) {
      variable = named->second;
    }
    if (variable == kAmbiguous) throw lines.error(quote(word) + " names several variables");
    if (!variable || *variable > cnf.variables) throw lines.error("no variable " + quote(word));
    if (listed[*variable]) throw lines.error(quote(word) + " is listed twice");
    listed[*variable] = true;
    order.push_back(*variable);
  };
  while (const auto next = lines.next()) {
    const std::string_view line = trim(*next);
    if (by_name.contains(line)) {
      add(line);
    } else if (!line.starts_with('#')) {
      for (const std::string_view word : split_words(line)) add(word);
    }
  }
  if (order.empty() && cnf.variables > 0) throw Error(input.name() + ": lists no variable");
  return order;
}

}  // namespace bddstream::dimacs
