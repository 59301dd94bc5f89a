#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "bddstream/sbdd/manager.hpp"
#include "engine.hpp"
#include "recent_lists.hpp"
#include "roots.hpp"

namespace bddstream::sbdd {

class LevelGraph;

/// What all the handles of one manager share. It decides when to collect and when to sift, and
/// runs an operation again after either has made room for it.
class Core {
 public:
  /// Computes an edge. It must look up its operands and their levels itself, each time it is run.
  using Attempt = std::function<Edge(Engine&)>;

  /// A new graph, which belongs to the returned constant and to all later handles together.
  static Bdd create(std::size_t variables, const Options& options);
  /// Throws for an empty Bdd.
  static Core& of(const Bdd& f);

  void retain(Roots::Id root) noexcept;
  /// True if that was the last handle of all.
  bool release(Roots::Id root) noexcept;

  /// Throws if `f` is not of this graph.
  [[nodiscard]] Edge edge(const Bdd& f) const;
  Bdd handle(Edge edge);
  [[nodiscard]] const Engine& engine() const { return *engine_; }

  /// The bit of an edge that complements it, or 0 where there is none.
  [[nodiscard]] Edge sign_bit() const { return options_.edges == Edges::none ? 0 : 1; }
  /// Whether it has output inverters and nothing else. Its edges then fit 32 bits.
  [[nodiscard]] bool is_plain() const {
    return options_.edges == Edges::negate && !options_.truth_table_leaves;
  }

  /// Any call may move every node, so only handles and other roots hold across it.
  template <class Function>
  Edge compute(const Function& attempt) {
    return attempt_until_done(std::cref(attempt));
  }
  template <class Function>
  Bdd run(const Function& attempt) {
    return handle(compute(attempt));
  }

  /// Runs a recursion through all levels on a stack that is deep enough for it.
  void recurse(const std::function<void()>& work) const;

  /// Further roots, for one caller at a time that has too many to give each a handle.
  std::vector<Edge>& pinned() { return pinned_; }
  void unpin();

  /// Roots that libfunction keeps in its own table. It calls note_garbage() when it drops one.
  RootWalk& outer_roots() { return outer_roots_; }
  void note_garbage() noexcept { maybe_garbage_ = true; }

  // These are for use inside an Attempt.
  Edge cube(std::span<const Literal> literals);
  Edge cube_of_set(std::span<const Var> vars);
  Edge node(Var var, Edge low, Edge high);
  Edge rename(Edge f, std::span<const Var> vars);
  /// Replaces level l by by_level[l], unless that is kNoEdge or past the end.
  Edge compose(Edge f, std::span<const Edge> by_level);

  [[nodiscard]] const std::vector<Var>& order() const { return order_; }
  [[nodiscard]] Level level_of(Var var) const;
  [[nodiscard]] Var var_at(Level level) const;
  Var add_variable();
  void set_order(std::span<const Var> order);
  void sift(const SiftOptions& options);

  [[nodiscard]] std::uint64_t steps() const;
  void set_step_limit(std::uint64_t total) { step_limit_ = total; }

  Options& options() { return options_; }
  void collect();
  void release_memory();
  [[nodiscard]] Statistics statistics() const;

 private:
  struct Replacements {
    std::vector<Edge> by_level;
    std::uint64_t id = 0;
  };

  Core(std::size_t variables, const Options& options);

  Edge attempt_until_done(const Attempt& attempt);
  Edge attempt_within(const Attempt& attempt, std::size_t ceiling);
  void walk_roots(const std::function<void(Edge&)>& visit);
  void collect(Index keep_from);
  void tidy();
  void plan_garbage();
  void forget_lists();
  [[nodiscard]] std::uint64_t steps_left() const;
  [[nodiscard]] bool may_sift() const;
  [[nodiscard]] std::size_t sift_threshold() const;
  void sift_collected(const SiftOptions& options);

  // In reorder.cpp.
  void transfer(const Engine& from, Engine& to, std::span<Edge> roots) const;
  LevelGraph export_graph();
  std::vector<Bdd> bare_variables();
  void tie_groups(LevelGraph& graph, const std::vector<std::vector<Var>>& groups) const;
  void import_graph(LevelGraph graph, std::vector<Var> order);

  Options options_;
  Statistics statistics_;
  std::unique_ptr<Engine> engine_;
  Roots roots_;
  std::vector<Edge> pinned_;
  RootWalk outer_roots_;

  // These hold edges that are no roots, and so are cleared whenever nodes move.
  RecentLists<Var, Edge> sets_;
  RecentLists<Var, Replacements> renamings_;
  RecentLists<Edge, std::uint64_t> compositions_;
  std::uint64_t last_replacements_id_ = 0;

  std::vector<Var> order_;
  std::vector<Level> levels_;
  std::uint64_t reordering_steps_ = 0;
  std::uint64_t step_limit_ = kNoStepLimit;
  std::size_t handles_ = 0;
  std::size_t collected_size_ = 0;  // Nodes after the last collection.
  std::size_t allowed_garbage_ = 0;
  std::size_t sifted_size_ = 0;  // Nodes after the last sifting.
  std::size_t sift_growth_ = 2;  // The factor over that at which to sift again.
  bool maybe_garbage_ = false;
};

}  // namespace bddstream::sbdd
