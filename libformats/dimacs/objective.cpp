#include "libformats/dimacs/objective.hpp"

#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"
#include "bddstream/variables.hpp"
#include "libformats/dimacs/dimacs.hpp"

namespace bddstream::dimacs {
namespace {

/// The objective is an OPB file's first statement, and only comments come before it.
bool starts_as_opb(Input& input) {
  Input start = Input::from_string(std::string(input.peek(1 << 20)), input.name());
  LineReader lines(start);
  while (const auto next = lines.next()) {
    const std::string line = to_lower(trim(*next));
    if (line.starts_with('*') && line.find("#variable=") != std::string::npos) return true;
    if (!line.empty() && line[0] != '*')
      return line.starts_with("min:") || line.starts_with("max:");
  }
  return false;
}

}  // namespace

Objective read_objective(Input& input, const Header& header, std::vector<std::string>& notices) {
  if (!starts_as_opb(input)) return {.costs = read_costs(input, header, notices)};
  const Cnf opb = read_opb(input);
  if (!opb.objective) throw Error(input.name() + ": the file has no objective, 'min:' or 'max:'");
  const auto refuse = [&](const std::string& cause) {
    return error_at_line(input.name(), opb.objective->line, cause);
  };
  const Variables variables(header);
  Weights costs;
  for (const auto& [weight, signal] : opb.objective->terms) {
    const std::span<const std::int32_t> factors = opb.products[signal.node() - 1];
    if (factors.size() > 1) {
      throw refuse(
          "the objective multiplies variables, and costs are linear; write it for bddexpr "
          "--number");
    }
    const auto name = opb.names.find(factors[0]);
    const bool is_named = name != opb.names.end();
    const auto level =
        is_named ? variables.find_name(name->second) : variables.find_number(factors[0]);
    if (!level || *level > header.vars.value_or(kMaxLevel)) {
      throw refuse(quote(is_named ? name->second : 'x' + std::to_string(factors[0])) +
                   " is in the objective, and is no variable of the stream");
    }
    costs[*level][signal.negated() ? 0 : 1] += weight;
  }
  return {opb.objective->maximise, std::move(costs)};
}

}  // namespace bddstream::dimacs
