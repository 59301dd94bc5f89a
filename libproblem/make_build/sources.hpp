#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "bddstream/header.hpp"

namespace bddstream::make_build {

/// A file to read, and what to call a function that has no name in it.
struct Source {
  std::string path;
  std::string name;
  std::string dont_care_path;  ///< Empty if there is none.
};

/// The outputs of a folder that bddbuild made, or else the one file, named by its stem.
std::vector<Source> sources_at(const std::string& path);

/// For each level of a build, the place of its input in the circuit, from 1. `path` is the folder
/// or a stream in it. The result is empty unless the folder records them for the names in `header`.
std::map<Level, std::uint64_t> source_numbers_at(const std::string& path, const Header& header);

}  // namespace bddstream::make_build
