#include "libproblem/equivalence/ports.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>

#include "bddstream/error.hpp"
#include "bddstream/text.hpp"
#include "libnetwork/name_index.hpp"

namespace bddstream::equivalence {
namespace {

using network::BlackBox;
using network::CutLatch;
using network::Netlist;

struct NamedPort {
  std::size_t position = 0;
  std::string_view name;
  bool needs_partner = true;
};

using Ports = std::vector<NamedPort>;

using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;

Ports inputs_of(const Netlist& netlist, const Netlist& other, Latches latches) {
  const auto is_clocked = [](const CutLatch& latch) { return latch.clock_net.has_value(); };
  const bool compares_clocks =
      latches == Latches::paired && std::ranges::any_of(other.latches(), is_clocked);
  std::vector<bool> is_spare =
      compares_clocks ? std::vector<bool>(netlist.input_count()) : only_clocks(netlist);
  for (const network::NetId supply : netlist.supplies()) is_spare[supply] = true;
  const std::size_t states = latches == Latches::apart ? netlist.latches().size() : 0;
  Ports ports;
  for (network::NetId input = 0; input < netlist.input_count() - states; ++input) {
    ports.push_back({input, netlist[input].name, !is_spare[input]});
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

/// The input that clocks all flip-flops and does nothing else, if `other` has none of its name.
std::optional<network::NetId> stray_clock(const Netlist& netlist, const Netlist& other) {
  std::optional<network::NetId> clock;
  for (const CutLatch& latch : netlist.latches()) {
    if (!latch.clock_net) continue;
    if (clock && clock != latch.clock_net) return std::nullopt;
    clock = latch.clock_net;
  }
  if (!clock || *clock >= netlist.input_count()) return std::nullopt;
  if (std::ranges::count(other.inputs(), netlist[*clock].name, &network::Net::name) > 0) return {};
  return only_clocks(netlist)[*clock] ? clock : std::nullopt;
}

/// Pairs black boxes of one cell: by instance, or else where each circuit has just one left.
void pair_black_boxes(const Side& first, const Side& second, PortPairs& pairs) {
  using Boxes = std::array<std::vector<const BlackBox*>, 2>;
  const std::array sides{&first, &second};
  std::map<std::pair<std::string_view, std::string_view>, Boxes> groups;
  for (const std::size_t side : {0, 1}) {
    for (const BlackBox& box : sides[side]->netlist.black_boxes()) {
      groups[{box.cell, box.instance}][side].push_back(&box);
    }
  }
  decltype(groups) merged;
  for (const auto& [key, boxes] : groups) {
    const bool is_pair = boxes[0].size() == 1 && boxes[1].size() == 1;
    Boxes& target = merged[{key.first, is_pair ? key.second : ""}];
    for (const std::size_t side : {0, 1})
      std::ranges::copy(boxes[side], std::back_inserter(target[side]));
  }
  for (const auto& [key, boxes] : merged) {
    const std::size_t side = boxes[0].empty() ? 1 : 0;
    const BlackBox& a = *boxes[side][0];
    if (boxes[0].size() != 1 || boxes[1].size() != 1 || a.pins != boxes[1][0]->pins ||
        a.results.size() != boxes[1][0]->results.size()) {
      throw Error(sides[side]->file + ": the cell " + quote(a.cell) + " has no function, so " +
                  quote(a.instance) + " is a black box, and " + sides[1 - side]->file +
                  " has none to match it, with the same pins connected; see --library");
    }
    const BlackBox& b = *boxes[1][0];
    for (std::size_t i = 0; i < a.results.size(); ++i)
      pairs.inputs.emplace_back(a.results[i], b.results[i]);
    for (std::size_t i = 0; i < a.arguments.size(); ++i)
      pairs.outputs.emplace_back(a.arguments[i], b.arguments[i]);
  }
}

/// The ports that are paired whatever they are called.
PortPairs settled_pairs(const Side& first, const Side& second, Matching matching,
                        std::span<const LatchPair> known) {
  PortPairs pairs;
  pair_black_boxes(first, second, pairs);
  for (const LatchPair& pair : known) {
    const CutLatch& a = first.netlist.latches()[pair.first];
    const CutLatch& b = second.netlist.latches()[pair.second];
    pairs.inputs.emplace_back(a.state, b.state);
    pairs.outputs.emplace_back(a.next, b.next);
  }
  if (matching == Matching::by_position) return pairs;
  const auto clock = stray_clock(first.netlist, second.netlist);
  const auto partner = stray_clock(second.netlist, first.netlist);
  if (clock && partner) pairs.inputs.emplace_back(*clock, *partner);
  return pairs;
}

std::vector<LatchPair> latches_among(const Netlist& first, const Netlist& second,
                                     const Pairs& inputs, std::span<const LatchPair> known) {
  // The states are the last inputs, in the order of the latches.
  const std::size_t first_state = first.input_count() - first.latches().size();
  const std::size_t second_state = second.input_count() - second.latches().size();
  std::vector<bool> inverted(first.latches().size());
  for (const LatchPair& pair : known) inverted[pair.first] = pair.inverted;
  std::vector<LatchPair> latches;
  for (const auto& [a, b] : inputs) {
    if (a < first_state || b < second_state) continue;
    latches.push_back({a - first_state, b - second_state, inverted[a - first_state]});
  }
  return latches;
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

  /// Adds the pairs of those ports that are not in `pairs` yet.
  void match(const std::string& kind, Ports first, Ports second, Pairs& pairs) {
    drop_paired(first, pairs, &Pairs::value_type::first);
    drop_paired(second, pairs, &Pairs::value_type::second);
    if (first.size() != second.size()) {
      counts_agree_ &= std::ranges::count_if(first, &NamedPort::needs_partner) ==
                       std::ranges::count_if(second, &NamedPort::needs_partner);
      const auto is_spare = [&](const NamedPort& port) {
        return matching_ == Matching::by_position && !port.needs_partner;
      };
      std::erase_if(first, is_spare);
      std::erase_if(second, is_spare);
    }
    const Pairs found = find_partners(first, second, kind + " only in " + files_[0]);
    if (found.size() < second.size()) find_partners(second, first, kind + " only in " + files_[1]);
    pairs.insert(pairs.end(), found.begin(), found.end());
    std::ranges::sort(pairs);
  }

  void throw_if_mismatched(bool has_stray_latches) const {
    if (left_over_.empty()) return;
    throw Error(files_[0] + " and " + files_[1] + ": the ports do not match by " +
                (matching_ == Matching::by_name ? "name" : "position") + left_over_ +
                (counts_agree_ ? "; the numbers of ports agree, so --by-position may help" : "") +
                (has_stray_latches ? "; --sequential needs no partners for latches" : ""));
  }

 private:
  static void drop_paired(Ports& ports, const Pairs& pairs, std::size_t Pairs::value_type::*side) {
    if (ports.empty()) return;
    std::vector<bool> is_paired(ports.back().position + 1);
    for (const auto& pair : pairs) {
      if (pair.*side < is_paired.size()) is_paired[pair.*side] = true;
    }
    std::erase_if(ports, [&](const NamedPort& port) { return is_paired[port.position]; });
  }

  Pairs find_partners(const Ports& own, const Ports& other, const std::string& heading) {
    const auto name_of = [&](std::size_t i) { return other[i].name; };
    network::NameIndex places(other.size());
    for (std::uint32_t i = 0; i < other.size(); ++i) places.find_or_add(other[i].name, i, name_of);

    Pairs pairs;
    std::vector<std::string_view> missing;
    for (std::size_t i = 0; i < own.size(); ++i) {
      const std::size_t place = matching_ == Matching::by_position
                                    ? i
                                    : places.find(own[i].name, name_of).value_or(other.size());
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

}  // namespace

PortPairs match_ports(const Side& first, const Side& second, Matching matching, Latches latches,
                      std::span<const LatchPair> known) {
  const Netlist& a = first.netlist;
  const Netlist& b = second.netlist;
  PortPairs pairs = settled_pairs(first, second, matching, known);
  PortMatcher matcher(first, second, matching);
  matcher.match("inputs", inputs_of(a, b, latches), inputs_of(b, a, latches), pairs.inputs);
  matcher.match("outputs", outputs_of(a, latches), outputs_of(b, latches), pairs.outputs);
  pairs.latches = latches_among(a, b, pairs.inputs, known);
  matcher.throw_if_mismatched(latches == Latches::paired &&
                              pairs.latches.size() <
                                  std::max(a.latches().size(), b.latches().size()));
  return pairs;
}

}  // namespace bddstream::equivalence
