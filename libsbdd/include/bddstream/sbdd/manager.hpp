#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <new>
#include <span>
#include <vector>

#include "bddstream/sbdd/bdd.hpp"

namespace bddstream::sbdd {

/// The attributes that edges carry. Each kind includes those before it, and is compiled apart from
/// the others.
enum class Edges {
  none,
  negate,  ///< Output inverters: a function and its complement share their nodes.
  invert,  ///< Input inverters: so do two nodes with their children exchanged.
  shift,   ///< Variable shifters: so do graphs that differ only by a distance in levels.
};

/// How sifting takes a variable back to the best level that it has seen.
enum class SiftReturn {
  swap,     ///< Level by level, as it came.
  restore,  ///< From a saved copy of the graph, wherever copying is less work than swapping.
};

struct SiftOptions {
  SiftReturn way_back = SiftReturn::restore;
  /// A variable turns back when the graph has grown by this factor over the best size.
  double max_growth = 1.2;
  /// Passes over all variables. They end early once a pass gains less than one percent.
  unsigned passes = 1;
  /// A pass moves each variable, then each group of symmetric ones, and then every run of 2 up to
  /// this many neighbours. Runs get out of minima that hold a single variable; 3 is a good effort.
  unsigned largest_block = 1;
  /// Neighbours that are in the same one of these groups move as one, and keep their order.
  std::vector<std::vector<Var>> groups = {};
};

inline constexpr std::size_t kNoNodeLimit = SIZE_MAX;

struct Options {
  Edges edges = Edges::negate;
  /// Keep functions of the lowest four levels as truth tables inside the edge, with no nodes.
  bool truth_table_leaves = false;
  std::size_t node_limit = kNoNodeLimit;
  /// Sift whenever the live nodes have doubled, also in the middle of an operation.
  bool auto_sift = false;
  /// The live nodes at which automatic sifting first runs, and above which it no longer does.
  std::size_t first_sift = 4096;
  std::size_t last_sift = kNoNodeLimit;
  SiftOptions sift = {};
};

struct Statistics {
  std::size_t peak_nodes = 0;  ///< Most nodes stored at once, uncollected ones included.
  std::uint64_t collections = 0;
  std::uint64_t cache_misses = 0;  ///< Recursive steps that had to be computed.
  std::uint64_t sifts = 0;
  std::uint64_t swaps = 0;     ///< Exchanges of adjacent levels.
  std::uint64_t restores = 0;  ///< Returns to a saved graph.
  double sift_seconds = 0;     ///< Processor time.
};

/// Thrown when a result does not fit the node limit, even after collecting garbage.
class NodeLimit : public std::bad_alloc {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "over the node limit"; }
};

inline constexpr std::uint64_t kNoStepLimit = UINT64_MAX;

/// Thrown by an operation that takes the manager past its limit on steps.
class StepLimit : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "over the step limit"; }
};

/// The shared graph of a set of functions, and its variable order. Copies of a Manager refer to the
/// same graph, which lasts until its last Manager and Bdd are gone. One thread at a time may use a
/// graph; different graphs are independent.
class Manager {
 public:
  /// Variables 0 to `variables` - 1, with variable v at level v + 1.
  explicit Manager(std::size_t variables = 0, const Options& options = {});

  bool operator==(const Manager&) const = default;

  [[nodiscard]] std::size_t variables() const;
  /// Adds a variable below all others. Throws with truth-table leaves, whose levels are fixed.
  Var add_variable();

  [[nodiscard]] Bdd constant(bool value) const;
  [[nodiscard]] Bdd variable(Var var) const;
  /// The conjunction of the literals.
  [[nodiscard]] Bdd cube(std::span<const Literal> literals) const;
  /// `high` where `var` is true, else `low`. Takes constant time if `var` is above both.
  [[nodiscard]] Bdd node(Var var, const Bdd& low, const Bdd& high) const;

  [[nodiscard]] Level level_of(Var var) const;
  [[nodiscard]] Var var_at(Level level) const;
  /// All variables, from the top down.
  [[nodiscard]] std::vector<Var> order() const;
  /// Takes all variables, from the top down. If it throws, the order is as it was.
  void set_order(std::span<const Var> order);

  /// Moves each variable to the level where the graph is smallest. Short of memory, it does what it
  /// can and does not throw.
  void sift();
  void sift(const SiftOptions& options);

  [[nodiscard]] const Options& options() const;
  void set_auto_sift(bool enabled);
  void set_node_limit(std::size_t nodes);

  /// The work done so far, in constant time: the recursive steps of operations, and reordering in
  /// units that take about as long. It is a measure of time that does not depend on the clock.
  [[nodiscard]] std::uint64_t steps() const;
  /// Once steps() has reached `total`, operations throw StepLimit within a few hundred more, and
  /// sifting ends early with what it has gained. The limit may be raised afterwards.
  void set_step_limit(std::uint64_t total);

  /// Collects garbage, and counts the decision nodes that some Bdd needs.
  std::size_t live_nodes();
  /// Live nodes and garbage together, in constant time.
  [[nodiscard]] std::size_t stored_nodes() const;
  /// Collects garbage and frees every table that can be rebuilt, which the next operation does.
  void release_memory();
  [[nodiscard]] Statistics statistics() const;

 private:
  friend class Bdd;
  explicit Manager(Bdd anchor) : anchor_(std::move(anchor)) {}

  Bdd anchor_;  // The constant false, which keeps the graph alive.
};

}  // namespace bddstream::sbdd
