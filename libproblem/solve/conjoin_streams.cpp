#include "libproblem/solve/conjoin_streams.hpp"

#include <numeric>

#include "bddstream/reader.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "libproblem/search/write_solutions.hpp"

namespace bddstream::solve {
namespace {

search::CompiledProblem network_of(std::span<Reader> operands, const Header& header) {
  sbdd::Manager manager;
  search::Problem problem;
  for (Reader& operand : operands) problem.add_function(sbdd::read(manager, operand));

  std::vector<search::Var> shown(manager.variables());
  std::iota(shown.begin(), shown.end(), 0);
  if (header.levels) {
    shown.clear();
    for (const Level level : *header.levels) {
      if (level <= manager.variables()) shown.push_back(level - 1);
    }
  }
  problem.levels.resize(manager.variables());
  std::iota(problem.levels.begin(), problem.levels.end(), 1);
  return {problem, shown};
}

}  // namespace

Handle conjoin_streams(std::span<Reader> operands, const Header& header, std::uint64_t table,
                       Writer& writer, unsigned jobs) {
  const search::CompiledProblem compiled = network_of(operands, header);
  return search::write_solutions(compiled, search::search_options(table, jobs), writer);
}

}  // namespace bddstream::solve
