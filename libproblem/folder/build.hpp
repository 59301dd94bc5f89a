#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "bddstream/sbdd/manager.hpp"
#include "libproblem/folder/build_input.hpp"
#include "libproblem/folder/folder.hpp"
#include "libproblem/folder/host.hpp"
#include "libproblem/folder/makefile.hpp"

namespace bddstream::folder {

struct BuildOptions {
  bool sift = false;
  sbdd::Options manager;

  /// Live nodes above which the rest goes gate by gate through streams.
  std::optional<std::size_t> node_limit;

  /// Makes every result from this many slices.
  std::optional<std::uint64_t> slices;

  /// Stays in memory while that fits, even if truth tables would be quicker.
  bool prefer_memory = false;

  bool binary = false;
  std::uint64_t size_limit = UINT64_MAX;
};

struct BuildReport {
  Workload workload;
  std::size_t gates_in_memory = 0;
  std::size_t results_in_memory = 0;
  std::size_t nodes = 0;  ///< Alive at the end of the work in memory.
  std::uint64_t slices = 0;
  sbdd::Statistics statistics;
};

/// Differs between any two builds whose folders could differ.
std::string build_fingerprint(const BuildInput& problem, const BuildOptions& options,
                              const Resources& resources);

/// Replaces the folder's build with this one: builds in memory what fits the budget, and writes
/// that and a Makefile for the rest.
BuildReport start_build(const BuildInput& problem, const BuildOptions& options,
                        const Resources& resources, const Settings& settings, Folder& folder,
                        Host& host);

}  // namespace bddstream::folder
