#include "libformats/circuit/module.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/line_reader.hpp"

namespace bddstream::circuit {
namespace {

std::vector<Literal> literals_of(std::span<const WireId> fanins, std::string_view cube) {
  std::vector<Literal> literals;
  for (std::size_t i = 0; i < cube.size(); ++i) {
    if (cube[i] != '-') literals.push_back({fanins[i], cube[i] == '0'});
  }
  return literals;
}

bool is_pair(std::span<const CoverRow> cubes, std::string_view low, std::string_view high) {
  return cubes.size() == 2 && std::min(cubes[0], cubes[1]) == low &&
         std::max(cubes[0], cubes[1]) == high;
}

auto wire_names(const Module& module) {
  return [&module](WireId wire) -> std::string_view { return module.wires[wire].name; };
}

}  // namespace

std::vector<CoverRow> minterms(std::string_view table, std::size_t width, char value) {
  std::vector<CoverRow> rows;
  for (std::size_t k = 0; k < table.size(); ++k) {
    if (table[k] != value) continue;
    CoverRow& row = rows.emplace_back();
    for (std::size_t i = 0; i < width; ++i) row += "01"[k >> i & 1];
  }
  return rows;
}

WireId Module::add_wire(std::string wire_name, bool hidden) {
  wires.push_back({std::move(wire_name), hidden});
  return static_cast<WireId>(wires.size() - 1);
}

Literal Module::add_helper(Kind kind, std::vector<Literal> fanins, std::uint64_t at_line) {
  const WireId output = add_wire({}, true);
  gates.push_back({output, kind, false, std::move(fanins), at_line});
  return {output};
}

WireId Module::add_pin(const std::string& pin_name) {
  const WireId wire = add_wire(pin_name);
  ports.push_back({pin_name, {wire}});
  return wire;
}

WireId Module::add_constant(bool value, std::uint64_t at_line) {
  return add_helper(value ? Kind::and_gate : Kind::or_gate, {}, at_line).net;
}

WireId Module::as_wire(Literal value, std::uint64_t at_line) {
  return value.negated ? add_helper(Kind::and_gate, {value}, at_line).net : value.net;
}

// "y = a & b" is one AND gate, not a buffer after one. The helper that it copies is dropped later
// if nothing else reads it.
void Module::drive(WireId wire, Literal value, std::uint64_t at_line) {
  Gate gate{wire, Kind::and_gate, value.negated, {{value.net}}, at_line};
  if (!gates.empty() && gates.back().output == value.net && wires[value.net].hidden) {
    const Gate& last = gates.back();
    gate = {wire, last.kind, last.inverted != value.negated, last.fanins, at_line};
  }
  gates.push_back(std::move(gate));
}

WireId Module::add_choice(Literal select, WireId then, WireId otherwise, std::uint64_t at_line) {
  std::vector<Literal> cases{add_helper(Kind::and_gate, {select, {then}}, at_line),
                             add_helper(Kind::and_gate, {~select, {otherwise}}, at_line)};
  return add_helper(Kind::or_gate, std::move(cases), at_line).net;
}

void Module::add_asynchronous(Latch& latch, Literal when, Literal value) {
  const auto overrule = [&](std::optional<Literal>& control, Literal is_forced) {
    if (control) control = add_helper(Kind::and_gate, {~when, *control}, latch.line);
    if (value == Literal{latch.state}) return;
    const Literal own = add_helper(Kind::and_gate, {when, is_forced}, latch.line);
    control = control ? add_helper(Kind::or_gate, {own, *control}, latch.line) : own;
  };
  overrule(latch.set, value);
  overrule(latch.clear, ~value);
}

void Module::add_property(bool is_assertion, Literal holds, std::string label,
                          std::uint64_t at_line) {
  const WireId signal = as_wire(is_assertion ? ~holds : holds, at_line);
  const Role role = is_assertion ? Role::bad_state : Role::constraint;
  properties.push_back({signal, at_line, std::move(label), {}, role});
}

Literal Module::add_cube(std::span<const WireId> fanins, std::string_view cube,
                         std::uint64_t at_line) {
  std::vector<Literal> literals = literals_of(fanins, cube);
  if (literals.size() == 1) return literals[0];
  return add_helper(Kind::and_gate, std::move(literals), at_line);
}

void Module::add_cover(WireId output, std::span<const WireId> fanins,
                       std::span<const CoverRow> cubes, bool inverted, std::uint64_t at_line) {
  Gate gate{output, Kind::or_gate, inverted, {}, at_line};
  if (cubes.size() == 1) {
    gate.kind = Kind::and_gate;
    gate.fanins = literals_of(fanins, cubes[0]);
  } else if (const bool xnor = is_pair(cubes, "00", "11"); xnor || is_pair(cubes, "01", "10")) {
    gate.kind = Kind::xor_gate;
    gate.inverted = inverted != xnor;
    gate.fanins = literals_of(fanins, "11");
  } else {
    for (const CoverRow& cube : cubes) gate.fanins.push_back(add_cube(fanins, cube, at_line));
  }
  gates.push_back(std::move(gate));
}

std::vector<bool> Module::driven_wires() const {
  std::vector<bool> is_driven(wires.size());
  for (const Terminal& input : inputs) is_driven[input.signal] = true;
  for (const Gate& gate : gates) is_driven[gate.output] = true;
  for (const Latch& latch : latches) is_driven[latch.state] = true;
  for (const BlackBox& box : black_boxes) {
    for (const BlackBox::Pin& result : box.results) is_driven[result.wire] = true;
  }
  return is_driven;
}

WireId Scope::wire(Module& module, std::string_view name) {
  const auto fresh = static_cast<WireId>(module.wires.size());
  const WireId wire = index_.find_or_add(name, fresh, wire_names(module));
  return wire == fresh ? module.add_wire(std::string(name), hidden_) : wire;
}

std::optional<WireId> Scope::find(const Module& module, std::string_view name) const {
  return index_.find(name, wire_names(module));
}

void Scope::share(const Module& module, WireId wire) {
  index_.find_or_add(module.wires[wire].name, wire, wire_names(module));
}

std::string read_text(Input& input) {
  LineReader lines(input);
  std::string text;
  while (const auto line = lines.next()) {
    if (text.size() > kLargestFile) throw lines.error("the file is longer than the limit of 2 GiB");
    text.append(*line).push_back('\n');
  }
  return text;
}

}  // namespace bddstream::circuit
