#include "libformats/feature_model/model.hpp"

#include "bddstream/error.hpp"
#include "bddstream/header.hpp"

namespace bddstream::feature_model {

Feature Features::add(const std::string& name) {
  if (name.empty()) throw Error("a feature has no name");
  if (name.size() > dimacs::kLongestName) {
    throw Error("a name passes the limit of " + std::to_string(dimacs::kLongestName) + " bytes");
  }
  if (size() == kMaxLevel) throw Error(over_limit(kMaxLevel, "features"));
  if (!numbers_.try_emplace(name, size() + 1).second) {
    throw Error("the feature " + quote(name) + " is in the tree twice");
  }
  names_.push_back(name);
  return size();
}

std::optional<Feature> Features::find(const std::string& name) const {
  const auto found = numbers_.find(name);
  return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace bddstream::feature_model
