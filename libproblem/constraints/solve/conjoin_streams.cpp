#include "libproblem/constraints/solve/conjoin_streams.hpp"

#include <utility>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "libproblem/constraints/solve/solver.hpp"

namespace bddstream::solve {

Handle conjoin_streams(std::span<Reader> operands, const Header& header, std::uint64_t table,
                       Writer& writer, unsigned jobs) {
  sbdd::Manager manager;
  Problem problem;
  for (Reader& operand : operands) problem.add_function(sbdd::read(manager, operand));

  auto shown = detail::consecutive<Var>(manager.variables());
  if (header.levels) {
    shown.clear();
    for (const Level level : *header.levels) {
      if (level <= manager.variables()) shown.push_back(level - 1);
    }
  }
  problem.levels = detail::consecutive<Level>(manager.variables(), 1);
  manager = sbdd::Manager();  // The problem alone now keeps the operands.
  return write_problem(std::move(problem), shown, writer, table, jobs);
}

}  // namespace bddstream::solve
