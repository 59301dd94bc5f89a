#include "bddstream/sbdd/detail/bare_edges.hpp"

#include <cassert>

#include "core.hpp"

namespace bddstream::sbdd::nodes {

namespace {

template <class Attempt>
BareEdges::Edge compute_bare(Core& core, const Attempt& attempt) {
  return static_cast<BareEdges::Edge>(core.compute(std::cref(attempt)));
}

}  // namespace

BareEdges::BareEdges(Manager manager, Walk walk)
    : manager_(std::move(manager)),
      core_(Core::of(manager_.constant(false))),
      may_have_garbage_(core_.maybe_garbage()) {
  assert(core_.options().edges == Edges::negate && !core_.options().truth_table_leaves);
  core_.set_outer_roots([walk = std::move(walk)](const auto& visit) {
    walk([&](Edge& held) {
      sbdd::Edge edge = held;
      visit(edge);
      held = static_cast<Edge>(edge);
    });
  });
}

BareEdges::~BareEdges() {
  core_.set_outer_roots({});
}

BareEdges::Edge BareEdges::edge_of(const Bdd& f) const {
  return static_cast<Edge>(core_.edge(f));
}

Bdd BareEdges::handle(Edge f) const {
  return core_.handle(f);
}

Level BareEdges::level(Edge f) const {
  return core_.engine().branch(f).level;
}

BareEdges::Edge BareEdges::child(Edge f, bool is_high) const {
  const Branch branch = core_.engine().branch(f);
  return static_cast<Edge>(is_high ? branch.high : branch.low);
}

BareEdges::Usage BareEdges::usage() const {
  return {core_.steps(), core_.engine().size(), core_.order().size()};
}

void BareEdges::set_step_limit(std::uint64_t total) {
  core_.set_step_limit(total);
}

BareEdges::Edge BareEdges::node(Var var, Operand low, Operand high) {
  return compute_bare(core_, [&](Engine&) { return core_.node(var, low.edge(), high.edge()); });
}

BareEdges::Edge BareEdges::ite(Operand condition, Operand then, Operand otherwise) {
  return compute_bare(core_, [&](Engine& engine) {
    return engine.ite(condition.edge(), then.edge(), otherwise.edge());
  });
}

BareEdges::Edge BareEdges::and_exists(Operand f, Operand g, std::span<const Var> vars) {
  return compute_bare(core_, [&](Engine& engine) {
    return engine.and_exists(f.edge(), g.edge(), core_.cube_of_set(vars));
  });
}

BareEdges::Edge BareEdges::rename(Operand f, std::span<const Var> vars) {
  return compute_bare(core_, [&](Engine&) { return core_.rename(f.edge(), vars); });
}

}  // namespace bddstream::sbdd::nodes
