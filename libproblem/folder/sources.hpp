#pragma once

#include <string>
#include <vector>

namespace bddstream::folder {

/// A file to read, and what to call a function that has no name in it.
struct Source {
  std::string path;
  std::string name;
  std::string dont_care_path;  ///< Empty if there is none.
};

/// The outputs of a folder that bddbuild made, or else the one file, named by its stem.
std::vector<Source> sources_at(const std::string& path);

}  // namespace bddstream::folder
