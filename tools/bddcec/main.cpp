#include <array>

#include "bddstream/memory.hpp"
#include "libproblem/check/equivalence.hpp"
#include "libproblem/common/memory_cap.hpp"
#include "tools/bddcec/report.hpp"
#include "tools/common/circuits.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    "bddcec",
    "check two circuits for equivalence",
    {"[OPTION]... A B"},
    "Compares two circuits in BENCH, BLIF, PLA, AIGER or gate-level Verilog, output by output. For "
    "an output that differs it gives a counterexample, and the exact number of inputs on which it "
    "differs. Where either circuit does not care about an output, the two agree.\n\n"
    "The status is 0 if the circuits are equivalent, 1 if they differ, 2 after an error, and 3 if "
    "a limit left the question open.",
    {{"bddcec spec.bench impl.v", "compare ports of the same name"},
     {"bddcec --by-position --first a.aig b.blif", "pair ports in order; stop at a difference"},
     {"bddcec --memory 64M --timeout 60 --json a.v b.v", "work within limits, and print JSON"}},
    {{"by-position", "", "pair ports by their order in the files, not by name"},
     {"first", "", "stop at the first output that differs"},
     {"total", "", "also count the inputs on which any output differs"},
     {"json", "", "print JSON"},
     {"order", "auto|input|reverse|dfs|weight|force|mincut|random|FILE",
      "the variable order, with A's input names; auto, the default, also sifts"},
     {"seed", "S", "the seed of --order random"},
     {"nodes", "N", "go on in slices of the input space above N nodes"},
     {"format", "bench|blif|pla|aiger|verilog", "the format of both files; twice for A and B"},
     {"top", "NAME", "the model or module to read from both files; twice for A and B"},
     kLibraryOption}};

/// An option that is given once for both circuits, or once for each.
std::optional<std::string> option_for(const Invocation& call, const std::string& option, int side) {
  const std::vector<std::string> values = call.texts(option);
  if (values.size() > 2) throw UsageError("--" + option + " is given more than twice");
  if (values.empty()) return std::nullopt;
  return side == 0 ? values.front() : values.back();
}

network::Netlist read_side(Invocation& call, Input& input, int side,
                           const std::shared_ptr<const circuit::CellLibrary>& library) {
  const auto format = option_for(call, "format", side);
  return read_netlist(call, input, read_options(format, option_for(call, "top", side), library));
}

check::Miter read_miter(Invocation& call, std::array<Input, 2>& inputs) {
  const auto library = read_libraries(call);
  const network::Netlist first = read_side(call, inputs[0], 0, library);
  const network::Netlist second = read_side(call, inputs[1], 1, library);
  return check::make_miter(
      {first, inputs[0].name()}, {second, inputs[1].name()},
      call.has("by-position") ? check::Matching::by_position : check::Matching::by_name);
}

int run(Invocation& call) {
  if (!call.memory_cap()) budget::set_limit(common::default_memory_cap());
  const std::vector<std::string>& paths = call.operands(2, 2);
  if (call.has("first") && call.has("total")) throw UsageError("--total cannot go with --first");
  std::array inputs{call.open_input(paths[0]), call.open_input(paths[1])};
  const check::Miter miter = read_miter(call, inputs);
  const ComparisonReport report(miter, {inputs[0].name(), inputs[1].name()});
  Output& output = call.output();

  check::EquivalenceOptions options;
  options.models = count_options(call, miter.netlist);
  options.stop_at_first_difference = call.has("first");
  options.count_total = call.has("total");
  options.on_output = [&](std::size_t index, const check::Finding& difference) {
    if (!call.has("json")) {
      output.write(report.output_text(index, difference));
      output.flush();
      if (output.is_terminal()) return;
    }
    call.progress([&] {
      return std::to_string(index + 1) + " of " + std::to_string(miter.pairs.size()) + " outputs";
    });
  };

  const check::Comparison comparison = check::compare(miter, options);
  output.write(call.has("json") ? report.json(comparison) : report.verdict_text(comparison));
  if (comparison.interruption) call.notice(*comparison.interruption);
  if (comparison.different() > 0) return kExitNo;
  return comparison.undecided() > 0 ? kExitPartial : kExitDone;
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
