#include "libproblem/equivalence/latch_names.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "libnetwork/name_index.hpp"

namespace bddstream::equivalence {
namespace {

using network::NameIndex;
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
    const auto text_of = [&](NameIndex::Number i) -> std::string_view { return offered[i].text; };
    NameIndex partners(offered.size());
    for (NameIndex::Number i = 0; i < offered.size(); ++i) {
      if (offered[i].text.empty() || is_paired[1][offered[i].latch]) continue;
      partners.find_or_add(offered[i].text, i, text_of);
    }
    for (const LatchName& name : names_of(first)) {
      const auto found = partners.find(name.text, text_of);
      if (!found) continue;
      const LatchName& partner = offered[*found];
      if (is_paired[0][name.latch] || is_paired[1][partner.latch]) continue;
      is_paired[0][name.latch] = is_paired[1][partner.latch] = true;
      pairs.push_back({name.latch, partner.latch, name.inverted != partner.inverted});
    }
  }
  std::ranges::sort(pairs, {}, &LatchPair::first);
  return pairs;
}

}  // namespace bddstream::equivalence
