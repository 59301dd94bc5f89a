#pragma once

#include <map>
#include <string>
#include <vector>

#include "bddstream/variables.hpp"

namespace bddstream::tools {

/// Renaming a variable to one that the stream has changes the function. Renaming it to a new name
/// changes only the header.
struct Renaming {
  std::map<Level, Level> replaced;
  std::map<Level, std::string> new_names;
};

/// Takes lists such as "a=b,p1..p4=q1..q4", all of which apply at once.
Renaming parse_renaming(const std::vector<std::string>& lists, const Variables& variables);

}  // namespace bddstream::tools
