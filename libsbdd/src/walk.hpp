#pragma once

#include <vector>

#include "engine.hpp"

namespace bddstream::sbdd {

/// Walks down from `pending`, passing every branch for which `is_new(edge)` holds to `visit`.
template <class IsNew, class Visit>
void walk_down(const Engine& engine, std::vector<Edge> pending, IsNew is_new, Visit visit) {
  while (!pending.empty()) {
    const Edge f = pending.back();
    pending.pop_back();
    if (f <= kTrue || !is_new(f)) continue;
    const Branch branch = engine.branch(f);
    visit(branch);
    pending.push_back(branch.low);
    pending.push_back(branch.high);
  }
}

}  // namespace bddstream::sbdd
