#include <set>

#include "libformats/feature_model/read.hpp"
#include "libproblem/constraints/solve/from_cnf.hpp"
#include "tools/common/solving.hpp"

namespace bddstream::tools {
namespace {

using solve::Ordering;

const Command kCommand{
    .name = "bddcnf",
    .summary = "write the solutions of a feature model, DIMACS or OPB file as a stream",
    .usage = {"[OPTION]... [FILE]"},
    .description =
        R"(Writes the solutions of FILE, projected onto the variables of its "c p show" or
"c ind" lines if it has any. The stream's header keeps the variables' numbers and their names from
"c 7 NAME" lines, so that answers come back in the file's terms whatever the order. XOR lines such as
"x1 2 -3 0" are read, and so are pseudo-Boolean constraints in the OPB format.

FILE may also be a feature model in UVL, FeatureIDE's XML or SXFM. The variables are then its
features, and the solutions its products.

An order file lists variables by number or name, top first; those it leaves out follow by number.)",
    .examples = {{"bddcnf model.cnf | bddcount", "count the solutions"},
                 {"bddcnf model.cnf | bddsat -n 5 --dimacs", "print the first five"},
                 {"bddcnf model.cnf | bddcount --weights model.cnf", "a weighted count"},
                 {"bddcnf --backbone model.uvl", "list the core and the dead features"},
                 {"bddcnf --slice 2/8 model.cnf -o part2.bdd", "do an eighth of the work"}},
    .options = {{"order", "auto|input|reverse|force|mincut|dfs|weight|FILE",
                 "the variable order (default: auto)"},
                {"sift", "", "let a build in memory improve any order, as it does auto"},
                {"no-project", "", "keep all variables, whatever the file shows"},
                {"backbone", "", "build nothing, and print each variable that has only one value"},
                kMethodOption,
                kSliceOption},
    .ignores = "partial",
};

Level shown_variables(const dimacs::Cnf& cnf) {
  return cnf.shown ? std::set(cnf.shown->begin(), cnf.shown->end()).size() : cnf.variables;
}

dimacs::Cnf read_file(Invocation& invocation) {
  Input input = invocation.open_input(invocation.input_path());
  dimacs::Cnf cnf = feature_model::read_constraints(input, !invocation.has("no-project"));
  for (const std::string& notice : cnf.notices) invocation.notice(notice);
  return cnf;
}

int print_backbone(Invocation& invocation) {
  for (const std::string option : {"order", "sift", "method", "slice"}) {
    if (invocation.has(option))
      throw UsageError("--backbone builds no diagram, so --" + option + " does not go with it");
  }
  const dimacs::Cnf cnf = read_file(invocation);
  const solve::Backbone backbone = solve::backbone_of(cnf);
  for (const auto& [number, value] : backbone.values) {
    const auto name = cnf.names.find(number);
    const std::string label = name == cnf.names.end() ? std::to_string(number) : name->second;
    const bool is_plain = label.find_first_of("\t\r\n") == std::string::npos;
    invocation.output().write((is_plain ? label : quote(label)) + (value ? "\t1\n" : "\t0\n"));
  }
  if (!backbone.has_solution) {
    invocation.notice("there is no solution");
    return kExitNo;
  }
  if (backbone.stopped == StopReason::none) return kExitDone;
  invocation.notice(std::string(Stopped(backbone.stopped).what()) +
                    "; other variables may have one value too");
  return kExitPartial;
}

solve::Task read_task(Invocation& invocation) {
  const std::string order = invocation.text("order").value_or("auto");
  const auto ordering = solve::ordering_named(order);
  solve::PlanOptions options = plan_options(invocation);
  options.ordering = ordering.value_or(Ordering::input);
  options.sift = ordering == Ordering::automatic || invocation.has("sift");
  std::optional<Input> order_file;
  if (!ordering) order_file = invocation.open_input(order);
  const dimacs::Cnf cnf = read_file(invocation);
  invocation.expect_variables(shown_variables(cnf));
  if (!order_file) return plan_cnf(cnf, options);
  return plan_cnf(cnf, options, read_order(*std::move(order_file), cnf));
}

int run(Invocation& invocation) {
  if (invocation.has("backbone")) return print_backbone(invocation);
  invocation.promise_stream();
  const auto slice = slice_of(invocation);
  return solve(invocation, read_task(invocation), slice);
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
