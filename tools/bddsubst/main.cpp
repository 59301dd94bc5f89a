#include <algorithm>
#include <array>
#include <utility>

#include "bddstream/align.hpp"
#include "bddstream/detail/spool.hpp"
#include "bddstream/variables.hpp"
#include "bddstream/writer.hpp"
#include "cost_bounds.hpp"
#include "request.hpp"
#include "tools/common/command.hpp"
#include "tools/common/costs.hpp"
#include "tools/common/numbers.hpp"
#include "tools/common/sweeping.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddsubst",
    .summary = "fix, quantify, replace, rename or reorder the variables of a stream",
    .usage = {"[OPTION]... [FILE]"},
    .description =
        R"(A variable is a name from the header, xN for level N, or its number in a DIMACS
source. Lists are separated by commas and may hold ranges such as x1..x9.

The options may be repeated and combined, and apply in the order in which they are listed here.
Without --drop the result keeps all the variables, so each one that is fixed or quantified doubles
its count. Nodes that do not fit --memory go to an unnamed file in --tmpdir.

--at-most and --at-least keep the solutions within a cost, which without --costs is the number of
ones. Of a number stream they keep the assignments with such a value.

--sum, --max and --min make a number stream. A number stream also takes --set, --rename, --drop
and --order.)",
    .examples = {{"bddsubst --set x3=0,x7=1 f.bdd", "a cofactor"},
                 {"bddsubst --exists x1..x4 --drop --memory 32M f.bdd",
                  "a projection, within 32 MiB"},
                 {"bddsubst --min route1..route9 --drop cost.bdd",
                  "the least cost for each value of the other variables"},
                 {"bddsubst --costs prices.txt --at-most 500 f.bdd",
                  "the solutions within a budget"},
                 {"bddsubst --compose x3=g.bdd f.bdd", "f with g in the place of x3"},
                 {"bddsubst --and step.bdd --exists s1..s8 --rename t1..t8=s1..s8 now.bdd",
                  "the states one step on"},
                 {"bddsubst --order a.bdd b.bdd", "b in the variable order of a"},
                 {"bddsubst --sift --memory 16M f.bdd", "f in a better order, within 16 MiB"}},
    .options = {{"at-most", "COST", "keep the solutions that cost this much or less"},
                {"at-least", "COST", "keep the solutions that cost this much or more"},
                {"costs", "FILE", "the cost of each variable, or an OPB file with an objective"},
                {"compose", "VAR=FILE", "put a stream's function in the place of a variable"},
                {"and", "FILE", "conjoin with a stream, in the same pass as --exists"},
                {"set", "VAR=0,...", "give variables the values 0 or 1"},
                {"exists", "VAR,...", "true where some value of these variables makes it true"},
                {"forall", "VAR,...", "true where every value of these variables makes it true"},
                {"sum", "VAR,...", "add up the values over all values of these variables"},
                {"max", "VAR,...", "take the greatest value over these variables"},
                {"min", "VAR,...", "take the least value over these variables"},
                {"rename", "VAR=VAR,...", "put other variables, or new names, in their places"},
                {"drop", "", "leave out the variables that are fixed, quantified or replaced"},
                {"minimal", "",
                 "keep the minimal solutions: no other sets only a subset of the same variables"},
                {"order", "FILE", "reorder as a list says, top first, or to match another stream"},
                {"sift", "", "look for a variable order with fewer nodes"},
                kSweepOption},
    .writes_stream = true,
};

constexpr std::array kBooleanSteps{"compose", "and", "exists", "forall", "minimal", "sift"};

bool aggregates(const Invocation& invocation) {
  return invocation.has("sum") || invocation.has("max") || invocation.has("min");
}

int run_on_numbers(Invocation& invocation, Request& request, Reader operand) {
  for (const char* step : kBooleanSteps) {
    if (!invocation.has(step)) continue;
    if (!has_numbers(operand)) {
      throw UsageError(std::string("--") + step + " does not go with --sum, --max or --min");
    }
    throw Error(operand.name() + ": this is a number stream, and --" + step +
                " needs a Boolean one; there are --set, --sum, --max and --min");
  }
  invocation.expect_numbers();
  const detail::SubstitutionSteps steps = steps_for(request, operand.header());
  const detail::Aggregation aggregation = aggregation_for(request, operand.header());
  return write_numbers(invocation, detail::substitute(std::move(operand), steps, aggregation,
                                                      function_options(invocation)));
}

/// The result as a stream again, for the steps that follow.
Reader as_operand(const WithinBounds& within, const std::string& name, WriterOptions options) {
  options.binary = true;
  options.size_limit = UINT64_MAX;
  const auto write = [&](Output& output) {
    write_stream(output, within.header, options,
                 [&](Writer& writer) { return within.drive(writer); });
  };
  return Reader(detail::Spool(name, write).open());
}

int run(Invocation& invocation) {
  constexpr std::array kSteps{"compose", "and", "set",    "exists",  "forall", "sum",
                              "max",     "min", "rename", "minimal", "order",  "sift"};
  const auto is_given = [&](const char* step) { return invocation.has(step); };
  const bool has_steps = std::ranges::any_of(kSteps, is_given);
  const bool has_bounds = invocation.has("at-most") || invocation.has("at-least");
  if (invocation.has("costs") && !has_bounds)
    throw UsageError("--costs needs --at-most or --at-least");
  if (!has_steps && !has_bounds) {
    throw UsageError(
        "nothing to do: give --set, --exists, --forall, --sum, --max, --min, --compose, --and, "
        "--rename, --at-most, --at-least, --minimal, --order or --sift");
  }
  if (aggregates(invocation)) invocation.expect_numbers();
  invocation.doubt_kind(!has_bounds && std::ranges::none_of(kBooleanSteps, is_given));
  const FunctionOptions options = function_options(invocation);
  Request request{.composed = {},
                  .set = invocation.texts("set"),
                  .exists = invocation.texts("exists"),
                  .forall = invocation.texts("forall"),
                  .sum = invocation.texts("sum"),
                  .max = invocation.texts("max"),
                  .min = invocation.texts("min"),
                  .rename = invocation.texts("rename"),
                  .drop = invocation.has("drop"),
                  .minimal = invocation.has("minimal"),
                  .order = {}};
  std::vector<std::string> paths{invocation.input_path()};
  for (const std::string& text : invocation.texts("compose")) {
    std::string_view rest = text;
    request.composed.push_back(take_name(rest, "="));
    if (!rest.starts_with('=') || rest.size() == 1) {
      throw UsageError("--compose: " + quote(text) + " is not of the form VARIABLE=FILE");
    }
    paths.emplace_back(rest.substr(1));
  }
  for (std::string& path : invocation.texts("and")) paths.push_back(std::move(path));
  if (const auto path = invocation.text("order")) request.order = invocation.open_input(*path);

  std::optional<Input> costs = open_costs(invocation);
  std::vector<Reader> operands = invocation.open_streams(paths);
  if (has_bounds) {
    const std::string name = operands.front().name();
    const WithinBounds within(invocation, std::move(operands.front()), costs);
    if (!has_steps) {
      return invocation.write_stream(within.header,
                                     [&](Writer& writer) { return within.drive(writer); });
    }
    operands.front() = as_operand(within, name, invocation.writer_options());
  }
  if (aggregates(invocation) || has_numbers(operands.front())) {
    return run_on_numbers(invocation, request, std::move(operands.front()));
  }
  for (const Reader& operand : operands) operand.require_boolean();
  align(operands, options);
  detail::SubstitutionSteps steps = steps_for(request, detail::merged_header(operands));
  steps.sift = invocation.has("sift");
  detail::Substitution substitution(std::move(operands), std::move(steps),
                                    invocation.writer_options().table, options);
  return invocation.write_stream(substitution.header(),
                                 [&](Writer& writer) { return substitution.run(writer); });
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
