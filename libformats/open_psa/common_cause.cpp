#include "libformats/open_psa/common_cause.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "bddstream/stop.hpp"
#include "libformats/open_psa/limits.hpp"

namespace bddstream::open_psa {
namespace {

/// By how many members fail together.
using ByLevel = std::map<std::size_t, Real>;

Real binomial(std::size_t n, std::size_t k) {
  Real result = 1;
  for (std::size_t i = 1; i <= k; ++i) result = result * (n - k + i) / i;
  return result;
}

/// The parts of a group may come in any order. The standard's schema and its example differ in
/// that.
const Element& part_of_group(const Element& group, std::string_view tag) {
  const auto found = std::ranges::find_if(group.children, [&](const Element& part) {
    return part.tag == tag || (tag == "factors" && part.tag == "factor");
  });
  if (group.children.size() == 3 && found != group.children.end()) return *found;
  throw group.error("a common-cause group has 'members', 'distribution' and its factors");
}

/// The levels must rise from `first` by one, and may stop short of the number of members.
ByLevel read_factors(const Element& group, std::size_t first, const Variables& variables) {
  const Element& list = part_of_group(group, "factors");
  if (list.tag == "factors") list.expect_children(1);
  ByLevel factors;
  for (const Element& factor :
       list.tag == "factors" ? std::span(list.children) : std::span(&list, 1)) {
    if (factor.tag != "factor") throw factor.unsupported();
    factor.expect_children(1, 1);
    const std::size_t level = factor.find("level") ? factor.count("level") : first + factors.size();
    if (level < first || level > members_of(group).size() || factors.contains(level)) {
      throw factor.error("this group takes one factor for each level from " +
                         std::to_string(first) + " to at most " +
                         std::to_string(members_of(group).size()) + ", and no other for level " +
                         std::to_string(level));
    }
    factors[level] = evaluate_fraction(factor.children[0], variables, "the factor");
  }
  if (factors.rbegin()->first != first + factors.size() - 1)
    throw list.error("a level's factor is missing");
  return factors;
}

/// Each factor is the chance that a failure which has reached the level before goes on to its own.
ByLevel greek_letter_shares(const ByLevel& factors, std::size_t members) {
  ByLevel shares;
  Real reached = 1;
  for (std::size_t level = 1; level <= factors.size() + 1; ++level) {
    const Real goes_on = factors.contains(level + 1) ? factors.at(level + 1) : 0;
    shares[level] = reached * (1 - goes_on) / binomial(members - 1, level - 1);
    reached *= goes_on;
  }
  return shares;
}

/// For tests that are not staggered.
ByLevel alpha_shares(ByLevel factors, std::size_t members, const Element& group) {
  Real total = 0;
  for (const auto& [level, factor] : factors) total += level * factor;
  if (total == 0) throw group.error("all the alpha factors are 0");
  for (auto& [level, factor] : factors)
    factor *= level / (binomial(members - 1, level - 1) * total);
  return factors;
}

ByLevel phi_shares(ByLevel factors, const Element& group) {
  constexpr Real kRounding = 1e-4;
  Real total = 0;
  for (const auto& [level, factor] : factors) total += factor;
  if (std::abs(total - 1) > kRounding) throw group.error("the phi factors must add up to 1");
  return factors;
}

/// The probability of one event of each level, as a share of a member's probability.
ByLevel shares_of(const Element& group, const Variables& variables) {
  const std::size_t members = members_of(group).size();
  const std::string_view model = group.text("model");
  if (model == "MGL") return greek_letter_shares(read_factors(group, 2, variables), members);
  if (model == "alpha-factor")
    return alpha_shares(read_factors(group, 1, variables), members, group);
  if (model == "phi-factor") return phi_shares(read_factors(group, 1, variables), group);
  if (model != "beta-factor") {
    throw group.error("the model " + quote(model) +
                      " is not beta-factor, MGL, alpha-factor or phi-factor");
  }
  const Real beta = read_factors(group, members, variables).at(members);
  return {{1, 1 - beta}, {members, beta}};
}

void add_subsets(std::size_t members, std::size_t size, Real probability,
                 std::vector<CommonCause>& causes) {
  std::vector<char> chosen(members);
  std::fill_n(chosen.begin(), size, 1);
  do {
    throw_if_stop_requested();
    CommonCause& cause = causes.emplace_back(CommonCause{{}, probability});
    for (std::size_t member = 0; member < members; ++member) {
      if (chosen[member] != 0) cause.members.push_back(member);
    }
  } while (std::prev_permutation(chosen.begin(), chosen.end()));
}

}  // namespace

std::span<const Element> members_of(const Element& group) {
  const Element& members = part_of_group(group, "members");
  members.expect_children(2, kMostGroupMembers);
  return members.children;
}

std::vector<CommonCause> common_causes(const Element& group, const Variables& variables,
                                       std::size_t most) {
  const std::size_t members = members_of(group).size();
  const Element& distribution = part_of_group(group, "distribution");
  distribution.expect_children(1, 1);
  const Real total =
      evaluate_fraction(distribution.children[0], variables, "the group's probability");
  const ByLevel shares = shares_of(group, variables);
  Real count = 0;
  for (const auto& [level, share] : shares) count += binomial(members, level);
  if (count > most) {
    throw group.error("the group takes the model past the limit of " + std::to_string(kMostEvents) +
                      " basic events");
  }
  std::vector<CommonCause> causes;
  for (const auto& [level, share] : shares) add_subsets(members, level, share * total, causes);
  return causes;
}

}  // namespace bddstream::open_psa
