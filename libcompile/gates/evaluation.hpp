#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "bddstream/sbdd/manager.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libnetwork/live_values.hpp"

namespace bddstream::gates {

/// Builds a network's functions gate by gate in a manager whose variable v - 1 is the network's v.
/// A gate's function is dropped after its last use.
class Evaluation {
 public:
  struct Limits {
    /// Bytes of the budget to leave for whoever uses the results.
    std::size_t headroom = 0;
    std::size_t nodes = sbdd::kNoNodeLimit;

    /// Gives up once the work done is a fair share of what truth tables would take for the rest.
    bool yield_to_tables = true;

    /// Gives up once the order is settled and the functions are large enough for a sweep to pay.
    bool yield_to_sweep = false;
    /// The manager's steps in all.
    effort::Steps steps = effort::kNoStepLimit;
  };

  /// The network must outlive this.
  Evaluation(const network::Network& network, sbdd::Manager manager);

  /// Goes on until every root is built, or to a limit, and says whether every root is. Running out
  /// of memory is a limit. `pause` is asked before each step whether to return for now.
  bool run(const Limits& limits, const std::function<bool()>& pause = {});

  /// Whether the work done is a fair share of what truth tables would take for the other roots.
  bool tables_are_quicker();

  /// For a line of progress.
  [[nodiscard]] std::string status() const;

  [[nodiscard]] sbdd::Manager& manager() { return manager_; }
  [[nodiscard]] std::size_t gates_done() const { return values_.next() - network_.first_gate(); }

  /// One for each root; empty if it is not built yet.
  [[nodiscard]] const std::vector<sbdd::Bdd>& roots() const { return roots_; }

  /// The function of a gate that is built and that something unbuilt still reads.
  [[nodiscard]] const sbdd::Bdd& waiting(network::Node gate) const { return values_[gate]; }

 private:
  [[nodiscard]] bool done() const { return roots_done_ == roots_.size(); }
  void step();
  [[nodiscard]] sbdd::Bdd value(network::Signal signal) const;
  void step_within(const Limits& limits);
  double steps_of_tables();

  const network::Network& network_;
  sbdd::Manager manager_;
  network::LiveValues<sbdd::Bdd> values_;  // Of the gates.
  std::vector<sbdd::Bdd> roots_;
  std::vector<std::size_t> root_queue_;  // The roots, in the order in which their nodes are built.
  std::size_t roots_done_ = 0;
  std::vector<double> table_steps_;  // For the roots from each place in the queue on.
};

/// A manager with `order` as its order. With `sift` it reorders as its graph grows.
sbdd::Manager make_manager(std::span<const sbdd::Var> order, bool sift, sbdd::Options options = {});

/// Sifts a finished graph, the more thoroughly the smaller it is.
void sift_finally(sbdd::Manager& manager);

}  // namespace bddstream::gates
