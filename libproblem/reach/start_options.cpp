#include "libproblem/reach/start_options.hpp"

#include <charconv>
#include <optional>
#include <string_view>

#include "bddstream/error.hpp"
#include "bddstream/text.hpp"

namespace bddstream::reach {
namespace {

/// NAME=VALUE. A bare value has no name, and x has no number.
struct Setting {
  std::string name;
  std::optional<std::uint64_t> value;
};

std::optional<std::uint64_t> parse_setting_value(const std::string& text,
                                                 const std::string& option) {
  if (text == "x") return std::nullopt;
  const int base = text.starts_with("0x") ? 16 : text.starts_with("0b") ? 2 : 10;
  const char* const end = text.data() + text.size();
  std::uint64_t value = 0;
  const auto parsed = std::from_chars(text.data() + (base == 10 ? 0 : 2), end, value, base);
  if (parsed.ec == std::errc() && parsed.ptr == end) return value;
  throw Error(option + ": " + quote(text) + " is not a value; write NAME=VALUE with a number or x");
}

std::vector<Setting> parse_settings(std::string_view list, const std::string& option) {
  std::vector<Setting> settings;
  for (const std::string_view item : split_at(list, ',')) {
    const std::size_t equals = item.rfind('=');
    const bool is_bare = equals == std::string_view::npos;
    const std::string value = to_lower(trim(is_bare ? item : item.substr(equals + 1)));
    settings.push_back({is_bare ? "" : std::string(trim(item.substr(0, equals))),
                        parse_setting_value(value, option)});
  }
  return settings;
}

void set_reset_values(const std::vector<std::string>& lists, const VariableNames& names,
                      Machine& machine) {
  std::optional<std::uint64_t> for_the_rest;
  std::map<Node, std::optional<bool>> named;
  for (const std::string& list : lists) {
    for (const auto& [name, value] : parse_settings(list, "--start")) {
      if (name.empty()) {
        if (value > 1U) throw Error("--start: a value for all latches must be 0, 1 or x");
        for_the_rest = value;
        continue;
      }
      for (const auto [state, bit] : names.assign(name, value.value_or(0), "--start", "latch")) {
        named[state] = value ? std::optional(bit) : std::nullopt;
      }
    }
  }
  for (network::Latch& latch : machine.network.latches) {
    if (!latch.reset && for_the_rest) latch.reset = for_the_rest == 1U;
    if (const auto found = named.find(latch.state); found != named.end())
      latch.reset = found->second;
  }
}

void extend_sequence(std::string_view text, const VariableNames& names,
                     std::vector<network::Cube>& sequence) {
  std::uint64_t steps = 1;
  if (const std::size_t colon = text.rfind(':');
      colon != std::string_view::npos && text.find('=', colon) == std::string_view::npos) {
    steps = parse_unsigned(trim(text.substr(colon + 1))).value_or(0);
    if (steps == 0) throw Error("--reset: expected a number of steps after ':' in " + quote(text));
    text = text.substr(0, colon);
  }
  if (steps > kLongestResetSequence - sequence.size()) {
    throw Error("--reset: the sequence passes the limit of " +
                std::to_string(kLongestResetSequence) + " steps");
  }
  std::map<Node, bool> fixed;
  for (const auto& [name, value] : parse_settings(text, "--reset")) {
    if (name.empty()) throw Error("--reset: expected INPUT=VALUE in " + quote(text));
    for (const auto [input, bit] : names.assign(name, value.value_or(0), "--reset", "input")) {
      if (value) fixed[input] = bit;
    }
  }
  network::Cube cube;
  for (const auto& [input, value] : fixed) cube.push_back({input, value});
  sequence.insert(sequence.end(), steps, cube);
}

}  // namespace

void VariableNames::add(const std::string& name, Node variable) {
  bits_[name].push_back({variable, 0});
  const std::size_t open = name.rfind('[');
  if (open == std::string::npos || !name.ends_with(']')) return;
  if (const auto index = parse_unsigned(name.substr(open + 1, name.size() - open - 2))) {
    bits_[name.substr(0, open)].push_back({variable, *index});
  }
}

network::Cube VariableNames::assign(const std::string& name, std::uint64_t value,
                                    const std::string& option, const std::string& kind) const {
  const auto found = bits_.find(name);
  if (found == bits_.end()) throw Error(option + ": no " + kind + " is called " + quote(name));
  network::Cube cube;
  std::uint64_t unplaced = value;
  for (const auto [variable, index] : found->second) {
    const std::uint64_t mask = index < 64 ? std::uint64_t{1} << index : 0;
    cube.push_back({variable, (value & mask) != 0});
    unplaced &= ~mask;
  }
  if (unplaced != 0) {
    throw Error(option + ": " + std::to_string(value) + " does not fit the bits of " + quote(name));
  }
  return cube;
}

void apply_start_options(const StartOptions& options, const VariableNames& latches,
                         const VariableNames& inputs, Machine& machine) {
  set_reset_values(options.values, latches, machine);
  for (const std::string& text : options.sequence) {
    extend_sequence(text, inputs, machine.start.sequence);
  }
}

}  // namespace bddstream::reach
