#include "libproblem/make_build/selection.hpp"

#include <map>
#include <string_view>
#include <unordered_map>

#include "bddstream/error.hpp"
#include "bddstream/text.hpp"

namespace bddstream::make_build {
namespace {

using NamePlaces = std::unordered_map<std::string_view, std::size_t>;

template <class Named>
NamePlaces places_of(std::span<const Named> items) {
  NamePlaces places;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!items[i].name.empty()) places.emplace(items[i].name, i);
  }
  return places;
}

/// A name may hold commas, so an argument is split only if it is not one item as it stands.
template <class IsItem>
std::vector<std::string_view> items_of(const std::vector<std::string>& arguments, IsItem is_item) {
  std::vector<std::string_view> items;
  for (std::string_view rest : arguments) {
    for (std::size_t comma = 0; !is_item(rest) && (comma = rest.find(',')) < rest.size();) {
      items.push_back(trim(rest.substr(0, comma)));
      rest = trim(rest.substr(comma + 1));
    }
    items.push_back(rest);
  }
  return items;
}

std::size_t place_of(std::string_view name, const NamePlaces& places, const std::string& what) {
  const auto found = places.find(name);
  if (found == places.end()) throw Error("the circuit has no " + what + ' ' + quote(name));
  return found->second;
}

template <class Named>
std::vector<bool> chosen_among(std::span<const Named> items, const std::vector<std::string>& names,
                               bool all, const std::string& what) {
  std::vector<bool> chosen(items.size(), all);
  if (names.empty()) return chosen;
  const NamePlaces places = places_of(items);
  for (const auto name : items_of(names, [&](auto text) { return places.contains(text); })) {
    chosen[place_of(name, places, what)] = true;
  }
  return chosen;
}

}  // namespace

std::vector<Result> select_results(const network::Netlist& netlist, const Selection& selection) {
  const auto ports = netlist.outputs();
  const bool all_outputs = selection.outputs.empty() && selection.nets.empty();
  const auto outputs = chosen_among(ports, selection.outputs, all_outputs, "output");
  const auto nets = chosen_among(netlist.nets(), selection.nets, selection.all_nets, "net");

  std::vector<Result> results;
  for (std::size_t i = 0; i < ports.size(); ++i) {
    if (outputs[i]) results.push_back({Result::Kind::output, i + 1, ports[i].name, ports[i].net});
  }
  for (std::size_t i = 0; i < ports.size(); ++i) {
    if (const auto net = ports[i].dont_care; net && outputs[i]) {
      results.push_back({Result::Kind::dont_care, i + 1, ports[i].name, *net});
    }
  }
  // Only an output has a stream that tells where it is x.
  const std::vector<bool> may_be_x = fanout_cone(netlist, netlist.unknowns());
  std::size_t position = 0;
  for (network::NetId net = 0; net < netlist.size(); ++net) {
    if (netlist[net].name.empty()) continue;
    ++position;
    if (!nets[net] || (may_be_x[net] && selection.all_nets)) continue;
    if (may_be_x[net]) {
      throw Error("an x reaches the net " + quote(netlist[net].name) +
                  ", so it has no one function");
    }
    results.push_back({Result::Kind::net, position, netlist[net].name, net});
  }
  return results;
}

network::Cube select_fixed_inputs(const network::Netlist& netlist, const Selection& selection) {
  const NamePlaces inputs = places_of(netlist.inputs());
  const auto name_in = [](std::string_view item) { return item.substr(0, item.rfind('=')); };
  const auto is_item = [&](std::string_view text) { return inputs.contains(name_in(text)); };

  std::map<Level, bool> values;
  for (const std::string_view item : items_of(selection.fixed, is_item)) {
    const bool value = item.ends_with("=1");
    if (!value && !item.ends_with("=0")) {
      throw Error("--set: " + quote(item) + " is neither NAME=0 nor NAME=1");
    }
    const auto variable = static_cast<Level>(place_of(name_in(item), inputs, "input") + 1);
    if (values.emplace(variable, value).first->second != value) {
      throw Error("--set: " + quote(name_in(item)) + " is given both values");
    }
  }
  network::Cube cube;
  for (const auto& [variable, value] : values) cube.push_back({variable, value});
  return cube;
}

}  // namespace bddstream::make_build
