#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "tools/bddreach/report.hpp"
#include "tools/common/command.hpp"
#include "tools/common/report.hpp"
#include "tools/common/runs.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddreach",
    .summary = "find the states that a circuit can reach, or prove that none is bad",
    .usage = {"[OPTION]... [CIRCUIT]", "--check [OPTION]... [CIRCUIT]"},
    .description =
        "Runs a circuit with latches from reset, on all input sequences at once. It prints the "
        "exact number of states that it reaches, and the depth, which is the number of steps to "
        "the farthest state. A latch with no start value starts at 0 in BENCH and AIGER, and at "
        "either value in BLIF and Verilog. --start and --reset change that. An x may be either "
        "value.\n\n"
        "--check asks whether any reachable state is bad. It takes AIGER's bad states, or the "
        "assertions of a Verilog or BLIF file. If there are none, a state is bad if an output can "
        "be true in it. The first line is 'safe' (status 0), 'unsafe N' (status 1) or "
        "'undecided' (status 3). N is the fewest steps, and the inputs of each step follow.",
    .examples = {{"bddreach s298.bench", "count the states"},
                 {"bddreach -o states.bdd s298.bench",
                  "also write the set, for bddcount, bddsat and bddcmp"},
                 {"bddreach --check --witness bug.aiw design.aig",
                  "prove it safe, or find the shortest trace"},
                 {"bddreach --check --reset rst_n=0:2 netlist.v",
                  "check from the states that two cycles of reset leave"},
                 {"bddreach --memory 1G --checkpoint work big.blif",
                  "go on from where the last run ended"}},
    .options = {{"check", "", "decide whether a bad state can be reached"},
                {"witness", "FILE", "with --check, write the result in AIGER's witness format"},
                {"output,o", "FILE",
                 "write the states as a stream over the latches; with --check, write the report"},
                kStartOption,
                kResetOption,
                {"checkpoint", "DIR", "save progress in DIR, and resume from what is saved there"},
                {"json", "", "print JSON"},
                {"method", "auto|sweep|forward|backward|bounded|pdr",
                 "sweep works level by level from the start; each of the last four makes --check "
                 "use only that method"},
                {"order", kOrderNames,
                 "the order of the inputs and latches (default: auto, which also sifts)"},
                kSeedOption,
                kFormatOption,
                kTopOption,
                kLibraryOption},
    .ignores = "partial",
    .has_default_cap = true};

/// By reach::Method.
constexpr std::array<std::string_view, 5> kMethods{"bounded", "induction", "pdr", "forward",
                                                   "backward"};

/// From --method and --jobs.
reach::SafetyOptions method_options(const Invocation& call) {
  reach::SafetyOptions options;
  options.sets.functions.threads = call.jobs(0);
  const std::string method = call.text("method").value_or("auto");
  if (method == "auto") return options;
  if (method == "sweep") {
    options.sets.functions.always_sweep = true;
    options.methods = {reach::Method::forward, reach::Method::backward};
    return options;
  }
  const auto* const named = std::ranges::find(kMethods, method);
  if (named == kMethods.end() || method == "induction") {
    throw UsageError("--method: " + quote(method) +
                     " is not auto, sweep, forward, backward, bounded or pdr");
  }
  if (!call.has("check") && method != "forward")
    throw UsageError("--method " + method + " needs --check");
  options.methods = {static_cast<reach::Method>(named - kMethods.begin())};
  return options;
}

void refuse_liveness(const network::Netlist& netlist, const std::string& file) {
  const auto outputs = netlist.outputs();
  const auto live = std::ranges::find(outputs, network::Role::liveness, &network::Port::role);
  if (live != outputs.end()) {
    throw Error(file + ": " + quote(live->name) +
                " is a liveness property (justice); --check decides only safety");
  }
}

int check(Invocation& call, const reach::NamedMachine& named, const reach::SafetyOptions& options) {
  std::optional<Output> witness;
  if (const auto path = call.text("witness")) witness = Output::create(*path);
  if (named.checks_outputs) {
    call.notice(named.files + ": no assertions or bad states, so a true output counts as bad");
  }
  const reach::Safety safety = reach::check_safety(named.machine, options);
  refuse_vacuous(safety, named.files);
  (call.has("json") ? write_safety_json : write_safety)(call.output(), named, safety);
  call.output().flush();
  if (witness) {
    write_witness(*witness, named, safety);
    witness->commit();
  }
  if (safety.verdict != reach::Verdict::undecided) {
    call.detail("decided by " + std::string(kMethods[static_cast<int>(safety.method)]) + ", on " +
                std::to_string(safety.latches) + " of " +
                std::to_string(named.machine.latches().size()) + " latches");
  }
  return conclude_check(call, named, safety);
}

// Of a search that was stopped, no state is known to be out of reach: its stream settles nothing.
int write_states(Invocation& call, const reach::NamedMachine& named,
                 reach::ReachableStates& reached) {
  if (reached.stopped() != StopReason::none) throw Stopped(reached.stopped());
  const reach::StateStream stream = reached.stream(named.variable_names);
  const bool is_in_file_order = std::ranges::all_of(
      stream.header.numbers, [](const auto& entry) { return entry.first == entry.second; });
  if (!is_in_file_order && call.text("order").value_or("auto") == "auto") {
    call.notice("the set is too large in the file's order of latches, and is written in another");
  }
  return call.write_stream(stream.header, [&](Writer& writer) { return stream.drive(writer); });
}

int count(Invocation& call, const reach::NamedMachine& named, const reach::SafetyOptions& options) {
  reach::ReachableStates reached(named.machine, options.sets, options.checkpoint);
  print_report(call, states_report(named, reached, call.has("json")));
  call.detail("the set has " + std::to_string(reached.extent().nodes) + " nodes");
  if (reached.stopped() == StopReason::none && reached.extent().states == 0) {
    call.notice(named.files + ": the constraints leave no start state");
  }
  if (call.has("output")) return write_states(call, named, reached);
  if (reached.stopped() == StopReason::none) return kExitDone;
  call.notice(Stopped(reached.stopped()).what());
  return kExitPartial;
}

/// Also sets the order of `sets`, which is the last use of the netlist.
reach::NamedMachine read_machine(Invocation& call, reach::SetOptions& sets) {
  Input input = call.open_input(call.input_path());
  auto options = read_options(call.text("format"), call.text("top"), read_libraries(call));
  options.is_sequential = true;
  const network::Netlist netlist = read_netlist(call, input, options);
  call.expect_variables(netlist.latches().size());
  if (call.has("check")) refuse_liveness(netlist, input.name());
  reach::NamedMachine named = reach::make_machine({netlist, input.name()}, start_options(call));
  if (call.has("check") && named.property_names.empty()) {
    throw Error(input.name() + ": there is nothing to check: it has no bad states and no outputs");
  }
  sets.order = given_order(call, netlist);
  return named;
}

int run(Invocation& call) {
  if (call.has("witness") && !call.has("check")) throw UsageError("--witness needs --check");
  reach::SafetyOptions options = method_options(call);
  if (call.has("output") && !call.has("check")) call.promise_stream();
  const reach::NamedMachine named = read_machine(call, options.sets);
  call.output();  // A file that cannot be written is an error before the work, and not after it.
  std::optional<reach::Checkpoint> checkpoint;
  if (const auto folder = call.text("checkpoint")) {
    options.checkpoint = &checkpoint.emplace(*folder, named, call.writer_options());
  }
  return (call.has("check") ? check : count)(call, named, options);
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
