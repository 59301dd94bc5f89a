#include <algorithm>
#include <utility>

#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"
#include "libformats/circuit/module.hpp"
#include "libformats/circuit/primitive.hpp"

namespace bddstream::circuit {
namespace {

class BenchParser {
 public:
  explicit BenchParser(Input& input) : lines_(input) {}

  Module run() {
    while (const auto line = lines_.next()) {
      const std::string_view text = trim(line->substr(0, line->find('#')));
      if (text.empty()) continue;
      if (const std::size_t equals = text.find('='); equals != std::string_view::npos) {
        parse_gate(wire(text.substr(0, equals)), parse_call(text.substr(equals + 1)));
      } else {
        parse_port(text);
      }
    }
    return std::move(module_);
  }

 private:
  /// "NAND(a, b)", "LUT 0x8 (a, b)" or "vdd".
  struct Call {
    std::string function;
    std::string parameter;
    std::vector<WireId> arguments;
  };

  WireId wire(std::string_view text) {
    const std::string_view name = trim(text);
    if (name.empty()) throw lines_.error("a net's name is missing");
    if (std::ranges::any_of(name, is_space)) {
      throw lines_.error("expected one name, found " + quote(name));
    }
    return scope_.wire(module_, name);
  }

  // Names may hold brackets, as in 1GAT(0), so the list runs from the first bracket to the last.
  Call parse_call(std::string_view text) {
    const std::size_t open = text.find('(');
    std::string_view head = text.substr(0, open);
    Call call;
    call.function = to_lower(take_word(head));
    call.parameter = to_lower(trim(head));
    if (open == std::string_view::npos) return call;
    if (text.back() != ')') throw lines_.error("expected ')' at the end of the line");
    const std::string_view list = trim(text.substr(open + 1, text.size() - open - 2));
    if (list.empty()) return call;
    for (const std::string_view name : split_at(list, ',')) call.arguments.push_back(wire(name));
    return call;
  }

  void parse_port(std::string_view text) {
    const std::string keyword = to_lower(trim(text.substr(0, text.find('('))));
    if (keyword != "input" && keyword != "output") {
      throw lines_.error("expected INPUT(net), OUTPUT(net) or net = GATE(nets), found " +
                         quote(text));
    }
    const Call call = parse_call(text);
    if (call.arguments.empty()) throw lines_.error("a net's name is missing");
    auto& ports = keyword == "input" ? module_.inputs : module_.outputs;
    for (const WireId signal : call.arguments) ports.push_back({signal, lines_.line()});
  }

  void expect_inputs(const Call& call, std::size_t count) const {
    if (call.arguments.size() == count) return;
    throw lines_.error(quote(call.function) + " takes " + std::to_string(count) +
                       " input(s), not " + std::to_string(call.arguments.size()));
  }

  void parse_gate(WireId output, const Call& call) {
    const std::string& function = call.function;
    if (function == "lut") return parse_table(output, call);
    if (!call.parameter.empty()) throw lines_.error("expected '(' after " + quote(function));
    if (is_listed(function, "dff dff0 dff1 dffrse")) return parse_latch(output, call);
    if (function == "vdd" || function == "gnd") {
      expect_inputs(call, 0);
      module_.gates.push_back({output, Kind::and_gate, function == "gnd", {}, lines_.line()});
      return;
    }
    const Primitive* primitive = find_primitive(function == "buff"  ? "buf"
                                                : function == "inv" ? "not"
                                                                    : std::string_view(function));
    if (primitive == nullptr) {
      throw lines_.error("unknown gate " + quote(function) +
                         "; BENCH has AND, NAND, OR, NOR, XOR, XNOR, NOT, BUFF, LUT and DFF");
    }
    if (primitive->single_input) expect_inputs(call, 1);
    if (call.arguments.empty()) throw lines_.error(quote(function) + " has no inputs");
    std::vector<Literal> fanins;
    for (const WireId signal : call.arguments) fanins.push_back({signal});
    module_.gates.push_back(
        {output, primitive->kind, primitive->inverted, std::move(fanins), lines_.line()});
  }

  // ABC writes a plain flip-flop as DFFRSE(d, gnd, gnd, gnd, gnd).
  void parse_latch(WireId state, const Call& call) {
    expect_inputs(call, call.function == "dffrse" ? 5 : 1);
    for (const WireId control : std::span(call.arguments).subspan(1)) {
      if (module_.wires[control].name != "gnd") {
        throw lines_.error("the controls of a DFFRSE must all be gnd");
      }
    }
    module_.wires[state].initial = call.function == "dff1";
    module_.latches.push_back({call.arguments[0], state, lines_.line()});
  }

  // Bit k of the hexadecimal table is the value where the inputs, lowest first, spell k.
  void parse_table(WireId output, const Call& call) {
    const std::string_view table = call.parameter;
    const std::size_t width = call.arguments.size();
    if (!table.starts_with("0x") || table.size() == 2 ||
        table.find_first_not_of("0123456789abcdef", 2) != std::string_view::npos) {
      throw lines_.error("expected a truth table such as 0x8 after LUT, found " + quote(table));
    }
    if (width > kWidestTable) throw lines_.error("a LUT may have at most 16 inputs");
    std::string bits;
    for (std::size_t row = 0; row < 4 * (table.size() - 2); ++row) {
      const char digit = table[table.size() - 1 - row / 4];
      bits += "01"[(is_digit(digit) ? digit - '0' : digit - 'a' + 10) >> row % 4 & 1];
    }
    if (bits.find('1', std::size_t{1} << width) != std::string::npos) {
      throw lines_.error("the truth table is too long for the LUT's inputs");
    }
    module_.add_cover(output, call.arguments, minterms(bits, width), false, lines_.line());
  }

  LineReader lines_;
  Module module_;
  Scope scope_;
};

}  // namespace

Design parse_bench(Input& input) {
  Design design{input.name(), {}};
  design.modules.push_back(BenchParser(input).run());
  return design;
}

}  // namespace bddstream::circuit
