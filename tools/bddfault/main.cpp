#include "bddstream/memory.hpp"
#include "libproblem/check/test_generation.hpp"
#include "libproblem/common/memory_cap.hpp"
#include "tools/bddfault/report.hpp"
#include "tools/common/circuits.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    "bddfault",
    "find a test pattern for every stuck-at fault of a circuit",
    {"[OPTION]... [CIRCUIT]"},
    "Reads a circuit in BENCH, BLIF, PLA, AIGER or gate-level Verilog. For each class of "
    "equivalent stuck-at faults it prints a test pattern or \"redundant\", and the exact "
    "probability that a random pattern detects it. A summary of the coverage comes last.\n\n"
    "The status is 0 when every fault is done, 2 after an error, and 3 if a limit left some open.",
    {{"bddfault circuit.bench", "list the faults with their tests"},
     {"bddfault --no-probability circuit.v", "give patterns only, which is faster"},
     {"bddfault --json --timeout 60 circuit.blif", "print as JSON what a minute finds"}},
    {{"no-probability", "", "do not count the tests of faults that simulation detects"},
     {"json", "", "print JSON"},
     {"order", "auto|input|reverse|dfs|weight|force|mincut|random|FILE",
      "the variable order; auto, the default, also sifts"},
     {"seed", "S", "the seed of --order random"},
     {"nodes", "N", "go on in slices of the input space above N nodes"},
     {"format", "bench|blif|pla|aiger|verilog", "the format, if the file does not show it"},
     {"top", "NAME", "the model or module to read"},
     kLibraryOption}};

int run(Invocation& call) {
  if (!call.memory_cap()) budget::set_limit(common::default_memory_cap());
  const network::Netlist netlist = read_netlist(call);
  Output& output = call.output();
  const check::Wiring wiring(netlist);
  const std::vector<check::FaultClass> classes = check::collapse_faults(wiring);
  std::vector<check::Fault> faults;
  faults.reserve(classes.size());
  for (const check::FaultClass& equivalent : classes) faults.push_back(equivalent.front());

  check::TestOptions options;
  options.models = count_options(call, netlist);
  options.count_tests = !call.has("no-probability");
  options.on_progress = [&](std::size_t finished) {
    call.progress([&] {
      return std::to_string(finished) + " of " + std::to_string(faults.size()) + " fault classes";
    });
  };

  const auto [tests, interruption] = check::generate_tests(wiring, faults, options);
  (call.has("json") ? write_fault_json : write_fault_table)({wiring, classes, tests}, output);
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
