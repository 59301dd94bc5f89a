#include "libproblem/test_patterns/test_generation.hpp"
#include "libproblem/test_patterns/test_set.hpp"
#include "tools/bddfault/report.hpp"
#include "tools/common/circuits.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddfault",
    .summary = "find a test pattern for every stuck-at fault of a circuit",
    .usage = {"[OPTION]... [CIRCUIT]"},
    .description =
        "Reads a circuit in BENCH, BLIF, PLA, AIGER or structural Verilog. For each class of "
        "equivalent stuck-at faults it prints a test pattern or \"redundant\", and the exact "
        "probability that a random pattern detects it. A summary of the coverage comes last.\n\n"
        "The status is 0 when every fault is detected or proved redundant, 2 after an error, and 3 "
        "if a limit stopped the work.",
    .examples = {{"bddfault circuit.bench", "list the faults with their tests"},
                 {"bddfault --no-probability --patterns tests.txt circuit.v",
                  "write a compact test set"},
                 {"bddfault --grade tests.txt circuit.v", "list the faults that a test set misses"},
                 {"bddfault --json --timeout 60 circuit.blif",
                  "stop after a minute, and print the findings as JSON"}},
    .options = {{"no-probability", "", "leave out the probabilities, which is much faster"},
                {"patterns", "FILE", "also write a compact test set to FILE"},
                {"grade", "FILE",
                 "give the coverage of the test set in FILE, and the faults that it misses"},
                {"json", "", "print JSON"},
                {"order", kOrderNames, "the variable order (default: auto, which also sifts)"},
                kSeedOption,
                {"nodes", "N", "above N nodes in memory, count level by level or by truth tables"},
                kFormatOption,
                kTopOption,
                kLibraryOption,
                {"jobs,j", "N",
                 "use up to N threads (default 2); the report does not depend on N"}},
    .ignores = "table binary limit partial",
    .has_default_cap = true};

std::vector<counting::Finding> grade_file(Invocation& call,
                                          const test_patterns::FaultNetwork& circuit) {
  Input file = call.open_input(*call.text("grade"));
  return test_patterns::grade(circuit,
                              test_patterns::read_test_set(file, circuit.network().variables));
}

// A test set is written before any time goes to counting, in case a limit ends that.
test_patterns::Tests find_tests(Invocation& call, const test_patterns::FaultNetwork& circuit,
                                FaultReport& report) {
  const network::Netlist& netlist = report.wiring.netlist();
  test_patterns::TestOptions options = {
      {count_options(call, netlist), &netlist}, false, call.jobs(2)};
  std::optional<Output> file;
  if (const auto path = call.text("patterns")) file = Output::create(*path);
  if (call.has("grade")) report.graded = grade_file(call, circuit);

  test_patterns::Tests tests = test_patterns::generate_tests(
      circuit, options, report.graded.value_or(std::vector<counting::Finding>()));
  if (file) {
    report.tests = tests.of_fault;
    write_test_set(report, test_patterns::compact_tests(circuit, tests.of_fault), *file);
    file->commit();
  }
  if (tests.interruption || call.has("no-probability") || call.has("grade")) return tests;
  options.count_tests = true;
  return test_patterns::generate_tests(circuit, options, std::move(tests.of_fault));
}

// A fault could let an x through to an output, and its pattern would then detect nothing for sure.
network::Netlist read_without_unknowns(Invocation& call) {
  auto options = read_options(call.text("format"), call.text("top"), read_libraries(call));
  options.needs_known_values = true;
  Input input = call.open_input(call.input_path());
  return read_netlist(call, input, options);
}

int run(Invocation& call) {
  if (call.has("patterns") && call.has("grade"))
    throw UsageError("--patterns cannot go with --grade");
  const network::Netlist netlist = read_without_unknowns(call);
  Output& output = call.output();
  const test_patterns::Wiring wiring(netlist);
  const std::vector<test_patterns::FaultClass> classes = test_patterns::collapse_faults(wiring);
  FaultReport report = {wiring, classes};
  const auto [tests, interruption] =
      find_tests(call, test_patterns::FaultNetwork(wiring, classes), report);
  report.tests = tests;
  (call.has("json") ? write_fault_json : write_fault_table)(report, output);
  if (!interruption) return kExitDone;
  call.notice(*interruption);
  return kExitPartial;
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
