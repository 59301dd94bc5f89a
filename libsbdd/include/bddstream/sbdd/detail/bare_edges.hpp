#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "bddstream/sbdd/manager.hpp"

namespace bddstream::sbdd::nodes {

/// Not public. Operations on edges that the caller keeps in a table of its own, which spares each
/// result the cost of a Bdd. The manager and the edges are as in nodes.hpp, and a manager can have
/// one of these at a time.
class BareEdges {
 public:
  using Edge = std::uint32_t;

  /// Passes every edge that the caller holds to its argument, which may change it. Two calls in a
  /// row must take them in the same order.
  using Walk = std::function<void(const std::function<void(Edge&)>&)>;

  /// An edge by its place in the caller's table, since any operation may move the nodes.
  struct Operand {
    const Edge* place;
    bool is_negated;

    [[nodiscard]] Edge edge() const {
      return *place ^ Edge { is_negated };
    }
    Operand operator~() const { return {place, !is_negated}; }
  };

  static constexpr Edge kFalseEdge = 0;
  static constexpr Operand kZero{&kFalseEdge, false};

  struct Usage {
    std::uint64_t steps;
    std::size_t stored_nodes;
    std::size_t variables;
  };

  BareEdges(Manager manager, Walk walk);
  BareEdges(const BareEdges&) = delete;
  BareEdges& operator=(const BareEdges&) = delete;
  ~BareEdges();

  /// Must be called when the caller stops holding an edge.
  void note_garbage() noexcept { may_have_garbage_ = true; }

  [[nodiscard]] Edge edge_of(const Bdd& f) const;
  [[nodiscard]] Bdd handle(Edge f) const;
  [[nodiscard]] Level level(Edge f) const;
  [[nodiscard]] Edge child(Edge f, bool is_high) const;

  [[nodiscard]] Usage usage() const;
  void set_step_limit(std::uint64_t total);

  // Each result is valid until the next operation, unless the caller holds it by then.
  Edge node(Var var, Operand low, Operand high);
  Edge ite(Operand condition, Operand then, Operand otherwise);
  Edge and_exists(Operand f, Operand g, std::span<const Var> vars);
  Edge rename(Operand f, std::span<const Var> vars);

 private:
  Manager manager_;
  Core& core_;
  bool& may_have_garbage_;
};

}  // namespace bddstream::sbdd::nodes
