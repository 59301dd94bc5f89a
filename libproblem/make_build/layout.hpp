#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "libnetwork/network.hpp"

/// The names of the files in a build folder, which docs/building.md describes. Files are numbered
/// from 1 and never named after a net, so a circuit's text cannot become a path.
namespace bddstream::make_build::layout {

inline constexpr const char* kManifest = "build.txt";
inline constexpr const char* kLock = "build.lock";
inline constexpr const char* kMakefile = "Makefile";
inline constexpr const char* kSettings = "settings.mk";
inline constexpr const char* kNetwork = "network.txt";
inline constexpr const char* kOrder = "order.txt";
inline constexpr const char* kOutputs = "outputs.tsv";
inline constexpr const char* kDontCares = "dont-cares.tsv";
inline constexpr const char* kNets = "nets.tsv";
inline constexpr const char* kResults = "out";
inline constexpr const char* kWork = "work";

inline std::string result(std::size_t root) {
  return "out/" + std::to_string(root + 1) + ".bdd";
}

/// Where a result is written. It moves to result() once it is known to be complete.
inline std::string draft(std::size_t root) {
  return "work/o" + std::to_string(root + 1) + ".bdd";
}

inline std::string slice(std::size_t root, std::uint64_t index) {
  return "work/o" + std::to_string(root + 1) + ".s" + std::to_string(index) + ".bdd";
}

inline std::string net(network::Node node) {
  return "work/n" + std::to_string(node) + ".bdd";
}

/// Says that net() was completed, and stays when that is deleted.
inline std::string net_stamp(network::Node node) {
  return "work/n" + std::to_string(node) + ".done";
}

}  // namespace bddstream::make_build::layout
