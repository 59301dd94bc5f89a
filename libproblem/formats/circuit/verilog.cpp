#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "libproblem/formats/circuit/primitive.hpp"
#include "libproblem/formats/circuit/verilog_expression.hpp"

namespace bddstream::circuit {
namespace {

/// Reads from after "module" to after "endmodule".
class ModuleParser {
 public:
  explicit ModuleParser(VerilogLexer& lexer)
      : lexer_(lexer), logic_(lexer, module_), expressions_(lexer, module_, logic_) {}

  Module run() {
    module_.line = lexer_.line();
    module_.name = lexer_.expect_name();
    refuse_parameters();
    if (lexer_.accept("(") && !lexer_.accept(")")) parse_port_list();
    lexer_.expect(";");
    while (!lexer_.accept("endmodule")) parse_item();
    add_terminals();
    return std::move(module_);
  }

 private:
  enum class Direction : std::uint8_t { none, input, output };

  /// What stands before the names of a declaration.
  struct NetType {
    Direction direction = Direction::none;
    bool is_register = false;
    bool is_signed = false;
    std::optional<bool> supply;
    std::optional<Range> range;
  };

  struct PortDeclaration {
    Direction direction = Direction::none;
    std::uint64_t line = 0;
    std::vector<WireId> bits;
  };

  /// The values that a clocked statement has given to registers.
  using Updates = std::map<WireId, Literal>;

  template <std::size_t N>
  [[nodiscard]] bool at_any(const std::array<const char*, N>& keywords) const {
    return std::ranges::any_of(keywords, [&](const char* keyword) { return lexer_.at(keyword); });
  }

  [[nodiscard]] bool at_declaration() const {
    return at_any(std::array{"input", "output", "inout", "wire", "tri", "reg", "logic", "supply0",
                             "supply1"});
  }

  [[nodiscard]] Error behavioural(const std::string& what) const {
    return lexer_.error(what + " is not gate-level Verilog; synthesise the file first");
  }

  void refuse_parameters() const {
    if (lexer_.at("#")) throw behavioural("a module with parameters");
  }

  void parse_port_list() {
    std::optional<NetType> type;
    do {
      if (at_declaration()) type = parse_net_type();
      const std::string name = lexer_.expect_name();
      if (!ports_.try_emplace(name).second) throw lexer_.error(quote(name) + " is listed twice");
      module_.ports.push_back({name, {}});
      if (type) declare(name, *type);
    } while (lexer_.accept(","));
    lexer_.expect(")");
  }

  void add_terminals() {
    for (Module::Bus& port : module_.ports) {
      const auto& [direction, line, bits] = ports_[port.name];
      if (direction == Direction::none) {
        throw lexer_.error_at(module_.line, quote(port.name) + " is neither input nor output");
      }
      port.bits = bits;
      auto& terminals = direction == Direction::input ? module_.inputs : module_.outputs;
      for (const WireId bit : bits) terminals.push_back({bit, line});
    }
  }

  void parse_item() {
    static constexpr std::array kBehavioural{"parameter", "localparam",  "defparam",     "function",
                                             "task",      "generate",    "genvar",       "integer",
                                             "for",       "always_comb", "always_latch", "if"};
    if (at_any(kBehavioural)) throw behavioural(quote(lexer_.text()));
    if (!lexer_.at_name() || lexer_.at("module")) {
      if (!lexer_.accept(";")) throw lexer_.unexpected("a declaration, a gate or 'endmodule'");
    } else if (at_declaration()) {
      parse_declaration();
    } else if (lexer_.accept("assign")) {
      parse_assignments();
    } else if (lexer_.accept("always") || lexer_.accept("always_ff")) {
      parse_always();
    } else if (lexer_.accept("initial")) {
      skip_initial_values();
    } else if (lexer_.accept("specify")) {
      lexer_.skip_past("endspecify");
    } else {
      parse_instances();
    }
  }

  NetType parse_net_type() {
    NetType type;
    for (; at_declaration(); lexer_.advance()) {
      if (lexer_.at("inout")) throw lexer_.error("inout ports are not supported");
      if (lexer_.at("input")) type.direction = Direction::input;
      if (lexer_.at("output")) type.direction = Direction::output;
      if (lexer_.at("reg") || lexer_.at("logic")) type.is_register = true;
      if (lexer_.at("supply0") || lexer_.at("supply1")) type.supply = lexer_.at("supply1");
    }
    type.is_signed = lexer_.accept("signed");
    type.range = expressions_.parse_range();
    skip_delay();
    return type;
  }

  void declare(const std::string& name, const NetType& type) {
    const std::uint64_t line = lexer_.line();
    const std::vector<WireId> bits = expressions_.declare(name, type.range, type.is_signed);
    if (type.direction != Direction::none) {
      const auto port = ports_.find(name);
      if (port == ports_.end()) throw lexer_.error(quote(name) + " is not in the list of ports");
      if (port->second.direction != Direction::none) {
        throw lexer_.error("the port " + quote(name) + " is declared twice");
      }
      port->second = {type.direction, line, bits};
    }
    if (type.supply) {
      for (const WireId bit : bits) logic_.drive(bit, logic_.constant(*type.supply), line);
    }
    if (!lexer_.accept("=")) return;
    const Expression value = expressions_.parse();
    if (!type.is_register) assign(bits, value, line);  // A register's is only its initial value.
  }

  void parse_declaration() {
    const NetType type = parse_net_type();
    do {
      declare(lexer_.expect_name(), type);
    } while (lexer_.accept(","));
    lexer_.expect(";");
  }

  void assign(const std::vector<WireId>& target, const Expression& value, std::uint64_t line) {
    const Bits bits = logic_.evaluate(value, target.size());
    for (std::size_t i = 0; i < target.size(); ++i) logic_.drive(target[i], bits[i], line);
  }

  void parse_assignments() {
    skip_delay();
    do {
      const std::uint64_t line = lexer_.line();
      const std::vector<WireId> target = expressions_.parse_target();
      lexer_.expect("=");
      assign(target, expressions_.parse(), line);
    } while (lexer_.accept(","));
    lexer_.expect(";");
  }

  void skip_delay() {
    if (!lexer_.accept("#")) return;
    if (lexer_.at("(")) return lexer_.skip_past(")");
    lexer_.advance();
  }

  void skip_initial_values() { lexer_.skip_past(lexer_.at("begin") ? "end" : ";"); }

  void parse_instances() {
    const Primitive* primitive =
        lexer_.type() == VerilogLexer::Type::word ? find_primitive(lexer_.text()) : nullptr;
    const std::string cell = lexer_.expect_name();
    primitive != nullptr ? skip_delay() : refuse_parameters();
    do {
      const std::uint64_t line = lexer_.line();
      const std::string name = lexer_.at_name() ? lexer_.expect_name() : cell;
      lexer_.expect("(");
      std::vector<Module::Bus> connections;
      if (!lexer_.at(")")) connections.push_back(parse_connection());
      while (lexer_.accept(",")) connections.push_back(parse_connection());
      lexer_.expect(")");
      if (primitive != nullptr) {
        add_primitive(*primitive, connections, line);
      } else {
        module_.instances.push_back({cell, name, std::move(connections), line});
      }
    } while (lexer_.accept(","));
    lexer_.expect(";");
  }

  Module::Bus parse_connection() {
    Module::Bus connection;
    const bool by_name = lexer_.accept(".");
    if (by_name) {
      connection.name = lexer_.expect_name();
      lexer_.expect("(");
    }
    if (!lexer_.at(",") && !lexer_.at(")")) {
      const Expression value = expressions_.parse();
      Bits bits = logic_.evaluate(value);
      // A bare 0 or 1 is meant as one bit, not as 32.
      while (value.is_unsized && bits.size() > 1 && bits.back() == logic_.constant(false)) {
        bits.pop_back();
      }
      for (const Literal bit : bits) connection.bits.push_back(logic_.as_wire(bit));
    }
    if (by_name) lexer_.expect(")");
    return connection;
  }

  // A buffer or inverter has any number of outputs, and other gates any number of inputs.
  void add_primitive(const Primitive& primitive, const std::vector<Module::Bus>& terminals,
                     std::uint64_t line) {
    const auto is_plain = [](const Module::Bus& t) { return t.name.empty() && t.bits.size() == 1; };
    if (terminals.size() < 2 || !std::ranges::all_of(terminals, is_plain)) {
      throw lexer_.error_at(
          line,
          quote(primitive.name) + " takes an output and then inputs, by position, one bit each");
    }
    const std::size_t outputs = primitive.single_input ? terminals.size() - 1 : 1;
    Bits fanins;
    for (std::size_t i = outputs; i < terminals.size(); ++i)
      fanins.push_back({terminals[i].bits[0]});
    for (std::size_t i = 0; i < outputs; ++i) {
      module_.gates.push_back(
          {terminals[i].bits[0], primitive.kind, primitive.inverted, fanins, line});
    }
  }

  void parse_always() {
    const std::uint64_t line = lexer_.line();
    if (!lexer_.accept("@") || !lexer_.accept("(") ||
        !(lexer_.at("posedge") || lexer_.at("negedge"))) {
      throw behavioural("an always block without a clock edge");
    }
    lexer_.skip_past(")");
    for (const auto& [state, next] : parse_branch(0)) {
      module_.latches.push_back({logic_.as_wire(next), state, line});
    }
  }

  Updates parse_branch(unsigned depth) {
    branches_.emplace_back();
    parse_clocked_statement(depth);
    Updates updates = std::move(branches_.back());
    branches_.pop_back();
    return updates;
  }

  [[nodiscard]] Literal value_after(const Updates& updates, WireId state) const {
    if (updates.contains(state)) return updates.at(state);
    for (std::size_t i = branches_.size(); i-- > 0;) {
      if (branches_[i].contains(state)) return branches_[i].at(state);
    }
    return {state};
  }

  void parse_clocked_statement(unsigned depth) {
    if (depth > ExpressionParser::kDeepestNesting) throw lexer_.error("statements nest too deeply");
    if (at_any(std::array{"case", "casez", "casex", "for"}))
      throw behavioural(quote(lexer_.text()));
    if (lexer_.accept("begin")) {
      while (!lexer_.accept("end")) parse_clocked_statement(depth + 1);
    } else if (lexer_.accept("if")) {
      parse_if(depth + 1);
    } else {
      const std::vector<WireId> target = expressions_.parse_target();
      // The two kinds of assignment differ only if another statement follows.
      if (depth > 0 || !lexer_.accept("=")) lexer_.expect("<=");
      skip_delay();
      const Bits bits = logic_.evaluate(expressions_.parse(), target.size());
      for (std::size_t i = 0; i < target.size(); ++i) branches_.back()[target[i]] = bits[i];
      lexer_.expect(";");
    }
  }

  void parse_if(unsigned depth) {
    lexer_.expect("(");
    const Literal condition = logic_.truth(expressions_.parse());
    lexer_.expect(")");
    const Updates then = parse_branch(depth);
    const Updates otherwise = lexer_.accept("else") ? parse_branch(depth) : Updates();
    Updates merged = then;
    merged.insert(otherwise.begin(), otherwise.end());
    for (const auto& [state, unused] : merged) {
      const Literal next =
          logic_.choose(condition, value_after(then, state), value_after(otherwise, state));
      branches_.back()[state] = next;
    }
  }

  VerilogLexer& lexer_;
  Module module_;
  VerilogLogic logic_;
  ExpressionParser expressions_;
  std::unordered_map<std::string, PortDeclaration> ports_;
  std::vector<Updates> branches_;
};

}  // namespace

Design parse_verilog(Input& input) {
  VerilogLexer lexer(input);
  Design design{input.name(), {}};
  while (lexer.type() != VerilogLexer::Type::end) {
    lexer.expect("module");
    design.modules.push_back(ModuleParser(lexer).run());
  }
  return design;
}

}  // namespace bddstream::circuit
