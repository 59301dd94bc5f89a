#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "bddstream/function.hpp"
#include "libproblem/make_build/host.hpp"
#include "libproblem/make_build/stored_network.hpp"

namespace bddstream::make_build {

/// Writes streams from the circuit alone, within the memory budget: from BDDs, in memory or level
/// by level, or from truth tables where those are quicker. Streams share the work on their gates.
struct Job {
  const StoredNetwork& stored;
  WriterOptions writer;
  FunctionOptions functions;
  Host& host;

  void write_signal(network::Signal signal, const std::string& path) const;

  /// The slices of `roots` that lie in region `index`, from 0, of `count`, under the names that
  /// they have in the current folder.
  void write_slices(std::span<const std::size_t> roots, std::uint64_t index,
                    std::uint64_t count) const;

  /// The results that `folder` lacks. Each takes its name as soon as it is whole.
  void write_missing_results(const std::string& folder) const;

  /// The same for `roots` in `folder`, but it returns those that are better got from truth tables.
  [[nodiscard]] std::vector<std::size_t> sweep_results(const std::string& folder,
                                                       std::span<const std::size_t> roots) const;
};

}  // namespace bddstream::make_build
