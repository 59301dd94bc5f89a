#pragma once

#include <array>
#include <map>
#include <utility>
#include <vector>

#include "bddstream/edge.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/weights.hpp"
#include "bddstream/wide_float.hpp"

namespace bddstream::detail {

/// The probabilities of false and of true. Both are carried, since 1 - p would lose a tiny one.
using Chance = std::array<WideFloat, 2>;

/// The Fold algebra of weighted counting. Each variable's weights are scaled to add up to 1, so a
/// skipped level changes nothing; scale() undoes that at the end.
class ChanceTable {
 public:
  using Value = Chance;

  /// A value that is not the `given` one weighs nothing.
  ChanceTable(Weights weights, const std::map<Level, bool>& given, std::size_t memory)
      : weights_(std::move(weights)), nodes_(memory) {
    for (const auto& [level, value] : given) {
      weights_.try_emplace(level, std::array<mpq_class, 2>{1, 1}).first->second[value ? 0 : 1] = 0;
    }
    if (!weights_.empty()) variables_.resize(weights_.rbegin()->first + 1, fair());
    for (const auto& [level, weight] : weights_) {
      const mpq_class sum = weight[0] + weight[1];
      if (sum == 0) continue;
      variables_[level] = {WideFloat(mpq_class(weight[0] / sum)),
                           WideFloat(mpq_class(weight[1] / sum))};
    }
  }

  [[nodiscard]] Chance of_variable(Level level) const {
    return level < variables_.size() ? variables_[level] : fair();
  }

  /// The weighted count of all assignments to `vars` variables.
  [[nodiscard]] WideFloat scale(Level vars) const {
    WideFloat product(1.0);
    auto listed = weights_.begin();
    for (Level level = 1; level <= vars; ++level) {
      if (listed != weights_.end() && listed->first == level) {
        product *= WideFloat(mpq_class(listed->second[0] + listed->second[1]));
        ++listed;
      } else {
        product *= WideFloat(2.0);
      }
    }
    return product;
  }

  Chance load(Edge f) {
    if (f.is_constant()) return oriented({WideFloat(1.0), WideFloat()}, f);
    return oriented(nodes_.get(f.index()), f);
  }
  void store(Edge f, const Chance& chance) { nodes_.set(f.index(), oriented(chance, f)); }

  [[nodiscard]] Chance join(Level level, const Chance& low, const Chance& high) const {
    const Chance x = of_variable(level);
    return {x[0] * low[0] + x[1] * high[0], x[0] * low[1] + x[1] * high[1]};
  }

 private:
  static Chance fair() { return {WideFloat(0.5), WideFloat(0.5)}; }
  static Chance oriented(const Chance& chance, Edge f) {
    return f.sign() ? Chance{chance[1], chance[0]} : chance;
  }

  Weights weights_;
  std::vector<Chance> variables_;
  SpillArray<Chance> nodes_;
};

}  // namespace bddstream::detail
