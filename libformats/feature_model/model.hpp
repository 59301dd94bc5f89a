#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "libformats/dimacs/dimacs.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::feature_model {

/// The limit on the depth of a feature tree, and of the operators in a constraint.
inline constexpr std::size_t kDeepestNesting = 10'000;

/// Features are numbered from 1, in the order of their file. The first is the root.
using Feature = network::Variable;

/// A product that has the parent has from `least` to `most` of the members, and any other product
/// has none of them. Mandatory, optional, or and alternative groups are all of this form.
struct Group {
  static constexpr std::size_t kAny = SIZE_MAX;

  Feature parent = 0;
  std::size_t least = 0;
  std::size_t most = kAny;
  std::vector<Feature> members = {};
};

/// The features' names, which are all different.
class Features {
 public:
  /// Errors give the cause alone, with no position.
  Feature add(const std::string& name);

  [[nodiscard]] std::optional<Feature> find(const std::string& name) const;
  [[nodiscard]] const std::string& name(Feature feature) const { return names_[feature - 1]; }
  [[nodiscard]] Feature size() const { return names_.size(); }

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, Feature> numbers_;
};

/// A feature diagram (Kang and others) with group cardinalities (Riebisch and others).
struct Model {
  Features features;
  std::vector<Group> groups;
  network::Network constraints;  ///< Each root is a cross-tree constraint on the features.
};

/// Constraints whose solutions are the model's products (Batory, "Feature models, grammars, and
/// propositional formulas"). Any variables after the features are projected away.
dimacs::Cnf to_cnf(const Model& model);

}  // namespace bddstream::feature_model
