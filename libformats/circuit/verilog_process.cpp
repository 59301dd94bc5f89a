#include "libformats/circuit/verilog_process.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace bddstream::circuit {
namespace {

/// Runs a block's statements on symbols, which gives each register's next value.
class AlwaysParser {
 public:
  AlwaysParser(VerilogLexer& lexer, Module& module, VerilogLogic& logic,
               ExpressionParser& expressions)
      : lexer_(lexer), module_(module), logic_(logic), expressions_(expressions) {}

  void run() {
    if (lexer_.accept("@")) parse_events();
    const VerilogLexer body = lexer_;
    const Updates updates = parse_branch(0);
    const std::optional<Literal> clock = find_clock();
    const std::vector<Updates> forced = run_under_controls(body);
    for (const auto& [state, update] : updates) {
      if (!clock && update.on_every_path) {
        module_.drive(state, update.value, line_);
        continue;
      }
      Module::Latch latch{module_.as_wire(update.value, line_), state, line_,
                          clock ? Trigger::rising : Trigger::level, clock};
      for (std::size_t i = controls_.size(); i-- > 0;) {
        module_.add_asynchronous(latch, controls_[i], forced[i].at(state).value);
      }
      module_.latches.push_back(std::move(latch));
    }
  }

 private:
  struct Update {
    Literal value;
    bool on_every_path;
  };

  /// The values that a statement has given to registers.
  using Updates = std::map<WireId, Update>;

  /// A block that waits for no edge is taken to wait for all that it reads, as in synthesis.
  void parse_events() {
    if (lexer_.accept("*")) return;
    lexer_.expect("(");
    bool any_level = false;
    do {
      const bool falling = lexer_.at("negedge");
      if (lexer_.accept("posedge") || lexer_.accept("negedge")) {
        const Literal signal = logic_.evaluate(expressions_.parse(), 1)[0];
        edges_.push_back(falling ? ~signal : signal);
      } else {
        any_level = true;
        if (!lexer_.accept("*")) expressions_.parse();
      }
    } while (lexer_.accept("or") || lexer_.accept(","));
    if (any_level && !edges_.empty())
      throw lexer_.error("the block waits for both edges and levels");
    lexer_.expect(")");
  }

  /// Of several edges, the clock is the one that the block does not test.
  std::optional<Literal> find_clock() {
    if (edges_.empty()) return std::nullopt;
    if (edges_.size() > 1) {
      std::erase_if(edges_, [&](Literal edge) {
        return is_control(edge.net) || edge.net == logic_.constant(false).net;
      });
    }
    if (edges_.size() == 1) return edges_[0];
    throw lexer_.error_at(line_, "the block needs one clock, and must test each other edge");
  }

  [[nodiscard]] bool is_control(WireId wire) const {
    return std::ranges::count(controls_, wire, &Literal::net) > 0;
  }

  /// For each asynchronous control, what the block does while it is the first that is active. The
  /// body is read again with those controls as constants, so the values no longer read the data.
  std::vector<Updates> run_under_controls(const VerilogLexer& body) {
    std::vector<Updates> runs;
    for (const Literal control : controls_) {
      lexer_ = body;
      blocking_.clear();
      fixed_[control.net] = !control.negated;
      runs.push_back(parse_branch(0));
      fixed_[control.net] = control.negated;
    }
    return runs;
  }

  Updates parse_branch(unsigned depth) {
    branches_.emplace_back();
    parse_statement(depth);
    Updates updates = std::move(branches_.back());
    branches_.pop_back();
    return updates;
  }

  [[nodiscard]] Update state_after(const Updates& updates, WireId state) const {
    if (updates.contains(state)) return updates.at(state);
    for (std::size_t i = branches_.size(); i-- > 0;) {
      if (branches_[i].contains(state)) return branches_[i].at(state);
    }
    return {{state}, false};
  }

  /// Only what '=' has assigned shows its new value at once.
  [[nodiscard]] Literal read(WireId wire) const {
    if (fixed_.contains(wire)) return logic_.constant(fixed_.at(wire));
    return blocking_.contains(wire) ? state_after({}, wire).value : Literal{wire};
  }

  /// All but one of several edges are asynchronous controls: those that are read first.
  Expression parse_expression() {
    return expressions_.parse([&](WireId wire) {
      const auto edge = std::ranges::find(edges_, wire, &Literal::net);
      if (edge != edges_.end() && !is_control(wire) && controls_.size() + 1 < edges_.size()) {
        controls_.push_back(*edge);
      }
      return read(wire);
    });
  }

  void parse_statement(unsigned depth) {
    if (depth > kDeepestNesting) throw lexer_.error("statements nest too deeply");
    if (lexer_.at_any("assert assume")) throw lexer_.unsupported_assertion();
    if (lexer_.at_any("case casez casex for while repeat forever # @")) {
      throw lexer_.not_gate_level(quote(lexer_.text()));
    }
    if (lexer_.accept("begin")) {
      if (lexer_.accept(":")) lexer_.expect_name();
      while (!lexer_.accept("end")) parse_statement(depth + 1);
    } else if (lexer_.accept("if")) {
      parse_if(depth + 1);
    } else if (!lexer_.accept(";")) {
      parse_assignment();
    }
  }

  void parse_assignment() {
    const std::vector<WireId> target = expressions_.parse_target();
    const bool blocks = lexer_.accept("=");
    if (!blocks) lexer_.expect("<=");
    lexer_.skip_delay();
    const Bits bits = logic_.evaluate(parse_expression(), target.size());
    for (std::size_t i = 0; i < target.size(); ++i) {
      branches_.back()[target[i]] = {bits[i], true};
    }
    if (blocks) blocking_.insert(target.begin(), target.end());
    lexer_.expect(";");
  }

  void parse_if(unsigned depth) {
    lexer_.expect("(");
    const Literal condition = logic_.truth(parse_expression());
    lexer_.expect(")");
    const Updates then = parse_branch(depth);
    const Updates otherwise = lexer_.accept("else") ? parse_branch(depth) : Updates();
    merge(condition, then, otherwise);
  }

  void merge(Literal condition, const Updates& then, const Updates& otherwise) {
    Updates merged = then;
    merged.insert(otherwise.begin(), otherwise.end());
    for (const auto& [state, unused] : merged) {
      const Update yes = state_after(then, state);
      const Update no = state_after(otherwise, state);
      branches_.back()[state] = {logic_.choose(condition, yes.value, no.value),
                                 yes.on_every_path && no.on_every_path};
    }
  }

  VerilogLexer& lexer_;
  Module& module_;
  VerilogLogic& logic_;
  ExpressionParser& expressions_;
  const std::uint64_t line_ = lexer_.line();

  std::vector<Literal> edges_;     // The block runs when one of them rises.
  std::vector<Literal> controls_;  // Of those, the ones that it tests, in that order.
  std::unordered_map<WireId, bool> fixed_;
  std::unordered_set<WireId> blocking_;
  std::vector<Updates> branches_;
};

/// To just after the ';' or 'end' that closes the statement. Returns whether it assigns anything.
bool skip_statement(VerilogLexer& lexer) {
  std::uint64_t open = 0;
  std::int64_t brackets = 0;
  bool assigns = false;
  for (bool closed = false; !closed || lexer.at("else");) {
    if (lexer.type() == VerilogLexer::Type::end) throw lexer.unexpected("the end of the statement");
    if (lexer.at_any("( begin fork case casez casex")) ++open;
    if (lexer.at_any(") end join endcase") && open > 0) --open;
    closed = open == 0 && lexer.at_any("; end join endcase");
    brackets += (lexer.at("(") ? 1 : 0) - (lexer.at(")") ? 1 : 0);
    assigns = assigns || (brackets == 0 && lexer.at_any("= <="));
    lexer.advance();
  }
  return assigns;
}

}  // namespace

void parse_always(VerilogLexer& lexer, Module& module, VerilogLogic& logic,
                  ExpressionParser& expressions) {
  AlwaysParser(lexer, module, logic, expressions).run();
}

// Assignments count up to the first statement of another kind, which may wait or branch.
bool parse_initial(VerilogLexer& lexer, ExpressionParser& expressions) {
  bool understood = true;
  bool is_complete = true;
  std::uint64_t open = 0;
  do {
    if (lexer.accept("begin")) {
      ++open;
      if (lexer.accept(":")) lexer.expect_name();
    } else if (open > 0 && lexer.accept("end")) {
      --open;
    } else if (understood && (lexer.at("{") || expressions.is_declared(lexer.text()))) {
      const std::vector<WireId> target = expressions.parse_target();
      if (!lexer.accept("=")) lexer.expect("<=");
      lexer.skip_delay();
      expressions.set_initial(target, expressions.parse());
      lexer.expect(";");
    } else {
      understood = understood && (lexer.at(";") || lexer.text().starts_with('$'));
      if (skip_statement(lexer)) is_complete = false;
    }
  } while (open > 0);
  return is_complete;
}

}  // namespace bddstream::circuit
