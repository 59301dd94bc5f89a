#include <array>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/parallel.hpp"
#include "libproblem/equivalence/pairing.hpp"
#include "tools/bddcec/error.hpp"
#include "tools/bddcec/report.hpp"
#include "tools/bddcec/sequential.hpp"
#include "tools/common/circuits.hpp"
#include "tools/common/command.hpp"
#include "tools/common/starts.hpp"

namespace bddstream::tools {
namespace {

using Scope = equivalence::EquivalenceOptions::Scope;

const Command kCommand{
    .name = "bddcec",
    .summary = "check two circuits for equivalence, or measure their difference",
    .usage = {"[OPTION]... A B", "--error [OPTION]... EXACT OTHER"},
    .description =
        "Compares two circuits in BENCH, BLIF, PLA, AIGER or structural Verilog, output by output. "
        "For an output that differs it gives a counterexample, and the exact number of inputs on "
        "which it differs, or bounds if counting would take long. Where either circuit leaves an "
        "output unspecified, the two count as equal. Latches are paired, and their next values, "
        "clocks, sets, resets and start values are compared.\n\n"
        "The status is 0 if the circuits are equivalent, 1 if they differ, 2 after an error, and 3 "
        "if a limit left the question open.\n\n"
        "With --error it reads the outputs as numbers, and gives the exact error of an approximate "
        "circuit. -o then writes that error as a number stream. The status is 0 once the error is "
        "known.",
    .examples =
        {{"bddcec spec.bench impl.v", "compare ports of the same name"},
         {"bddcec --quick before.aig after.aig", "give the verdict alone"},
         {"bddcec --sequential rtl.blif retimed.blif",
          "compare from reset, even if the latches differ"},
         {"bddcec --error exact.v approximate.v", "the error rate, and the mean and worst error"},
         {"bddcec --by-position --first a.aig b.blif", "pair ports in order; stop at a difference"},
         {"bddcec --memory 64M --timeout 60 --json a.v b.v", "work within limits, and print JSON"}},
    .options =
        {{"by-position", "", "pair ports by their order in the files, not by name"},
         {"first", "", "stop at the first output that differs"},
         {"quick", "", "give the verdict alone: stop at any difference, and count nothing"},
         {"exact", "", "decide and count every output, however long that takes"},
         {"total", "", "also count the inputs on which any output differs"},
         {"sequential", "",
          "compare on all input sequences from reset, however states are encoded"},
         kStartOption,
         kResetOption,
         {"error", "", "measure the error of OTHER's outputs, read as numbers"},
         {"signed", "", "with --error, read the numbers in two's complement"},
         {"word", "NAME,...",
          "with --error, read these outputs or vectors as one number, highest part first"},
         {"json", "", "print JSON"},
         {"order", kOrderNames,
          "the variable order, in A's input names (default: auto, which also sifts)"},
         kSeedOption,
         {"nodes", "N", "above N nodes in memory, count level by level or by truth tables"},
         {"format", kFormatNames,
          "the format of both files; give it twice to set A's and then B's"},
         {"top", "NAME",
          "the model or module to read from both files; give it twice to set A's and then B's"},
         kLibraryOption,
         {"jobs,j", "N", "use up to N threads (default 2); the report does not depend on N"}},
    .ignores = "partial",
    .has_default_cap = true};

/// An option that is given once for both circuits, or once for each.
std::optional<std::string> option_for(const Invocation& call, const std::string& option, int side) {
  const std::vector<std::string> values = call.texts(option);
  if (values.size() > 2) throw UsageError("--" + option + " is given more than twice");
  if (values.empty()) return std::nullopt;
  return side == 0 ? values.front() : values.back();
}

std::array<equivalence::Side, 2> read_sides(Invocation& call, unsigned jobs) {
  const std::vector<std::string>& paths = call.operands(2, 2);
  std::array inputs{call.open_input(paths[0]), call.open_input(paths[1])};
  const auto library = read_libraries(call);
  const auto options_for = [&](int side) {
    auto options =
        read_options(option_for(call, "format", side), option_for(call, "top", side), library);
    options.is_sequential = call.has("sequential");
    options.is_compared = true;
    return options;
  };
  const std::array options{options_for(0), options_for(1)};
  std::array<circuit::Circuit, 2> circuits;
  const bool never_wait = inputs[0].is_regular_file() && inputs[1].is_regular_file();
  detail::for_each_in_parallel(2, never_wait ? jobs : 1, [&](std::size_t side) {
    run_on_deep_stack([&] { circuits[side] = circuit::read_circuit(inputs[side], options[side]); });
  });
  std::array<equivalence::Side, 2> sides;
  for (const int side : {0, 1}) {
    for (const std::string& notice : circuits[side].notices) call.notice(notice);
    sides[side] = {std::move(circuits[side].netlist), inputs[side].name(),
                   circuits[side].format == circuit::Format::verilog};
  }
  return sides;
}

Scope scope_of(const Invocation& call) {
  const auto refuse = [&](const std::string& option, const std::string& other) {
    if (call.has(option) && call.has(other))
      throw UsageError("--" + option + " cannot go with --" + other);
  };
  refuse("total", "first");
  for (const char* option : {"total", "first", "exact"}) refuse(option, "quick");
  for (const char* option : {"total", "exact", "order", "nodes"}) refuse(option, "sequential");
  for (const std::string option : {"start", "reset"}) {
    if (call.has(option) && !call.has("sequential")) {
      throw UsageError("--" + option + " needs --sequential");
    }
  }
  for (const char* option : {"total", "first", "quick", "sequential", "nodes"})
    refuse(option, "error");
  if ((call.has("signed") || call.has("word")) && !call.has("error")) {
    throw UsageError("--signed and --word need --error");
  }
  if (call.has("quick")) return Scope::quick;
  return call.has("first") ? Scope::first : Scope::all;
}

/// Prints each result as soon as it is final. JSON has to wait for the last.
void print_as_it_comes(Invocation& call, const ComparisonReport& report,
                       equivalence::EquivalenceOptions& options) {
  if (call.has("json")) {
    options.on_early_difference = [&](const equivalence::Difference& difference) {
      const std::string text = report.early_text(difference);
      call.notice(text.substr(0, text.find('\n')));
    };
    return;
  }
  const auto print = [&call](const std::string& text) {
    call.output().write(text);
    call.output().flush();
  };
  options.on_early_difference = [&report, print](const equivalence::Difference& difference) {
    print(report.early_text(difference));
  };
  options.on_output = [&report, print,
                       scope = options.scope](const equivalence::Difference& difference) {
    if (scope != Scope::quick || !difference.is_empty()) print(report.output_text(difference));
  };
}

int conclude(Invocation& call, const ComparisonReport& report,
             const equivalence::Comparison& comparison) {
  if (call.has("json")) {
    report.write_as_json(comparison, call.output());
  } else {
    call.output().write(report.verdict_text(comparison));
  }
  if (comparison.interruption) {
    call.notice(*comparison.interruption);
  } else if (!call.has("quick") && !comparison.is_counted()) {
    call.notice("deciding and counting every output would take long; --exact goes on to the end");
  }
  if (report.is_different(comparison)) return kExitNo;
  return comparison.undecided() > 0 ? kExitPartial : kExitDone;
}

int run(Invocation& call) {
  equivalence::EquivalenceOptions options;
  options.scope = scope_of(call);
  options.count_total = call.has("total");
  options.exact = call.has("exact");
  options.jobs = call.jobs(2);
  const auto matching =
      call.has("by-position") ? equivalence::Matching::by_position : equivalence::Matching::by_name;
  if (call.has("error") && call.has("output")) {
    call.promise_stream();
    call.expect_numbers();
  }
  std::array<equivalence::Side, 2> sides = read_sides(call, options.jobs);
  if (call.has("error")) return measure_error(call, sides, matching);
  if (call.has("sequential")) return compare_sequentially(call, sides, matching);

  options.counting = {count_options(call, sides[0].netlist), &sides[0].netlist};
  call.output();  // A file that cannot be written is an error before the work, and not after it.
  const equivalence::Miter miter = equivalence::make_miter(sides[0], sides[1], matching, options);
  const ComparisonReport report{
      miter, {sides[0].file, sides[1].file}, options.scope != Scope::quick};
  sides[1] = {};
  if (miter.has_latches)
    call.notice("the check is combinational: states are inputs, and next states outputs");
  print_as_it_comes(call, report, options);
  return conclude(call, report, equivalence::compare(miter, options));
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
