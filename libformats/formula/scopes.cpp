#include "libformats/formula/scopes.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::formula {

Scopes::Id Scopes::close() {
  closed_.push_back(std::move(open_.back()));
  open_.pop_back();
  return closed_.size() - 1;
}

void Scopes::use(Id inner) {
  open_.back().inner.push_back(inner);
  closed_[inner].used = true;
}

void Scopes::mention(Node variable) {
  open_.back().mentioned.push_back(variable);
}

/// From the outside in, passes on which of the variables that have a bit are not yet bound. A
/// definition that nothing uses counts as if it stood outside all quantifiers.
std::uint64_t Scopes::free_among(const std::vector<std::uint64_t>& bit_of) const {
  throw_if_stop_requested();
  std::uint64_t free = 0;
  std::vector<std::uint64_t> unbound_in(closed_.size());
  const auto enter = [&](const Scope& scope, std::uint64_t unbound) {
    for (const Node variable : scope.bound) unbound &= ~bit_of[variable];
    for (const Node variable : scope.mentioned) free |= unbound & bit_of[variable];
    for (const Id inner : scope.inner) unbound_in[inner] |= unbound;
  };
  enter(open_.front(), UINT64_MAX);
  for (Id id = closed_.size(); id-- > 0;) {
    enter(closed_[id], closed_[id].used ? unbound_in[id] : UINT64_MAX);
  }
  return free;
}

std::vector<Node> Scopes::only_bound(Node variables) const {
  std::vector<Node> bound;
  for (const Scope& scope : closed_)
    bound.insert(bound.end(), scope.bound.begin(), scope.bound.end());
  detail::sort_unique(bound);

  std::vector<Node> never_free;
  std::vector<std::uint64_t> bit_of(bound.empty() ? 0 : variables + 1);
  for (std::size_t first = 0; first < bound.size(); first += 64) {
    const std::span batch(bound.data() + first, std::min<std::size_t>(64, bound.size() - first));
    for (std::size_t i = 0; i < batch.size(); ++i) bit_of[batch[i]] = std::uint64_t{1} << i;
    const std::uint64_t free = free_among(bit_of);
    for (const Node variable : batch) {
      if ((free & std::exchange(bit_of[variable], 0)) == 0) never_free.push_back(variable);
    }
  }
  return never_free;
}

}  // namespace bddstream::formula
