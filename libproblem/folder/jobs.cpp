#include "libproblem/folder/jobs.hpp"

#include <algorithm>

#include "bddstream/memory.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "bddstream/writer.hpp"
#include "libproblem/folder/layout.hpp"
#include "libproblem/folder/slices.hpp"
#include "libproblem/network/evaluation.hpp"
#include "libproblem/solve/splitter.hpp"
#include "libproblem/solve/table_writer.hpp"

namespace bddstream::folder {

using network::Network;
using network::Signal;

namespace {

/// The bytes that stay free however far a writer's table grows. A table that can hardly fit is more
/// likely never to fill, so it does not get everything.
std::size_t spare_bytes(const WriterOptions& options) {
  constexpr std::size_t kBuffers = 1 << 20;
  const std::size_t available = budget::available();
  const std::size_t taken = std::min(writer_memory(options.table) + kBuffers, available);
  return std::max(available - taken, available / 16);
}

/// Drives a writer with a function of any size.
class PartwiseWriter {
 public:
  PartwiseWriter(Writer& writer, std::size_t bytes) : writer_(writer), bytes_(bytes) {}

  /// `levels` are the header's levels below the writer's open nodes.
  Handle write(const Network& cone, std::span<const Level> levels) {
    const Signal root = cone.roots.front();
    if (root.is_constant()) return Handle::constant(root.negated());
    solve::Splitter::Part part = splitter_.solve(cone, levels);
    if (!part.bdd.empty()) {
      part.bdd.manager().release_memory();
      return sbdd::drive(part.bdd, writer_);
    }
    if (part.table) {
      return solve::TableWriter(writer_, levels.size(), bytes_).write(*part.table, levels.size());
    }
    writer_.open();
    writer_.set_low(write(solve::half(cone, levels.front(), false), levels.subspan(1)));
    return writer_.close(write(solve::half(cone, levels.front(), true), levels.subspan(1)));
  }

 private:
  Writer& writer_;
  std::size_t bytes_;
  solve::Splitter splitter_{bytes_};
};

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

struct SliceFile {
  std::string path;
  Signal signal;
  FunctionSlice slice;
};

class SliceJob {
 public:
  SliceJob(const StoredNetwork& design, std::uint64_t count, const WriterOptions& options,
           Host& host)
      : design_(design),
        options_(options),
        host_(host),
        problem_(fingerprint(format_stored_network(design) + std::to_string(count))) {}

  /// Builds all slices in one manager, as they share most of their gates. Returns those that do not
  /// fit.
  std::vector<SliceFile> write_together(const std::vector<SliceFile>& files,
                                        const network::Cube& region) {
    std::vector<Signal> signals(files.size());
    std::ranges::transform(files, signals.begin(), &SliceFile::signal);
    const Network part = cofactor(design_.network, signals, region);
    network::Evaluation evaluation(part, sbdd::Manager(part.variables));
    evaluation.run({.headroom = network::headroom_beside(spare_bytes(options_))});
    evaluation.manager().release_memory();

    std::vector<SliceFile> left;
    for (std::size_t i = 0; i < files.size(); ++i) {
      if (const sbdd::Bdd& f = evaluation.roots()[i]; f.empty()) {
        left.push_back(files[i]);
      } else {
        write(files[i], [&](Writer& writer, auto) { return sbdd::drive(f, writer); });
      }
    }
    return left;
  }

  void write_alone(const SliceFile& file) {
    const Network cone = cofactor(design_.network, {&file.signal, 1}, file.slice.region);
    const std::size_t bytes = spare_bytes(options_);
    write(file, [&](Writer& writer, std::span<const Level> levels) {
      return PartwiseWriter(writer, bytes).write(cone, levels);
    });
  }

 private:
  void write(const SliceFile& file,
             const std::function<Handle(Writer&, std::span<const Level>)>& inside) {
    const auto& [region, index, count] = file.slice;
    Header header = design_.header_of(file.signal);
    header.slice = {index, count, problem_ + '-' + std::to_string(file.signal.code())};
    const auto levels = std::span(*header.levels).subspan(region.size());
    host_.write(file.path, header, options_, [&](Writer& writer) {
      return write_within(writer, file.slice.region, [&] { return inside(writer, levels); });
    });
  }

  const StoredNetwork& design_;
  const WriterOptions& options_;
  Host& host_;
  std::string problem_;
};

}  // namespace

void write_signal(const StoredNetwork& design, Signal signal, const std::string& path,
                  const WriterOptions& options, Host& host) {
  const Header header = design.header_of(signal);
  const Network cone = cofactor(design.network, {&signal, 1});
  const std::size_t bytes = spare_bytes(options);
  host.write(path, header, options, [&](Writer& writer) {
    return PartwiseWriter(writer, bytes).write(cone, *header.levels);
  });
}

void write_slices(const StoredNetwork& design, std::span<const std::size_t> roots,
                  std::uint64_t index, std::uint64_t count, const WriterOptions& options,
                  Host& host) {
  std::vector<SliceFile> files;
  for (const std::size_t root : roots) {
    const Signal signal = design.network.roots[root];
    const auto slice = function_slice(cone_of(design.network, signal).support, index, count);
    if (slice) files.push_back({layout::slice(root, slice->index), signal, *slice});
  }
  SliceJob job(design, count, options, host);
  for (const SliceFile& file : job.write_together(files, slice_region(index, count))) {
    job.write_alone(file);
  }
}

}  // namespace bddstream::folder
