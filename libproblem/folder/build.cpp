#include "libproblem/folder/build.hpp"

#include <algorithm>
#include <bit>
#include <set>

#include "bddstream/memory.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "bddstream/writer.hpp"
#include "libproblem/folder/layout.hpp"
#include "libproblem/folder/slices.hpp"
#include "libproblem/network/evaluation.hpp"
#include "libproblem/network/truth_table.hpp"

namespace bddstream::folder {

using network::Node;
using network::Signal;

namespace {

std::vector<std::string> files_of(const BuildInput& problem) {
  std::vector<std::string> files;
  for (const auto& index : index_files(problem.results)) files.push_back(index.first);
  files.insert(files.end(), {layout::kMakefile, layout::kSettings, layout::kNetwork, layout::kOrder,
                             layout::kWork});
  for (std::size_t root = 0; root < problem.results.size(); ++root) {
    files.push_back(layout::result(root));
  }
  return files;
}

class Build {
 public:
  Build(const BuildInput& problem, const BuildOptions& options, const Resources& resources,
        Folder& folder, Host& host)
      : problem_(problem),
        options_(options),
        resources_(resources),
        folder_(folder),
        host_(host),
        evaluation_(std::in_place, problem.network,
                    network::make_manager(problem.order, options.sift, options.manager)) {}

  BuildReport run() {
    build_in_memory();
    design_ = stored_network_of(problem_, evaluation_->manager().order());
    describe_design();
    sort_out_roots();
    write_built_results();
    if (!streamed_.empty()) spill();
    evaluation_.reset();
    if (!streamed_.empty() && !options_.node_limit) try_slices();
    report_.workload = plan_.workload();
    report_.slices = plan_.slices;
    write_makefile();
    return report_;
  }

 private:
  void build_in_memory() {
    // Slices are built afresh, so for them this only finds an order.
    constexpr std::size_t kNodesForOrder = 200'000;
    network::Evaluation::Limits limits = {.headroom = budget::available() / 4};
    if (options_.slices) limits.nodes = options_.sift ? kNodesForOrder : 0;
    limits.nodes = options_.node_limit.value_or(limits.nodes);
    limits.yield_to_tables = !options_.prefer_memory && !options_.node_limit;

    sbdd::Manager& manager = evaluation_->manager();
    const bool whole = evaluation_->run(limits, [&] {
      host_.progress([&] {
        return "gate " + std::to_string(evaluation_->gates_done()) + " of " +
               std::to_string(problem_.network.gates.size()) + ", " +
               std::to_string(manager.stored_nodes()) + " nodes in memory";
      });
      return false;
    });
    if (whole && manager.options().auto_sift) network::sift_finally(manager);
    manager.set_auto_sift(false);
    report_.nodes = manager.live_nodes();
    report_.gates_in_memory = evaluation_->gates_done();
    report_.statistics = manager.statistics();
    manager.release_memory();
  }

  void describe_design() {
    std::string order;
    for (const auto& name : design_.header.names) order += name.second + '\n';
    folder_.write(layout::kOrder, order);
    folder_.write(layout::kNetwork, format_stored_network(design_));
    for (const auto& [file, text] : index_files(problem_.results)) folder_.write(file, text);
    write_makefile();  // With no plan yet, its fallback rules are enough to finish the build.
  }

  void sort_out_roots() {
    for (std::size_t root = 0; root < problem_.results.size(); ++root) {
      if (options_.slices) {
        plan_.sliced.push_back(root);
      } else if (evaluation_->roots()[root].empty()) {
        (suits_tables(design_.network.roots[root]) ? plan_.tabulated : streamed_).push_back(root);
      }
    }
    if (plan_.sliced.empty()) return;
    const Node levels = std::min<Node>(design_.network.variables, std::bit_width(kMostSlices));
    plan_.slices = std::min(options_.slices.value_or(1), std::uint64_t{1} << levels);
  }

  [[nodiscard]] bool suits_tables(Signal root) const {
    if (options_.node_limit) return root.is_constant();
    return cone_of(design_.network, root).support.size() <= network::TruthTable::kMostVariables;
  }

  void write_built_results() {
    if (options_.slices) return;
    for (std::size_t root = 0; root < problem_.results.size(); ++root) {
      const sbdd::Bdd& f = evaluation_->roots()[root];
      if (f.empty()) continue;
      if (write(layout::draft(root), design_.network.roots[root], resources_.table(),
                options_.binary, [&](Writer& writer) { return sbdd::drive(f, writer); })) {
        folder_.rename(layout::draft(root), layout::result(root));
        ++report_.results_in_memory;
      } else {
        plan_.tabulated.push_back(root);
      }
    }
  }

  /// Plans the way gate by gate, and writes the streams that it starts from.
  void spill() {
    const network::Network& network = design_.network;
    const Node first_unbuilt = network.first_gate() + static_cast<Node>(evaluation_->gates_done());
    plan_.steps = plan_steps(network, first_unbuilt, streamed_);
    std::set<Node> sources;
    for (const Step& step : plan_.steps) {
      for (const Node operand : step.operands) {
        if (operand < first_unbuilt) sources.insert(operand);
      }
    }
    std::vector<sbdd::Bdd> functions;
    for (const Node node : sources) {
      const bool whole = write(layout::net(node), Signal(node),
                               resources_.work_table(plan_.workload()), true, [&](Writer& writer) {
                                 if (network.is_gate(node)) {
                                   return sbdd::drive(evaluation_->waiting(node), writer);
                                 }
                                 writer.open();
                                 writer.set_low(Handle::constant(false));
                                 return writer.close(Handle::constant(true));
                               });
      if (whole) folder_.write(layout::net_stamp(node), "");
      if (!network.is_gate(node)) continue;
      waiting_.emplace_back(node);
      functions.push_back(evaluation_->waiting(node));
    }
    waiting_nodes_ = node_count(functions);
  }

  void try_slices() {
    std::vector<Signal> roots;
    for (const std::size_t root : streamed_) roots.push_back(design_.network.roots[root]);
    host_.progress([] { return "trying slices"; });
    plan_.slices = choose_slice_count(design_.network, roots, {waiting_, waiting_nodes_},
                                      resources_.slice_bytes());
    if (plan_.slices == 0) return;
    plan_.sliced = streamed_;
    plan_.steps.clear();
    folder_.clear_work();
  }

  /// False if there is no memory for it beside the graph. A job then has to make it.
  bool write(const std::string& file, Signal signal, std::uint64_t table, bool binary,
             const std::function<Handle(Writer&)>& drive) {
    WriterOptions options;
    options.table = table;
    options.binary = binary;
    options.size_limit = options_.size_limit;
    try {
      host_.write(folder_.path(file), design_.header_of(signal), options, drive);
      return true;
    } catch (const std::bad_alloc&) {
      return false;
    }
  }

  void write_makefile() {
    const StreamFormat format = {resources_.table(), resources_.work_table(plan_.workload()),
                                 options_.binary};
    folder_.write(layout::kMakefile, format_makefile(plan_, problem_.results.size(), format));
  }

  const BuildInput& problem_;
  const BuildOptions& options_;
  const Resources& resources_;
  Folder& folder_;
  Host& host_;
  std::optional<network::Evaluation> evaluation_;
  StoredNetwork design_;
  JobPlan plan_;
  std::vector<std::size_t> streamed_;  // The roots that are too wide for truth tables.
  std::vector<Signal> waiting_;        // The gates that were spilled for them.
  std::size_t waiting_nodes_ = 0;
  BuildReport report_;
};

}  // namespace

std::string build_fingerprint(const BuildInput& problem, const BuildOptions& options,
                              const Resources& resources) {
  std::string text = format_stored_network(stored_network_of(problem, problem.order));
  for (const auto& [file, rows] : index_files(problem.results)) text += file + rows;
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
  return fingerprint(text);
}

BuildReport start_build(const BuildInput& problem, const BuildOptions& options,
                        const Resources& resources, const Settings& settings, Folder& folder,
                        Host& host) {
  const std::string settings_text = format_settings(settings);
  folder.claim(build_fingerprint(problem, options, resources), files_of(problem));
  folder.write(layout::kSettings, settings_text);
  const BuildReport report = Build(problem, options, resources, folder, host).run();
  folder.hand_over(report.workload);
  return report;
}

}  // namespace bddstream::folder
