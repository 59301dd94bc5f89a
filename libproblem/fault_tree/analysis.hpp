#pragma once

#include <functional>
#include <span>
#include <vector>

#include "libproblem/fault_tree/modules.hpp"
#include "libproblem/fault_tree/probability.hpp"

namespace bddstream::fault_tree {

/// One top event of a model. Every call needs the deep stack.
class Analysis {
 public:
  /// A module's BDD.
  struct Solution {
    StoredBdd bdd;
    std::vector<Part> parts;  ///< By level, from 0.
    bool is_monotone;
  };

  /// The model must outlive this.
  Analysis(const open_psa::Model& model, network::NetId top, unsigned jobs = 1);
  ~Analysis();

  /// Finds the exact probability. If it throws, probability() still has true bounds.
  /// `on_hard` is called once, if it comes to look as if the end is far off.
  void solve(std::function<void()> on_hard = {});
  [[nodiscard]] Range probability() const { return ranges_.empty() ? Range() : ranges_.back(); }

  /// The basic events below the top, as inputs of the model, ascending. Part i is events()[i].
  [[nodiscard]] std::span<const network::NetId> events() const { return events_; }
  [[nodiscard]] const Chance& chance(Part event) const { return model_.chances[events_[event]]; }

  // The rest is for after solve().

  /// Of each of events() on the top event.
  std::vector<Influence> influences();

  /// The basic events in an order that suits the top event's BDD, and that BDD, whose variable v is
  /// order[v].
  [[nodiscard]] std::vector<Part> event_order() const;
  [[nodiscard]] Function function(std::span<const Part> order) const;

  /// Each comes after those that it reads, and the last is the top's.
  [[nodiscard]] std::span<const Solution> solutions() const { return solutions_; }
  Archive& archive() { return archive_; }

 private:
  struct Work;

  [[nodiscard]] Part part_of(std::size_t module) const { return events_.size() + module; }
  [[nodiscard]] std::vector<Range> ranges_of(std::span<const Part> parts) const;
  [[nodiscard]] std::vector<Chance> chances_of(std::span<const Part> parts) const;
  void advance(std::size_t module);
  void build(std::size_t module);
  void improve_bounds(std::size_t module);
  void add_events(Part part, std::vector<Part>& order) const;

  const open_psa::Model& model_;
  std::vector<network::NetId> cone_;
  std::span<const network::NetId> events_;  // The first of those.
  unsigned jobs_;
  Archive archive_;
  std::vector<Work> work_;           // By module.
  std::vector<Solution> solutions_;  // By module.
  std::vector<Range> ranges_;        // By part.
  std::vector<bool> is_exact_;       // By part.
};

}  // namespace bddstream::fault_tree
