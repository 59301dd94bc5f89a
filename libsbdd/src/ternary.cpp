#include "bddstream/sbdd/ternary.hpp"

#include "bddstream/error.hpp"
#include "bddstream/sbdd/manager.hpp"

namespace bddstream::sbdd {

Ternary::Ternary(Bdd lower, Bdd upper) : lower_(std::move(lower)), upper_(std::move(upper)) {
  if (!(lower_ - upper_).is_false()) throw Error("the lower bound is not within the upper bound");
}

Ternary Ternary::with_dont_cares(const Bdd& on, const Bdd& dont_care) {
  return {Ordered{}, on - dont_care, on | dont_care};
}

bool Ternary::admits(const Bdd& f) const {
  return conflict(Ternary(f)).is_false();
}

Bdd Ternary::conflict(const Ternary& other) const {
  return (lower_ - other.upper_) | (other.lower_ - upper_);
}

Bdd Ternary::join(Var d) const {
  if (restrict(lower_, d, false) != lower_ || restrict(upper_, d, false) != upper_) {
    throw Error("the function depends on its D variable");
  }
  return lower_.manager().node(d, lower_, upper_);
}

Ternary Ternary::split(const Bdd& joined, Var d) {
  return {restrict(joined, d, false), restrict(joined, d, true)};
}

Ternary Ternary::operator~() const {
  return {Ordered{}, ~upper_, ~lower_};
}

Ternary Ternary::operator&(const Ternary& other) const {
  return {Ordered{}, lower_ & other.lower_, upper_ & other.upper_};
}

Ternary Ternary::operator|(const Ternary& other) const {
  return {Ordered{}, lower_ | other.lower_, upper_ | other.upper_};
}

Ternary Ternary::operator^(const Ternary& other) const {
  return {Ordered{}, conflict(other), (upper_ - other.lower_) | (other.upper_ - lower_)};
}

}  // namespace bddstream::sbdd
