#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bddstream/error.hpp"
#include "libformats/feature_model/model.hpp"

namespace bddstream::feature_model {

/// Turns the indentation of successive lines into depths. It compares white space as text, so no
/// result depends on how wide a tab is taken to be.
class Indentation {
 public:
  /// The first line has depth 0. Errors give the cause alone, with no position.
  std::size_t depth_of(std::string_view line) {
    const std::string_view indent = line.substr(0, line.find_first_not_of(" \t"));
    if (open_.empty() ||
        (indent.size() > open_.back().size() && indent.starts_with(open_.back()))) {
      if (open_.size() == kDeepestNesting) throw Error(over_limit(kDeepestNesting, "indentations"));
      open_.emplace_back(indent);
    }
    while (!open_.empty() && open_.back() != indent) open_.pop_back();
    if (open_.empty()) {
      throw Error("the indentation matches no line above it; are tabs and spaces mixed?");
    }
    return open_.size() - 1;
  }

 private:
  std::vector<std::string> open_;
};

}  // namespace bddstream::feature_model
