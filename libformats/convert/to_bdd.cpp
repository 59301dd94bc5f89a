#include "libformats/convert/to_bdd.hpp"

#include <unordered_map>

#include "bddstream/deep_stack.hpp"

namespace bddstream::convert {
namespace {

struct BddCopier {
  sbdd::Bdd copy(Edge f) {
    if (f.is_constant()) return manager.constant(f.sign());
    if (f.sign()) return ~copy(~f);
    if (const auto known = copies.find(f.index()); known != copies.end()) return known->second;
    check_stack();
    const auto [low, high] = store.cofactors(f);
    const sbdd::Bdd low_copy = copy(low);
    sbdd::Bdd result = manager.node(vars[f.level() - 1], low_copy, copy(high));
    return copies[f.index()] = std::move(result);
  }

  detail::NodeStore& store;
  const sbdd::Manager& manager;
  std::span<const sbdd::Var> vars;
  std::unordered_map<std::uint64_t, sbdd::Bdd> copies;
};

}  // namespace

sbdd::Bdd to_bdd(detail::NodeStore& store, Edge f, const sbdd::Manager& manager,
                 std::span<const sbdd::Var> vars) {
  return BddCopier{store, manager, vars, {}}.copy(f);
}

}  // namespace bddstream::convert
