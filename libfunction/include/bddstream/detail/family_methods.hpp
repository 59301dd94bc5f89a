#pragma once

#include <functional>
#include <span>

#include "bddstream/archive.hpp"
#include "bddstream/family.hpp"

namespace bddstream::sweep {
class Store;
struct Diagram;
}  // namespace bddstream::sweep

// What the project's own libraries need of a Family beyond its public calls.
namespace bddstream::detail {

/// The family of the reduced zero-suppressed diagram that `build` makes, with variable v at level
/// v + 1. It is called once more if the memory does not suffice.
Family swept_family(const FunctionManager& manager,
                    const std::function<sweep::Diagram(sweep::Store&)>& build);

/// The minimal solutions of `f`, whose level l is vars[l - 1]. Those ascend. `f` has no node at or
/// below the index `before`. It is quicker if `f` is known to be monotone.
Family minimal_solutions(const FunctionManager& manager, Archive& archive, Edge f,
                         std::uint64_t before, std::span<const sbdd::Var> vars, bool is_monotone);

/// In a nested family, a variable may stand for any one set of an inner family, which may be nested
/// too. The inner family's variables are numbered between that variable and the next of the outer.
struct InnerFamily {
  sbdd::Var var;
  sbdd::Var last;  ///< The last of its own variables.
  Family sets;
};

// In both, `inner` is by falling variable, so each comes after those that it uses.

Family flatten(const Family& outer, std::span<const InnerFamily> inner);
/// count_by_size() of the flat family, which is not built.
std::vector<mpz_class> count_by_size(const Family& outer, std::span<const InnerFamily> inner);

}  // namespace bddstream::detail
