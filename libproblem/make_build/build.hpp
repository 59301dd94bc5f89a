#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "bddstream/function.hpp"
#include "bddstream/sbdd/manager.hpp"
#include "libproblem/make_build/build_input.hpp"
#include "libproblem/make_build/folder.hpp"
#include "libproblem/make_build/host.hpp"
#include "libproblem/make_build/makefile.hpp"

namespace bddstream::make_build {

struct BuildOptions {
  bool sift = false;
  sbdd::Options manager;

  /// Live nodes above which the rest goes gate by gate through streams.
  std::optional<std::size_t> node_limit;

  /// Makes every result from this many slices.
  std::optional<std::uint64_t> slices;

  /// Stays in memory while that fits, even if truth tables or the sweep would be quicker.
  bool prefer_memory = false;

  /// For what is swept. With always_sweep, that is everything.
  FunctionOptions functions;

  /// Leaves even the sweep to make.
  bool only_plan = false;

  bool binary = false;
  std::uint64_t size_limit = UINT64_MAX;
};

struct BuildReport {
  Workload workload;
  bool finished = false;  ///< Nothing is left for make.
  std::size_t gates_in_memory = 0;
  std::size_t results_in_memory = 0;
  std::size_t nodes = 0;  ///< Alive at the end of the work in memory.
  std::uint64_t slices = 0;
  sbdd::Statistics statistics;
};

/// Differs between any two builds whose folders could differ.
std::string build_fingerprint(const BuildInput& input, const BuildOptions& options,
                              const Resources& resources);

/// Replaces the folder's build with this one. It builds in memory while that is quick, and writes a
/// Makefile for the rest. If the rest is to be swept it goes on with that, and the Makefile serves
/// to finish after an interruption.
BuildReport start_build(const BuildInput& input, const BuildOptions& options,
                        const Resources& resources, const Settings& settings, Folder& folder,
                        Host& host);

/// Writes the results that a started build lacks, in this process.
void finish_without_make(const BuildOptions& options, const Resources& resources,
                         const Folder& folder, Host& host);

}  // namespace bddstream::make_build
