#include <malloc.h>

#include <algorithm>
#include <filesystem>

#include "libproblem/make_build/build.hpp"
#include "libproblem/make_build/layout.hpp"
#include "libproblem/make_build/makefile.hpp"
#include "libproblem/make_build/run_make.hpp"
#include "libproblem/make_build/slices.hpp"
#include "tools/bddbuild/command_host.hpp"
#include "tools/bddbuild/job.hpp"
#include "tools/bddbuild/report.hpp"
#include "tools/common/circuits.hpp"
#include "tools/common/report.hpp"
#include "tools/common/sweeping.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand = {
    .name = "bddbuild",
    .summary = "build a stream for each output of a circuit",
    .usage = {"[OPTION]... CIRCUIT -o DIR"},
    .description =
        "Reads a circuit in BENCH, BLIF, PLA, AIGER or structural Verilog. Builds its functions in "
        "memory while they are small, and then level by level, on disk if necessary. Where truth "
        "tables are quicker, it runs make on DIR/Makefile, with a job for each output. --memory "
        "covers all these processes together. Without it, a build takes up to half of the memory "
        "that the system allows.\n\n"
        "DIR/outputs.tsv lists each output's position, name and file. After an interruption, run "
        "the same command again, or make in DIR: only what is missing is built.",
    .examples = {{"bddbuild examples/circuits/poker.v -o poker --summary",
                  "count the hands of each kind"},
                 {"bddbuild c6288.bench -o c6288 --memory 256M", "build a 16x16 multiplier"},
                 {"bddbuild alu.blif -o add --set op0=0,op1=1 --outputs carry",
                  "one output, with two inputs fixed"},
                 {"bddbuild big.aig -o big --slices 256 -j 64 --run-with srun",
                  "run the slices under Slurm"}},
    .options =
        {{"output,o", "DIR", "the build folder"},
         {"jobs,j", "N", "run up to N jobs at once, as memory allows (default: all processors)"},
         {"limit", "SIZE", "stop the build when one stream reaches SIZE"},
         {"order", kOrderNames, "the variable order (default: auto, which also sifts)"},
         {"sift", "", "improve the chosen order by sifting"},
         {"sift-return", "restore|swap", "how sifting takes a variable back to its best level"},
         kSeedOption,
         {"outputs", "NAME,...", "build only these outputs"},
         {"nets", "NAME,...",
          "build these nets; outputs are then built only if --outputs names them"},
         {"all-nets", "", "also build every net, inputs included"},
         {"set", "NAME=VALUE,...", "fix inputs to 0 or 1"},
         kSweepOption,
         {"nodes", "N",
          "above N live nodes, go on gate by gate with streams; 0 does so from the start"},
         {"slices", "N", "split the input space into N independent jobs"},
         {"run-with", "PREFIX", "run each job through this prefix, such as srun"},
         {"no-make", "", "stop after writing the Makefile"},
         {"edges", "none|negate|invert|shift",
          "the kind of attributed edges in memory (default: negate)"},
         {"table-leaves", "", "keep the lowest four levels as truth tables in memory"},
         {"summary", "", "print each stream's size and how many inputs make it true"},
         {"report", "", "print figures of the build as 'key value' lines"},
         kFormatOption,
         kTopOption,
         kLibraryOption,
         {"job", "stream|net|slice|sweep", "do one step of the Makefile in the current folder"}},
    .ignores = "partial",
    .has_default_cap = true};

/// The place of an option's value among `words`.
std::optional<std::size_t> choice(const Invocation& invocation, const std::string& option,
                                  std::initializer_list<std::string_view> words) {
  const auto word = invocation.text(option);
  if (!word) return {};
  if (const auto* found = std::ranges::find(words, *word); found != words.end()) {
    return found - words.begin();
  }
  std::string known;
  for (const std::string_view each : words) known.append(known.empty() ? "" : ", ").append(each);
  throw UsageError("--" + option + ": " + quote(*word) + " is not one of " + known);
}

make_build::BuildOptions build_options(const Invocation& invocation) {
  make_build::BuildOptions options;
  options.sift = invocation.has("sift") || invocation.text("order").value_or("auto") == "auto";
  if (const auto edges = choice(invocation, "edges", {"none", "negate", "invert", "shift"})) {
    options.manager.edges = static_cast<sbdd::Edges>(*edges);
  }
  if (const auto way = choice(invocation, "sift-return", {"swap", "restore"})) {
    options.manager.sift.way_back = static_cast<sbdd::SiftReturn>(*way);
  }
  options.manager.truth_table_leaves = invocation.has("table-leaves");
  options.node_limit = invocation.number("nodes");
  options.slices = invocation.number("slices", 1, make_build::kMostSlices);
  options.prefer_memory = invocation.has("edges") || invocation.has("table-leaves");
  options.functions = function_options(invocation);
  if (options.functions.always_sweep && (options.node_limit || options.slices)) {
    throw UsageError("--nodes and --slices name other methods than --method sweep");
  }
  options.only_plan = invocation.has("no-make") || invocation.has("run-with");
  options.binary = invocation.has("binary");
  options.size_limit = invocation.writer_options().size_limit;
  return options;
}

make_build::BuildInput read_input(Invocation& invocation) {
  network::Netlist netlist = read_netlist(invocation);
  const make_build::Selection selection = {invocation.texts("outputs"), invocation.texts("nets"),
                                           invocation.has("all-nets"), invocation.texts("set")};
  return make_build::make_build_input(std::move(netlist), selection,
                                      invocation.text("order").value_or("auto"),
                                      invocation.number("seed").value_or(1));
}

make_build::Settings settings_for(const Invocation& invocation) {
  std::error_code unknown;
  make_build::Settings settings;
  settings.command_folder = std::filesystem::read_symlink("/proc/self/exe", unknown).parent_path();
  settings.run_with = invocation.text("run-with").value_or("");
  settings.job_memory = invocation.memory_cap();  // Until it is known how many jobs share it.
  settings.size_limit = invocation.size("limit");
  settings.disk_limit = invocation.size("disk");
  if (const auto path = invocation.text("tmpdir")) {
    settings.tmpdir = std::filesystem::absolute(*path);
  }
  return settings;
}

/// Starts the build, or finds it already started, and returns what is left for make.
make_build::Workload prepare(Invocation& invocation, const make_build::BuildInput& input,
                             const make_build::BuildOptions& options,
                             const make_build::Resources& resources, make_build::Folder& folder) {
  const auto started = folder.workload_of(make_build::build_fingerprint(input, options, resources));
  if (started && started->method != make_build::Spill::memory && !invocation.has("report")) {
    invocation.notice(folder.path() + ": taking up the same build; finished streams are kept");
    return *started;
  }
  CommandHost host(invocation);
  const make_build::BuildReport report =
      make_build::start_build(input, options, resources, settings_for(invocation), folder, host);
  if (!report.finished && !resources.calls_for_one_process(report.workload)) {
    invocation.notice(describe_spill(input, report));
  }
  invocation.detail(std::to_string(report.nodes) + " nodes in memory after " +
                    std::to_string(report.gates_in_memory) + " gates");
  if (invocation.has("report")) print_report(invocation, format_report(input, report, resources));
  return report.finished ? make_build::Workload{} : report.workload;
}

/// Returns false if a job was stopped.
bool finish(Invocation& invocation, const make_build::Workload& workload,
            const make_build::BuildOptions& options, const make_build::Resources& resources,
            const make_build::Folder& folder) {
  CommandHost host(invocation);
  if (resources.calls_for_one_process(workload) && !invocation.has("no-make")) {
    make_build::finish_without_make(options, resources, folder, host);
    return true;
  }
  make_build::Settings settings = settings_for(invocation);
  settings.job_memory = resources.job_memory(workload);
  folder.write(make_build::layout::kSettings, make_build::format_settings(settings));
  if (workload.steps == 0) folder.clear_work();
  if (workload.steps == 0 || invocation.has("no-make")) return true;
  malloc_trim(0);  // The memory now belongs to the jobs.
  return make_build::run_make(folder, resources.jobs(workload), host);
}

int run(Invocation& invocation) {
  if (invocation.has("job")) return run_job(invocation);
  const std::string path = invocation.text("output").value_or("");
  if (path.empty() || path == "-") throw UsageError("name the build folder with -o DIR");
  const make_build::BuildOptions options = build_options(invocation);
  const WriterOptions writer = invocation.writer_options();
  const auto table = invocation.has("table") ? std::optional(writer.table) : std::nullopt;
  const make_build::Resources resources({invocation.memory_cap(), table, writer.may_grow,
                                         invocation.jobs(0), invocation.has("run-with")});

  make_build::BuildInput input = read_input(invocation);
  make_build::Folder folder(path);
  std::string cause = "stopped early";
  try {
    const make_build::Workload workload = prepare(invocation, input, options, resources, folder);
    const std::vector<make_build::Result> results = std::exchange(input, {}).results;
    if (finish(invocation, workload, options, resources, folder)) {
      const bool whole = workload.steps == 0 || !invocation.has("no-make");
      if (whole && invocation.has("summary"))
        print_report(invocation, format_summary(folder, results));
      return kExitDone;
    }
  } catch (const Stopped& stopped) {
    if (!folder.has(make_build::layout::kMakefile)) throw;
    cause = stopped.what();
  }
  invocation.notice(path + ": " + cause + "; what is finished is kept for the next run");
  return kExitPartial;
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
