#include <algorithm>
#include <functional>

#include "bddstream/detail/exact.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/solutions.hpp"
#include "tools/bddsat/costing.hpp"
#include "tools/bddsat/cover.hpp"
#include "tools/bddsat/extreme.hpp"
#include "tools/bddsat/printer.hpp"
#include "tools/common/command.hpp"
#include "tools/common/costs.hpp"
#include "tools/common/query.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddsat",
    .summary = "list, sample, cover or optimise the solutions of a stream",
    .usage = {"[OPTION]... [FILE]"},
    .description =
        R"(Prints solutions, one a line, as they arrive: disjoint cubes such as 01-1, where -
stands for either value. The columns are in the order of the source, such as a DIMACS file, if the
stream has source numbers, and otherwise x1 is first. The status is 1 if there is no solution, and 3 if the
stream is partial and the whole stream might give another answer.

For a number stream, --min and --max find an assignment with the least or greatest value, and
--show-cost prints that value.

A costs file has lines of the form
  VARIABLE COST_OF_1 [COST_OF_0]
and whatever it leaves out costs 0. It may also be an OPB file, whose objective is taken.
Without one, the cost is the number of ones.)",
    .examples = {{"bddexpr 'x1 & ~x3' | bddsat", "prints 1-0"},
                 {"bddcnf puzzle.cnf | bddsat -n 1 --dimacs",
                  "one solution, in the file's numbers"},
                 {"bddsat --sample 100 --seed 7 --names model.bdd", "100 uniform samples"},
                 {"bddsat --cover 2 --csv model.bdd", "a pairwise test plan, for a spreadsheet"},
                 {"bddsat --min --costs prices.txt model.bdd", "the cheapest solution"},
                 {"bddcnf plan.opb | bddsat --best 10 --costs plan.opb --show-cost",
                  "the ten best solutions of an OPB file"}},
    .options = {{"count,n", "K", "stop after K lines (default: all, or 1 with --min and --max)"},
                kDimacsOption,
                kNamesOption,
                {"csv", "", "print a line of names, and then values separated by commas"},
                {"full", "", "print every assignment of a cube on a line of its own"},
                {"vars", "N",
                 "the number of variables (default: the header, or the deepest level)"},
                kGivenOption,
                {"sample", "K", "draw K solutions, independently and exactly uniformly"},
                {"distinct", "", "with --sample, draw no solution twice"},
                {"cover", "T",
                 "find few solutions that have all possible combinations of T values"},
                {"effort", "N", "how hard to shrink a cover; 0 does not try (default: 10)"},
                {"seed", "S", "the seed for --sample and --cover (default: 0)"},
                {"min", "", "find a solution with the fewest ones, or the least cost"},
                {"max", "", "find a solution with the most ones, or the greatest cost"},
                {"best", "K", "list the K best solutions in order; with --max, the greatest first"},
                {"costs", "FILE", "the cost of each variable, or an OPB file with an objective"},
                {"show-cost", "", "follow each solution with a tab and its cost"}},
    .ignores = "table binary",
};

bool optimises(const Invocation& invocation) {
  return invocation.has("min") || invocation.has("max") || invocation.has("best");
}

void check_options(const Invocation& invocation) {
  const auto given = [&](const char* option) { return invocation.has(option); };
  if (std::ranges::count_if(std::array{"min", "max", "sample", "cover"}, given) > 1) {
    throw UsageError("--min, --max, --sample and --cover exclude each other");
  }
  if (given("best") && (given("sample") || given("cover"))) {
    throw UsageError("--best, --sample and --cover exclude each other");
  }
  if (given("costs") && !given("show-cost") && !optimises(invocation)) {
    throw UsageError("--costs needs --min, --max, --best or --show-cost");
  }
  if (given("distinct") && !given("sample")) throw UsageError("--distinct needs --sample");
  if (given("effort") && !given("cover")) throw UsageError("--effort needs --cover");
  if (given("seed") && !given("sample") && !given("cover")) {
    throw UsageError("--seed needs --sample or --cover");
  }
  if (given("csv") && (given("dimacs") || given("names"))) {
    throw UsageError("--csv, --dimacs and --names exclude each other");
  }
}

std::uint64_t lines_wanted(const Invocation& invocation) {
  const auto best = invocation.number("best", 1);
  const std::uint64_t usual = optimises(invocation) && !best ? 1 : UINT64_MAX;
  return std::min({invocation.number("count", 1).value_or(usual), best.value_or(UINT64_MAX),
                   invocation.number("sample", 1).value_or(UINT64_MAX)});
}

class Solving {
 public:
  explicit Solving(Invocation& invocation)
      : invocation_(invocation),
        notation_(invocation.has("csv") ? Notation::csv : notation_of(invocation)),
        most_(lines_wanted(invocation)),
        seed_(invocation.number("seed").value_or(0)),
        vars_(invocation.number("vars", 0, kMaxLevel)),
        costs_file_(open_costs(invocation)),
        reader_(invocation.open_stream(invocation.input_path())),
        printer_(invocation, {reader_.header(), notation_}, most_) {
    Header header = reader_.header();
    if (vars_) header.vars = vars_;
    given_ = given_values(invocation, header);
    objective_ = read_objective(invocation, costs_file_, header);
    if (invocation.has("min") || invocation.has("max")) objective_.maximise = invocation.has("max");
    if (invocation.has("show-cost")) print_ = CostingPrinter(printer_, objective_.costs);
  }

  int run() {
    if (reader_.header().denominator && !optimises(invocation_)) {
      throw Error(
          reader_.name() +
          ": this is a number stream, which has no solutions to list; give --min, --max or --best, "
          "or compare it with bddstrm");
    }
    const Phase phase = reading(reader_);
    StopReason stopped = StopReason::none;
    try {
      if (invocation_.has("cover")) {
        return print_cover(invocation_, reader_,
                           {.vars = vars_, .given = given_, .seed = seed_, .most_solutions = most_},
                           print_);
      }
      stopped = optimises(invocation_) ? optimise() : invocation_.has("sample") ? sample() : list();
    } catch (const Stopped& stop) {
      stopped = stop.reason();
    }
    invocation_.output().flush();
    invocation_.detail(amount_read(reader_));
    if (stopped == StopReason::none) {
      if (needs_other_slices()) return kExitPartial;
      if (printer_.printed() == 0) invocation_.notice("there is no solution");
      return printer_.printed() > 0 ? kExitDone : kExitNo;
    }
    const bool none = printer_.printed() == 0 && stopped != StopReason::size_limit;
    const char* caveat = optimises(invocation_) ? "; other solutions may be as good or better"
                                                : "; other solutions may exist";
    invocation_.notice(std::string(Stopped(stopped).what()) +
                       (none ? "; there is no solution so far" : caveat));
    return kExitPartial;
  }

 private:
  /// One slice can give solutions. It cannot show that there are none, or which is best, and it
  /// cannot be sampled for the whole problem.
  bool needs_other_slices() {
    const std::optional<Slice>& slice = reader_.header().slice;
    const bool lists = !optimises(invocation_) && !invocation_.has("sample");
    if (!slice || slice->count == 1 || (lists && printer_.printed() > 0)) return false;
    invocation_.notice(
        (printer_.printed() > 0 ? "this holds only for slice " : "there is no solution in slice ") +
        std::to_string(slice->index) + " of " + std::to_string(slice->count) +
        "; bddjoin gives the whole problem");
    return true;
  }

  StopReason list() {
    list_solutions(
        reader_, print_, vars_, [this] { invocation_.output().flush(); }, given_);
    printer_.check_width(reader_.vars());
    return StopReason::none;
  }

  StopReason sample() {
    Sampler sampler(reader_, seed_, vars_, given_);
    if (invocation_.has("distinct")) {
      sampler.draw_distinct(print_);
    } else {
      sampler.draw(print_);
    }
    if (printer_.printed() > 0 && printer_.printed() < most_ &&
        sampler.stopped() == StopReason::none) {
      invocation_.notice("there are no more solutions than these " +
                         std::to_string(printer_.printed()));
    }
    return sampler.stopped();
  }

  StopReason optimise() {
    if (reader_.header().denominator) {
      return print_extreme(invocation_, reader_, objective_, vars_, given_, printer_);
    }
    Optimiser optimiser(reader_, objective_, vars_, given_);
    const Level vars =
        vars_.value_or(std::max(reader_.vars(), given_.empty() ? 0 : given_.rbegin()->first));
    if (objective_.costs && objective_.costs->upper_bound(vars) != objective_.costs->end() &&
        optimiser.stopped() == StopReason::none) {
      throw Error('x' + std::to_string(objective_.costs->rbegin()->first) +
                  " has a cost, but the stream has " + std::to_string(vars) +
                  " variables; give --vars");
    }
    if (invocation_.has("best")) {
      optimiser.rank(printer_.ranked());
      return optimiser.stopped();
    }
    if (const auto cost = optimiser.cost(); cost && invocation_.has("show-cost")) {
      printer_.set_cost(detail::exact_text(*cost));
    }
    optimiser.list(std::ref(printer_));
    return optimiser.stopped();
  }

  Invocation& invocation_;
  Notation notation_;
  std::uint64_t most_;
  std::uint64_t seed_;
  std::optional<Level> vars_;
  std::optional<Input> costs_file_;
  Reader reader_;
  SolutionPrinter printer_;
  SolutionSink print_ = std::ref(printer_);
  std::map<Level, bool> given_;
  Objective objective_;
};

int run(Invocation& invocation) {
  check_options(invocation);
  return Solving(invocation).run();
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
