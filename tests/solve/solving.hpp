#pragma once

#include <random>
#include <string>

#include "bddstream/detail/threshold.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "bddstream/writer.hpp"
#include "libproblem/constraints/solve/from_cnf.hpp"
#include "libproblem/constraints/solve/from_formula.hpp"
#include "libproblem/constraints/solve/solver.hpp"

namespace bddstream::solve::test {

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  unsigned below(unsigned bound) { return engine_() % bound; }
  bool flip() { return below(2) == 0; }

 private:
  std::mt19937 engine_;
};

inline std::string stream_text(const Header& header, const WriterOptions& options,
                               const std::function<Handle(Writer&)>& drive) {
  std::string text;
  Output output = Output::to_string(text);
  write_stream(output, header, options, drive);
  output.commit();
  return text;
}

inline std::string stream_text(Solver solver, std::uint64_t table = kDefaultTable) {
  return stream_text(solver.header(), {.table = table, .on_progress = {}},
                     [&](Writer& writer) { return solver.write(writer, table); });
}

inline Solver formula_solver(const std::string& text, const PlanOptions& options = {}) {
  return Solver(plan_formula(formula::parse(text), options));
}

inline sbdd::Bdd function_of(sbdd::Manager& manager, const std::string& stream) {
  Reader reader(Input::from_string(stream));
  return sbdd::read(manager, reader);
}

/// The values of `f`, with bit i of the index as variable i.
inline std::vector<bool> truth_table(const sbdd::Bdd& f, unsigned variables) {
  std::vector<bool> table;
  std::vector<bool> values(f.manager().variables());
  for (unsigned point = 0; point < 1U << variables; ++point) {
    for (unsigned i = 0; i < variables; ++i) values[i] = (point >> i & 1) != 0;
    table.push_back(evaluate(f, values));
  }
  return table;
}

inline std::vector<bool> truth_table(const std::string& stream, unsigned variables) {
  sbdd::Manager manager(variables);
  return truth_table(function_of(manager, stream), variables);
}

}  // namespace bddstream::solve::test
