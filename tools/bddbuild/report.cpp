#include "tools/bddbuild/report.hpp"

#include <algorithm>
#include <array>

#include "bddstream/context.hpp"
#include "bddstream/count.hpp"
#include "bddstream/reader.hpp"
#include "libproblem/make_build/layout.hpp"
#include "tools/common/report.hpp"

namespace bddstream::tools {
namespace {

std::string label_of(const make_build::Result& result) {
  using Kind = make_build::Result::Kind;
  const char* note = result.kind == Kind::dont_care ? " (don't care)"
                     : result.kind == Kind::net     ? " (net)"
                                                    : "";
  return make_build::tsv_field(result.name) + note;
}

}  // namespace

std::string format_report(const make_build::BuildInput& input,
                          const make_build::BuildReport& report,
                          const make_build::Resources& resources) {
  const std::vector<std::pair<const char*, std::uint64_t>> figures = {
      {"inputs", input.network.variables},
      {"streams", input.results.size()},
      {"gates", input.network.gates.size()},
      {"gates_in_memory", report.gates_in_memory},
      {"streams_in_memory", report.results_in_memory},
      {"nodes", report.nodes},
      {"peak_nodes", report.statistics.peak_nodes},
      {"sifts", report.statistics.sifts},
      {"swaps", report.statistics.swaps},
      {"restores", report.statistics.restores},
      {"table", resources.table()},
      {"steps", report.workload.steps},
      {"slices", report.slices}};
  std::string text = "method " + std::string(make_build::spill_name(report.workload.method)) + '\n';
  for (const auto& [key, value] : figures) text += key + (' ' + std::to_string(value)) + '\n';
  return text;
}

std::string describe_spill(const make_build::BuildInput& input,
                           const make_build::BuildReport& report) {
  const std::string way = report.workload.method == make_build::Spill::gates   ? "gate by gate"
                          : report.workload.method == make_build::Spill::sweep ? "level by level"
                          : report.slices > 0 ? "in " + counted(report.slices, "slice")
                                              : "in a job each";
  return std::to_string(report.results_in_memory) + " of " +
         counted(input.results.size(), "stream") + " built in memory; make builds the rest " + way;
}

std::string format_summary(const make_build::Folder& folder,
                           const std::vector<make_build::Result>& results) {
  std::vector<std::array<std::string, 4>> rows = {{"output", "file", "nodes", "true for"}};
  for (std::size_t root = 0; root < results.size(); ++root) {
    const std::string file = make_build::layout::result(root);
    const Phase phase("counting " + file);
    Reader reader(Input::open(folder.path(file)));
    const std::string count = count_solutions(reader).lower.get_str();
    rows.push_back({label_of(results[root]), file, std::to_string(reader.nodes()), count});
  }
  std::array<std::size_t, 4> widths = {};
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - row[i].size(), ' ');
      text += i < 2 ? row[i] + padding : padding + row[i];
      text += i + 1 < row.size() ? "  " : "\n";
    }
  }
  return text;
}

}  // namespace bddstream::tools
