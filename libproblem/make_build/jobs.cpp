#include "libproblem/make_build/jobs.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "bddstream/detail/fingerprint.hpp"
#include "bddstream/detail/output_batch.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/writer.hpp"
#include "libcompile/gates/function_evaluation.hpp"
#include "libcompile/gates/sweep_roots.hpp"
#include "libcompile/gates/table_writer.hpp"
#include "libcompile/gates/tuning.hpp"
#include "libproblem/make_build/folder.hpp"
#include "libproblem/make_build/layout.hpp"
#include "libproblem/make_build/slices.hpp"

namespace bddstream::make_build {
namespace {

using network::Signal;

struct StreamFile {
  Signal signal;
  std::string path;
  std::string final_path = {};  ///< Where it moves once it is whole, if anywhere.
  network::Cube region = {};    ///< The top levels of its header, outside which it is false.
  std::optional<Slice> slice = {};
};

StreamFile result_file(const Job& job, const std::string& folder, std::size_t root) {
  return {job.stored.network.roots[root], folder + layout::draft(root),
          folder + layout::result(root)};
}

void write_file(const Job& job, const StreamFile& file,
                const std::function<Handle(Writer&)>& drive) {
  Header header = job.stored.header_of(file.signal);
  header.slice = file.slice;
  job.host.write(file.path, header, job.writer, drive);
  if (!file.final_path.empty()) move_file(file.path, file.final_path);
}

/// What a file's truth table would range over.
network::Cone cone_below_region(const Job& job, const StreamFile& file) {
  network::Cone cone = cone_of(job.stored.network, file.signal);
  cone.support.erase(cone.support.begin(), cone.support.begin() + file.region.size());
  return cone;
}

Function within(const network::Cube& region, const Function& f) {
  std::vector<sbdd::Literal> literals;
  for (const auto [level, value] : region) literals.push_back({level - 1, value});
  return region.empty() ? f : f & f.manager().cube(literals);
}

/// Returns the places of the files that are left for truth tables. All of them lie in `region`.
std::vector<std::size_t> write_by_sweep(const Job& job, std::span<const StreamFile> files,
                                        const network::Cube& region, double start_steps) {
  std::vector<Signal> signals;
  std::vector<double> table_steps;
  for (const StreamFile& file : files) {
    signals.push_back(file.signal);
    table_steps.push_back(
        job.functions.always_sweep ? INFINITY : truth_table_steps(cone_below_region(job, file)));
  }
  effort::Steps steps = effort::kNoStepLimit;
  return gates::sweep_roots(cofactor(job.stored.network, signals, region), table_steps, start_steps,
                            job.functions, steps, [&](std::size_t i, const Function& f) {
                              const Function part = within(files[i].region, f);
                              write_file(job, files[i],
                                         [&](Writer& writer) { return drive(part, writer); });
                              return true;
                            });
}

/// The bytes that stay free however far a writer's table fills.
std::size_t spare_bytes(const WriterOptions& options) {
  constexpr std::size_t kBuffers = 1 << 20;
  return std::max(share::free_beside(writer_memory(options.table) + kBuffers),
                  share::kLeastJob.bytes());
}

/// `inside` where the literals of `region`, the header's top levels, hold, and false elsewhere.
Handle write_within(Writer& writer, std::span<const network::Assignment> region,
                    const std::function<Handle()>& inside) {
  if (region.empty()) return inside();
  const auto side = [&](bool value) {
    return value == region.front().value ? write_within(writer, region.subspan(1), inside)
                                         : Handle::constant(false);
  };
  writer.open();
  writer.set_low(side(false));
  return writer.close(side(true));
}

/// A truth table does not show which subfunctions are shared. If its stream starts to repeat
/// itself, a sweep finishes it.
void write_by_table(const Job& job, const StreamFile& file) {
  const network::Network cone = cofactor(job.stored.network, {&file.signal, 1}, file.region);
  const std::vector<Level> levels = cone_below_region(job, file).support;
  const std::size_t bytes = spare_bytes(job.writer);
  write_file(job, file, [&](Writer& writer) {
    const auto tabulate = [&] {
      network::TruthTable table(cone, levels);
      return gates::write_table(writer, table, levels.size(), bytes);
    };
    const auto sweep = [&] {
      const FunctionManager manager(cone.variables, job.functions);
      return drive(within(file.region, gates::FunctionEvaluation(cone, manager).next_root()),
                   writer);
    };
    return drive_or_sweep(
        writer, [&] { return write_within(writer, file.region, tabulate); }, sweep);
  });
}

void write_files(const Job& job, std::span<const StreamFile> files,
                 const network::Cube& region = {}) {
  const auto left = write_by_sweep(job, files, region, gates::tuning::kStepsToStartTable);
  for (const std::size_t i : left) write_by_table(job, files[i]);
}

}  // namespace

void Job::write_signal(Signal signal, const std::string& path) const {
  write_files(*this, std::array{StreamFile{signal, path}});
}

void Job::write_slices(std::span<const std::size_t> roots, std::uint64_t index,
                       std::uint64_t count) const {
  const std::string problem =
      detail::fingerprint(format_stored_network(stored) + std::to_string(count));
  std::vector<StreamFile> files;
  for (const std::size_t root : roots) {
    const Signal signal = stored.network.roots[root];
    const auto own = function_slice(cone_of(stored.network, signal).support, index, count);
    if (!own) continue;
    files.push_back({signal, layout::slice(root, own->index), "", own->region,
                     Slice{own->index, own->count, problem + '-' + std::to_string(signal.code())}});
  }
  detail::OutputBatch batch;  // No slice is read before the whole job is done.
  write_files(*this, files, slice_region(index, count));
  batch.publish();
}

void Job::write_missing_results(const std::string& folder) const {
  std::vector<StreamFile> files;
  for (std::size_t root = 0; root < stored.network.roots.size(); ++root) {
    if (access((folder + layout::result(root)).c_str(), F_OK) != 0)
      files.push_back(result_file(*this, folder, root));
  }
  write_files(*this, files);
}

std::vector<std::size_t> Job::sweep_results(const std::string& folder,
                                            std::span<const std::size_t> roots) const {
  std::vector<StreamFile> files;
  for (const std::size_t root : roots) files.push_back(result_file(*this, folder, root));
  std::vector<std::size_t> left = write_by_sweep(*this, files, {}, gates::tuning::kStepsToStartJob);
  for (std::size_t& place : left) place = roots[place];
  return left;
}

}  // namespace bddstream::make_build
