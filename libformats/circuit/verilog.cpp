#include <algorithm>
#include <iterator>
#include <unordered_set>
#include <utility>

#include "libformats/circuit/primitive.hpp"
#include "libformats/circuit/verilog_process.hpp"

namespace bddstream::circuit {
namespace {

/// Reads from after "module" to after "endmodule".
class ModuleParser {
 public:
  explicit ModuleParser(VerilogLexer& lexer, std::span<const Module::Parameter> overrides = {})
      : lexer_(lexer),
        overrides_(overrides),
        logic_(lexer, module_),
        expressions_(lexer, module_, logic_) {}

  Module run() {
    module_.line = lexer_.line();
    module_.name = lexer_.expect_name();
    if (lexer_.accept("#")) {
      lexer_.expect("(");
      if (!lexer_.at(")")) parse_parameters();
      lexer_.expect(")");
    }
    if (lexer_.accept("(") && !lexer_.accept(")")) parse_port_list();
    lexer_.expect(";");
    while (!lexer_.accept("endmodule")) parse_item();
    add_terminals();
    return std::move(module_);
  }

  [[nodiscard]] bool took_every_override() const { return overridden_ == overrides_.size(); }

 private:
  enum class Direction : std::uint8_t { none, input, output, inout };

  /// What stands before the names of a declaration.
  struct NetType {
    Direction direction = Direction::none;
    bool is_register = false;
    bool is_signed = false;
    std::optional<bool> supply;
    std::optional<Range> range;
    std::optional<Expression> initial;
  };

  struct PortDeclaration {
    Direction direction = Direction::none;
    std::uint64_t line = 0;
    std::vector<WireId> bits;
  };

  [[nodiscard]] bool at_declaration() const {
    return lexer_.at_any("input output inout wire uwire tri reg logic supply0 supply1");
  }

  void refuse_unsupported() const {
    const auto refuse = [&](const std::string& what) {
      return lexer_.error(quote(lexer_.text()) + " is " + what + ", which is not supported");
    };
    if (lexer_.at_any("defparam function task generate genvar integer real for if case")) {
      throw lexer_.not_gate_level(quote(lexer_.text()));
    }
    if (lexer_.at_any("nmos pmos cmos rnmos rpmos rcmos tran rtran tranif0 tranif1 rtranif0 "
                      "rtranif1 pullup pulldown trireg")) {
      throw refuse("transistor-level Verilog");
    }
    if (lexer_.at_any("bufif0 bufif1 notif0 notif1")) throw refuse("a tri-state gate");
    if (lexer_.at_any("tri0 tri1 wand wor triand trior"))
      throw refuse("a net with several drivers");
  }

  /// A list in which each keyword, with its type, holds for the names that follow.
  void parse_parameters() {
    bool is_local = false;
    bool is_signed = false;
    std::optional<Range> range;
    do {
      if (lexer_.at_any("parameter localparam")) {
        is_local = lexer_.at("localparam");
        lexer_.advance();
        const bool is_integer = lexer_.accept("integer") || lexer_.accept("int");
        if (lexer_.at_any("logic bit")) lexer_.advance();
        is_signed = lexer_.accept("signed") || is_integer;
        range = is_integer ? Range{31, 0} : expressions_.parse_range();
      }
      const std::string name = lexer_.expect_name();
      lexer_.expect("=");
      const Module::Parameter stated =
          expressions_.parse_parameter_value(range ? range->width() : 0);
      const Expression value = expressions_.value_of(is_local ? stated : override_or(name, stated));
      const Range natural{static_cast<std::int64_t>(value.width) - 1, 0};
      expressions_.declare_parameter(name, range.value_or(natural), value,
                                     is_signed || (!range && value.is_signed));
    } while (lexer_.accept(","));
  }

  const Module::Parameter& override_or(const std::string& name, const Module::Parameter& stated) {
    const std::size_t position = parameters_++;
    for (std::size_t i = 0; i < overrides_.size(); ++i) {
      if (overrides_[i].name.empty() ? i != position : overrides_[i].name != name) continue;
      ++overridden_;
      return overrides_[i];
    }
    return stated;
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
      auto& terminals = direction == Direction::input    ? module_.inputs
                        : direction == Direction::output ? module_.outputs
                                                         : module_.inouts;
      for (const WireId bit : bits) terminals.push_back({bit, line});
    }
  }

  void parse_item() {
    if (!lexer_.at_name() || lexer_.at("module")) {
      if (!lexer_.accept(";")) throw lexer_.unexpected("a declaration, a gate or 'endmodule'");
    } else if (lexer_.type() == VerilogLexer::Type::escaped_name ||
               cells_.contains(lexer_.text())) {
      parse_instances();
    } else if (lexer_.accept("assign")) {
      parse_assignments();
    } else if (at_declaration()) {
      parse_declaration();
    } else if (lexer_.at_any("parameter localparam")) {
      parse_parameters();
      lexer_.expect(";");
    } else if (lexer_.at_any("always always_ff always_comb always_latch")) {
      lexer_.advance();
      parse_always(lexer_, module_, logic_, expressions_);
    } else if (lexer_.accept("initial")) {
      const std::uint64_t line = lexer_.line();
      if (!parse_initial(lexer_, expressions_)) module_.unread_initial = line;
    } else if (lexer_.accept("specify")) {
      lexer_.skip_past("endspecify");
    } else if (lexer_.at_any("assert assume")) {
      parse_property(std::string(lexer_.text()) + ':' + std::to_string(lexer_.line()));
    } else {
      refuse_unsupported();
      cells_.insert(lexer_.text());
      parse_instances();
    }
  }

  void parse_property(const std::string& name) {
    const std::uint64_t line = lexer_.line();
    const bool is_assertion = lexer_.at("assert");
    const auto require = [&](std::string_view token) {
      if (!lexer_.accept(token)) throw lexer_.unsupported_assertion();
    };
    require(is_assertion ? "assert" : "assume");
    require("property");
    require("(");
    if (lexer_.at_any("@ disable")) {
      throw lexer_.error(
          "a property is checked at every step; leave out its '@(...)', and write 'disable iff "
          "(RESET) EXPRESSION' as 'RESET || EXPRESSION'");
    }
    const Literal holds = logic_.truth(expressions_.parse());
    require(")");
    require(";");
    module_.add_property(is_assertion, holds, name, line);
  }

  // Yosys's write_verilog -noexpr puts reset values on the wires that its flip-flops drive.
  std::optional<Expression> parse_init_attribute() {
    std::optional<VerilogLexer> value = lexer_.attribute("init");
    if (!value || value->type() != VerilogLexer::Type::number) return std::nullopt;
    return ExpressionParser(*value, module_, logic_).parse();
  }

  NetType parse_net_type() {
    NetType type;
    type.initial = parse_init_attribute();
    for (; at_declaration(); lexer_.advance()) {
      if (lexer_.at("inout")) type.direction = Direction::inout;
      if (lexer_.at("input")) type.direction = Direction::input;
      if (lexer_.at("output")) type.direction = Direction::output;
      if (lexer_.at("reg") || lexer_.at("logic")) type.is_register = true;
      if (lexer_.at("supply0") || lexer_.at("supply1")) type.supply = lexer_.at("supply1");
    }
    if (!lexer_.is_followed_by(",;")) refuse_unsupported();
    type.is_signed = lexer_.accept("signed");
    type.range = expressions_.parse_range();
    lexer_.skip_delay();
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
      for (const WireId bit : bits) module_.drive(bit, logic_.constant(*type.supply), line);
    }
    if (type.initial) expressions_.set_initial(bits, *type.initial);
    if (lexer_.at("[")) throw lexer_.not_gate_level("the array " + quote(name));
    if (!lexer_.accept("=")) return;
    const Expression value = expressions_.parse();
    type.is_register ? expressions_.set_initial(bits, value) : assign(bits, value, line);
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
    for (std::size_t i = 0; i < target.size(); ++i) module_.drive(target[i], bits[i], line);
  }

  void parse_assignments() {
    lexer_.skip_delay();
    do {
      const std::uint64_t line = lexer_.line();
      const std::vector<WireId> target = expressions_.parse_target();
      lexer_.expect("=");
      assign(target, expressions_.parse(), line);
    } while (lexer_.accept(","));
    lexer_.expect(";");
  }

  /// #(8, 1) or #(.WIDTH(8)). Without brackets it is a delay.
  std::vector<Module::Parameter> parse_overrides() {
    std::vector<Module::Parameter> overrides;
    if (!lexer_.accept("#")) return overrides;
    if (!lexer_.accept("(")) {
      lexer_.advance();
      return overrides;
    }
    for (bool more = !lexer_.at(")"); more; more = lexer_.accept(",")) {
      const bool by_name = lexer_.accept(".");
      const std::string name = by_name ? lexer_.expect_name() : "";
      if (by_name) lexer_.expect("(");
      if (!lexer_.at(")")) overrides.emplace_back(expressions_.parse_parameter_value()).name = name;
      if (by_name) lexer_.expect(")");
    }
    lexer_.expect(")");
    return overrides;
  }

  void parse_instances() {
    const Primitive* primitive =
        lexer_.type() == VerilogLexer::Type::word ? find_primitive(lexer_.text()) : nullptr;
    const std::string cell = lexer_.expect_name();
    if (lexer_.accept(":")) return parse_property(cell);  // It was a label.
    if (primitive != nullptr) lexer_.skip_delay();
    const std::vector<Module::Parameter> parameters = parse_overrides();
    do {
      const std::uint64_t line = lexer_.line();
      const std::string name = lexer_.at_name() ? lexer_.expect_name() : cell;
      if (lexer_.at("[")) throw lexer_.not_gate_level("the array of instances " + quote(name));
      lexer_.expect("(");
      connections_.clear();
      if (!lexer_.at(")")) connections_.push_back(parse_connection());
      while (lexer_.accept(",")) connections_.push_back(parse_connection());
      lexer_.expect(")");
      if (primitive != nullptr) {
        add_primitive(*primitive, connections_, line);
      } else {
        std::vector<Module::Bus> connections(std::make_move_iterator(connections_.begin()),
                                             std::make_move_iterator(connections_.end()));
        module_.instances.push_back({cell, name, std::move(connections), line, parameters});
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
    if (const auto net = expressions_.accept_plain_net()) {
      connection.bits = {*net};
    } else if (!lexer_.at(",") && !lexer_.at(")")) {
      connect(connection, expressions_.parse());
    }
    if (by_name) lexer_.expect(")");
    return connection;
  }

  // A connection is an assignment to the port (IEEE 1364-2005, 12.3.9.2), whose width is not known
  // until the cell is. Only constants are widened to it.
  void connect(Module::Bus& connection, const Expression& value) {
    const bool is_plain = value.type == Expression::Type::bits;
    const bool is_constant = logic_.is_constant(value);
    connection.stretches = is_constant || value.is_unsized;
    connection.narrows = !is_plain;
    if (is_constant && !is_plain) {
      connection.constant = std::make_shared<const ConstantExpression>(logic_.at_any_width(value));
    }
    const std::size_t sign = is_plain || !is_constant ? 1 : 0;
    for (const Literal bit :
         logic_.evaluate(value, value.width + (connection.stretches ? sign : 0))) {
      connection.bits.push_back(module_.as_wire(bit, lexer_.line()));
    }
  }

  // A buffer or inverter has any number of outputs, and other gates any number of inputs.
  void add_primitive(const Primitive& primitive, const std::vector<Module::Bus>& terminals,
                     std::uint64_t line) {
    const auto is_plain = [](const Module::Bus& t) {
      return t.name.empty() && (t.bits.size() == 1 || t.stretches);
    };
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

  VerilogLexer& lexer_;
  std::span<const Module::Parameter> overrides_;
  std::size_t parameters_ = 0;
  std::size_t overridden_ = 0;
  Module module_;
  VerilogLogic logic_;
  ExpressionParser expressions_;
  std::unordered_map<std::string, PortDeclaration> ports_;
  std::unordered_set<std::string_view> cells_;  // Words that have proved to be no keywords.
  std::vector<Module::Bus> connections_;        // Of the instance at hand.
};

}  // namespace

Design parse_verilog(Input& input) {
  VerilogLexer lexer(input);
  Design design{input.name(), {}};
  std::unordered_map<std::string, VerilogLexer> starts;
  while (lexer.type() != VerilogLexer::Type::end) {
    if (lexer.at("primitive")) throw lexer.error("a user-defined 'primitive' is not supported");
    lexer.expect("module");
    starts.emplace(lexer.text(), lexer);
    design.modules.push_back(ModuleParser(lexer).run());
  }
  // Parameters can change any width, so each set of values reads its module again.
  design.specialise = [starts = std::move(starts)](const Module::Instance& instance) {
    VerilogLexer again = starts.at(instance.module);
    ModuleParser parser(again, instance.parameters);
    Module module = parser.run();
    if (parser.took_every_override()) return module;
    throw again.error_at(instance.line, "the instance sets a parameter that " + quote(module.name) +
                                            " does not have");
  };
  return design;
}

}  // namespace bddstream::circuit
