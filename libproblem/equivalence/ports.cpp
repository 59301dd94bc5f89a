#include "libproblem/equivalence/ports.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "bddstream/error.hpp"
#include "bddstream/text.hpp"

namespace bddstream::equivalence {
namespace {

using network::CutLatch;
using network::Netlist;
using network::Trigger;

struct NamedPort {
  std::size_t position = 0;
  std::string_view name;
  bool needs_partner = true;
};

using Ports = std::vector<NamedPort>;

Ports inputs_of(const Netlist& netlist, Latches latches) {
  const std::vector<bool> is_clock = only_clocks(netlist);
  const std::size_t states = latches == Latches::apart ? netlist.latches().size() : 0;
  Ports ports;
  for (network::NetId input = 0; input < netlist.input_count() - states; ++input) {
    ports.push_back({input, netlist[input].name, !is_clock[input]});
  }
  return ports;
}

Ports outputs_of(const Netlist& netlist, Latches latches) {
  Ports ports;
  for (std::size_t i = 0; i < netlist.outputs().size(); ++i) {
    const network::Port& port = netlist.outputs()[i];
    if (latches == Latches::paired || port.role == network::Role::output) {
      ports.push_back({i, port.name});
    }
  }
  return ports;
}

/// Each name of each latch that has no namesake in `other`.
std::vector<std::pair<std::string, const CutLatch*>> stray_latches(const Netlist& netlist,
                                                                   const Netlist& other) {
  std::unordered_set<std::string_view> taken;
  for (const network::Net& input : other.inputs()) taken.insert(input.name);
  std::vector<std::pair<std::string, const CutLatch*>> strays;
  const std::vector<std::vector<std::string>> aliases = other_names(netlist);
  for (std::size_t i = 0; i < aliases.size(); ++i) {
    const CutLatch& latch = netlist.latches()[i];
    if (taken.contains(netlist[latch.state].name)) continue;
    strays.emplace_back(netlist[latch.state].name, &latch);
    for (const std::string& alias : aliases[i]) strays.emplace_back(alias, &latch);
  }
  return strays;
}

/// Gives the second circuit's ports the names of the first's where two latches share an alias.
void rename_latches(const Netlist& first, const Netlist& second, Ports& inputs, Ports& outputs) {
  const auto strays = stray_latches(second, first);
  const std::unordered_map<std::string, const CutLatch*> partners(strays.begin(), strays.end());
  std::unordered_set<const CutLatch*> paired;
  for (const auto& [name, latch] : stray_latches(first, second)) {
    const auto found = partners.find(name);
    if (found == partners.end() || paired.contains(latch) || paired.contains(found->second))
      continue;
    paired.insert({latch, found->second});
    inputs[found->second->state].name = first[latch->state].name;
    outputs[found->second->next].name = first.outputs()[latch->next].name;
  }
}

/// "'a[0]' and 31 like it, 'b', 'c'". Names are alike if they differ only in their numbers.
std::string summary(std::span<const std::string_view> names) {
  constexpr std::size_t kMostListed = 5;
  std::vector<std::pair<std::string_view, std::size_t>> groups;
  std::unordered_map<std::string, std::size_t> places;
  for (const std::string_view name : names) {
    std::string stem(name);
    if (names.size() > kMostListed) std::erase_if(stem, is_digit);
    const auto [place, is_new] = places.try_emplace(stem, groups.size());
    if (is_new) groups.emplace_back(name, 0);
    ++groups[place->second].second;
  }
  std::string text;
  std::size_t left = names.size();
  for (const auto& [name, size] : std::span(groups).first(std::min(groups.size(), kMostListed))) {
    text += (text.empty() ? "" : ", ") + quote(name);
    if (size > 1) text += " and " + std::to_string(size - 1) + " like it";
    left -= size;
  }
  return left == 0 ? text : text + ", and " + std::to_string(left) + " more";
}

/// Pairs ports, and gathers all that are left over into one message.
class PortMatcher {
 public:
  PortMatcher(const Side& first, const Side& second, Matching matching)
      : files_{first.file, second.file}, matching_(matching) {}

  std::vector<std::pair<std::size_t, std::size_t>> match(const std::string& kind, Ports first,
                                                         Ports second) {
    if (first.size() != second.size()) {
      counts_agree_ &= std::ranges::count_if(first, &NamedPort::needs_partner) ==
                       std::ranges::count_if(second, &NamedPort::needs_partner);
      const auto is_spare = [&](const NamedPort& port) {
        return matching_ == Matching::by_position && !port.needs_partner;
      };
      std::erase_if(first, is_spare);
      std::erase_if(second, is_spare);
    }
    auto pairs = find_partners(first, second, kind + " only in " + files_[0]);
    find_partners(second, first, kind + " only in " + files_[1]);
    return pairs;
  }

  void throw_if_mismatched() const {
    if (left_over_.empty()) return;
    throw Error(files_[0] + " and " + files_[1] + ": the ports do not match by " +
                (matching_ == Matching::by_name ? "name" : "position") + left_over_ +
                (counts_agree_ ? "; the numbers of ports agree, so --by-position may help" : ""));
  }

 private:
  std::vector<std::pair<std::size_t, std::size_t>> find_partners(const Ports& own,
                                                                 const Ports& other,
                                                                 const std::string& heading) {
    std::unordered_map<std::string_view, std::size_t> places;
    for (std::size_t i = 0; i < other.size(); ++i) places.emplace(other[i].name, i);

    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    std::vector<std::string_view> missing;
    for (std::size_t i = 0; i < own.size(); ++i) {
      const auto named = places.find(own[i].name);
      std::size_t place = named == places.end() ? other.size() : named->second;
      if (matching_ == Matching::by_position) place = i;
      if (place < other.size()) {
        pairs.emplace_back(own[i].position, other[place].position);
      } else if (own[i].needs_partner) {
        missing.push_back(own[i].name);
      }
    }
    if (!missing.empty()) left_over_ += "; " + heading + ": " + summary(missing);
    return pairs;
  }

  std::array<std::string, 2> files_;
  Matching matching_;
  std::string left_over_;
  bool counts_agree_ = true;
};

std::string reset_text(const CutLatch& latch) {
  if (!latch.reset) return "unknown";
  return *latch.reset ? "1" : "0";
}

std::string edge_text(const CutLatch& latch) {
  constexpr std::array kEdges = {"", "rising", "falling", "level"};
  return kEdges[static_cast<std::size_t>(latch.trigger)];
}

/// A file that does not say when a latch is triggered cannot say that it is reset in between.
std::string asynchronous_text(const CutLatch& latch) {
  if (latch.trigger == Trigger::unstated) return "";
  return latch.asynchronous ? "yes" : "no";
}

}  // namespace

PortPairs match_ports(const Side& first, const Side& second, Matching matching, Latches latches) {
  Ports inputs = inputs_of(second.netlist, latches);
  Ports outputs = outputs_of(second.netlist, latches);
  if (matching == Matching::by_name && latches == Latches::paired) {
    rename_latches(first.netlist, second.netlist, inputs, outputs);
  }
  PortMatcher matcher(first, second, matching);
  PortPairs pairs = {matcher.match("inputs", inputs_of(first.netlist, latches), inputs),
                     matcher.match("outputs", outputs_of(first.netlist, latches), outputs)};
  matcher.throw_if_mismatched();
  return pairs;
}

// What one of the files leaves unsaid, which is an empty text, agrees with anything.
std::vector<LatchDifference> compare_latches(const Netlist& first, const Netlist& second,
                                             const PortPairs& pairs) {
  const std::unordered_map<std::size_t, std::size_t> partners(pairs.inputs.begin(),
                                                              pairs.inputs.end());
  std::unordered_map<std::size_t, const CutLatch*> by_state;
  for (const CutLatch& latch : second.latches()) by_state[latch.state] = &latch;

  std::vector<LatchDifference> differences;
  for (const CutLatch& a : first.latches()) {
    const auto found = by_state.find(partners.at(a.state));
    if (found == by_state.end()) continue;
    const CutLatch& b = *found->second;
    const auto compare = [&](const char* property, const std::string& x, const std::string& y) {
      if (x == y || x.empty() || y.empty()) return;
      differences.push_back({first[a.state].name, second[b.state].name, property, {x, y}});
    };
    compare("reset", reset_text(a), reset_text(b));
    compare("edge", edge_text(a), edge_text(b));
    compare("asynchronous", asynchronous_text(a), asynchronous_text(b));
    const auto clock = a.clock_net ? partners.find(*a.clock_net) : partners.end();
    if (clock == partners.end() || clock->second != b.clock_net) compare("clock", a.clock, b.clock);
  }
  return differences;
}

}  // namespace bddstream::equivalence
