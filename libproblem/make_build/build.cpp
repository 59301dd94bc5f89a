#include "libproblem/make_build/build.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "bddstream/context.hpp"
#include "bddstream/detail/fingerprint.hpp"
#include "bddstream/detail/output_batch.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "bddstream/writer.hpp"
#include "libcompile/gates/evaluation.hpp"
#include "libnetwork/truth_table.hpp"
#include "libproblem/make_build/jobs.hpp"
#include "libproblem/make_build/layout.hpp"
#include "libproblem/make_build/slices.hpp"
#include "libproblem/make_build/tuning.hpp"

namespace bddstream::make_build {

using network::Node;
using network::Signal;

namespace {

std::vector<std::string> files_of(const BuildInput& input) {
  std::vector<std::string> files;
  for (const auto& index : index_files(input.results)) files.push_back(index.first);
  files.insert(files.end(), {layout::kMakefile, layout::kSettings, layout::kNetwork, layout::kOrder,
                             layout::kWork});
  for (std::size_t root = 0; root < input.results.size(); ++root) {
    files.push_back(layout::result(root));
  }
  return files;
}

WriterOptions result_options(const BuildOptions& build, const Resources& resources) {
  WriterOptions options;
  options.table = resources.table();
  options.may_grow = resources.may_grow();
  options.binary = build.binary;
  options.size_limit = build.size_limit;
  return options;
}

class Build {
 public:
  Build(const BuildInput& input, const BuildOptions& options, const Resources& resources,
        Folder& folder, Host& host)
      : input_(input),
        options_(options),
        resources_(resources),
        folder_(folder),
        job_{stored_, result_options(options, resources), options.functions, host},
        evaluation_(std::in_place, input.network,
                    gates::make_manager(input.order, options.sift, options.manager)) {}

  BuildReport run() {
    build_in_memory();
    stored_ = stored_network_of(input_, evaluation_->manager().order());
    describe_circuit();
    const std::vector<std::size_t> left = write_built_results();
    plan(left);
    evaluation_.reset();
    hand_over();
    if (plan_.sweep && !options_.only_plan) sweep(left);
    return report_;
  }

 private:
  /// Slices and a sweep start afresh, so for them the work in memory only finds an order.
  [[nodiscard]] bool only_finds_order() const {
    return options_.slices || options_.functions.always_sweep;
  }

  void build_in_memory() {
    gates::Evaluation::Limits limits = {.headroom = share::kRoomForResults.bytes()};
    if (only_finds_order()) limits.nodes = options_.sift ? tuning::kNodesForOrder() : 0;
    limits.nodes = options_.node_limit.value_or(limits.nodes);
    limits.yield_to_tables = limits.yield_to_sweep =
        !options_.prefer_memory && !options_.node_limit;

    sbdd::Manager& manager = evaluation_->manager();
    const Phase phase("building in memory", [&] { return evaluation_->status(); });
    if (evaluation_->run(limits) && manager.options().auto_sift) gates::sift_finally(manager);
    tables_are_quicker_ = evaluation_->tables_are_quicker();
    manager.set_auto_sift(false);
    report_.nodes = manager.live_nodes();
    report_.gates_in_memory = evaluation_->gates_done();
    report_.statistics = manager.statistics();
    manager.release_memory();
  }

  void describe_circuit() {
    detail::OutputBatch batch;
    std::string order;
    for (const auto& name : stored_.header.names) order += name.second + '\n';
    folder_.write(layout::kOrder, order);
    folder_.write(layout::kNetwork, format_stored_network(stored_));
    for (const auto& [file, text] : index_files(input_.results)) folder_.write(file, text);
    batch.publish();
    write_makefile({.sweep = true});  // Until there is a plan, that would finish the build.
  }

  /// Returns the roots that it could not write. Small drafts are synced to disk together, and get
  /// their final names only after that.
  std::vector<std::size_t> write_built_results() {
    std::vector<std::size_t> left;
    std::vector<std::size_t> drafts;
    detail::OutputBatch batch;
    const auto name_drafts = [&] {
      batch.publish();
      for (const std::size_t root : drafts) {
        move_file(folder_.path(layout::draft(root)), folder_.path(layout::result(root)));
      }
    };
    try {
      for (std::size_t root = 0; root < input_.results.size(); ++root) {
        (try_write_draft(root) ? drafts : left).push_back(root);
      }
    } catch (...) {
      name_drafts();
      throw;
    }
    report_.results_in_memory = drafts.size();
    name_drafts();
    return left;
  }

  bool try_write_draft(std::size_t root) {
    const sbdd::Bdd& f = evaluation_->roots()[root];
    return !only_finds_order() && !f.empty() &&
           try_write(layout::draft(root), stored_.network.roots[root], job_.writer, f);
  }

  void plan(const std::vector<std::size_t>& roots) {
    if (roots.empty()) return;
    if (options_.slices) {
      const Node levels = std::min<Node>(stored_.network.variables, std::bit_width(kMostSlices));
      plan_.slices = std::min(*options_.slices, std::uint64_t{1} << levels);
      plan_.sliced = roots;
    } else if (options_.node_limit) {
      plan_gates(roots);
    } else if (suit_tables(roots)) {
      plan_.tabulated = roots;
    } else {
      plan_.sweep = true;
    }
  }

  /// Jobs of their own can run side by side, so they are preferred if make is to do all the work.
  [[nodiscard]] bool suit_tables(std::span<const std::size_t> roots) const {
    if (options_.functions.always_sweep || !(tables_are_quicker_ || options_.only_plan))
      return false;
    return std::ranges::all_of(roots, [&](std::size_t root) {
      return std::isfinite(
          truth_table_steps(cone_of(stored_.network, stored_.network.roots[root])));
    });
  }

  /// Plans a job for each gate that is left, and writes the streams that the first jobs read.
  void plan_gates(std::span<const std::size_t> roots) {
    const network::Network& network = stored_.network;
    std::vector<std::size_t> streamed;
    for (const std::size_t root : roots) {
      const bool needs_no_gate =
          network.roots[root].is_constant() || !evaluation_->roots()[root].empty();
      (needs_no_gate ? plan_.tabulated : streamed).push_back(root);
    }
    const Node first_unbuilt = network.first_gate() + static_cast<Node>(evaluation_->gates_done());
    plan_.steps = plan_steps(network, first_unbuilt, streamed);
    std::set<Node> sources;
    for (const Step& step : plan_.steps) {
      for (const Node operand : step.operands) {
        if (operand < first_unbuilt) sources.insert(operand);
      }
    }
    for (const Node node : sources) write_source(node);
  }

  void write_source(Node node) {
    WriterOptions options = job_.writer;
    options.table = resources_.work_table(plan_.workload());
    options.binary = options.may_grow = true;
    sbdd::Manager& manager = evaluation_->manager();
    auto f = effort::attempt([&] {
      return stored_.network.is_gate(node) ? evaluation_->waiting(node)
                                           : manager.variable(manager.var_at(node));
    });
    if (f && try_write(layout::net(node), Signal(node), options, *f)) {
      folder_.write(layout::net_stamp(node), "");
    }
  }

  void sweep(std::span<const std::size_t> roots) {
    plan_.tabulated = job_.sweep_results(folder_.path(""), roots);
    plan_.sweep = report_.finished = plan_.tabulated.empty();
    if (!report_.finished) hand_over();
  }

  /// False if there is no memory for it beside the graph. It is then made again with the rest.
  bool try_write(const std::string& file, Signal signal, const WriterOptions& options,
                 const sbdd::Bdd& f) {
    return static_cast<bool>(effort::attempt([&] {
      job_.host.write(folder_.path(file), stored_.header_of(signal), options,
                      [&](Writer& writer) { return sbdd::drive(f, writer); });
    }));
  }

  void write_makefile(const JobPlan& plan) {
    folder_.write(layout::kMakefile, format_makefile(plan, input_.results.size(), job_.writer,
                                                     resources_.work_table(plan.workload())));
  }

  void hand_over() {
    report_.workload = plan_.workload();
    report_.slices = plan_.slices;
    report_.finished = report_.workload.steps == 0;
    write_makefile(plan_);
    folder_.hand_over(report_.workload);
  }

  const BuildInput& input_;
  const BuildOptions& options_;
  const Resources& resources_;
  Folder& folder_;
  StoredNetwork stored_;
  Job job_;
  std::optional<gates::Evaluation> evaluation_;
  JobPlan plan_;
  bool tables_are_quicker_ = false;
  BuildReport report_;
};

}  // namespace

std::string build_fingerprint(const BuildInput& input, const BuildOptions& options,
                              const Resources& resources) {
  // Build folders store this fingerprint, and are resumed only if it matches. So the text must stay
  // the same for a given build: a new choice adds to it only when it is not the default.
  StoredNetwork stored = stored_network_of(input, input.order);
  stored.header.numbers.clear();
  std::string text = format_stored_network(stored);
  for (const auto& [file, rows] : index_files(input.results)) text += file + rows;
  const std::initializer_list<std::uint64_t> choices = {
      options.sift,
      options.binary,
      options.node_limit.value_or(SIZE_MAX),
      options.slices.value_or(0),
      static_cast<std::uint64_t>(options.manager.edges),
      options.manager.truth_table_leaves,
      resources.table(),
      resources.work_table({Spill::gates, 0})};
  for (const std::uint64_t choice : choices) text += ' ' + std::to_string(choice);
  if (options.functions.always_sweep) text += " sweep";
  if (resources.holds_default_table()) text += " held";
  return detail::fingerprint(text);
}

BuildReport start_build(const BuildInput& input, const BuildOptions& options,
                        const Resources& resources, const Settings& settings, Folder& folder,
                        Host& host) {
  const std::string settings_text = format_settings(settings);
  folder.claim(build_fingerprint(input, options, resources), files_of(input));
  folder.write(layout::kSettings, settings_text);
  return Build(input, options, resources, folder, host).run();
}

void finish_without_make(const BuildOptions& options, const Resources& resources,
                         const Folder& folder, Host& host) {
  Input input = Input::open(folder.path(layout::kNetwork));
  const StoredNetwork stored = read_stored_network(input);
  const Job job = {stored, result_options(options, resources), options.functions, host};
  job.write_missing_results(folder.path(""));
  folder.clear_work();
}

}  // namespace bddstream::make_build
