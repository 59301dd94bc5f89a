#include "libproblem/equivalence/latch_names.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <unordered_map>

namespace bddstream::equivalence {
namespace {

using network::Netlist;

struct LatchName {
  std::string text;
  std::size_t latch = 0;
  bool inverted = false;  // The name is that of the state's complement.
};

using LatchNames = std::vector<LatchName>;

LatchNames state_names(const Netlist& netlist) {
  LatchNames names;
  for (const auto& latch : netlist.latches())
    names.push_back({netlist[latch.state].name, names.size()});
  return names;
}

LatchNames instance_names(const Netlist& netlist) {
  LatchNames names;
  for (const auto& latch : netlist.latches()) names.push_back({latch.instance, names.size()});
  return names;
}

LatchNames copy_names(const Netlist& netlist) {
  LatchNames names = state_names(netlist);
  for (const bool inverted : {false, true}) {
    std::vector<std::vector<std::string>> others = other_names(netlist, inverted);
    for (std::size_t latch = 0; latch < others.size(); ++latch) {
      for (std::string& name : others[latch]) names.push_back({std::move(name), latch, inverted});
    }
  }
  return names;
}

}  // namespace

std::vector<LatchPair> pair_by_names(const Netlist& first, const Netlist& second,
                                     NamesFirst priority) {
  std::array kinds{state_names, copy_names, instance_names};
  if (priority == NamesFirst::instances) kinds = {instance_names, state_names, copy_names};
  std::array is_paired{std::vector<bool>(first.latches().size()),
                       std::vector<bool>(second.latches().size())};
  std::vector<LatchPair> pairs;
  for (const auto names_of : kinds) {
    if (pairs.size() == std::min(is_paired[0].size(), is_paired[1].size())) break;
    const LatchNames offered = names_of(second);
    std::unordered_map<std::string_view, const LatchName*> partners(offered.size());
    for (const LatchName& name : offered) {
      if (!name.text.empty() && !is_paired[1][name.latch]) partners.emplace(name.text, &name);
    }
    for (const LatchName& name : names_of(first)) {
      const auto found = partners.find(name.text);
      if (found == partners.end()) continue;
      const LatchName& partner = *found->second;
      if (is_paired[0][name.latch] || is_paired[1][partner.latch]) continue;
      is_paired[0][name.latch] = is_paired[1][partner.latch] = true;
      pairs.push_back({name.latch, partner.latch, name.inverted != partner.inverted});
    }
  }
  std::ranges::sort(pairs, {}, &LatchPair::first);
  return pairs;
}

}  // namespace bddstream::equivalence
