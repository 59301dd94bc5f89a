#include "libformats/circuit/cell_library.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/byte_order_mark.hpp"
#include "bddstream/error.hpp"
#include "bddstream/text.hpp"

namespace bddstream::circuit {
namespace {

constexpr std::string_view kFunctionSymbols = "!~'^&*|+()";

/// Removes a name or a symbol from the front. Empty at the end.
std::string_view take_function_token(std::string_view& text) {
  text = trim(text);
  const auto ends_name = [](char c) {
    return is_space(c) || kFunctionSymbols.find(c) != std::string_view::npos;
  };
  const std::size_t length = std::ranges::find_if(text, ends_name) - text.begin();
  const std::string_view token = text.substr(0, std::max<std::size_t>(length, 1));
  text.remove_prefix(token.size());
  return token;
}

bool is_function_name(std::string_view token) {
  return token.find_first_not_of(kFunctionSymbols) == 0 && !is_listed(token, "0 1 CONST0 CONST1");
}

/// Liberty puts a name that starts with a digit in escaped quotes.
std::string unquoted(std::string_view token) {
  constexpr std::string_view kQuote = "\\\"";
  if (token.size() > 2 * kQuote.size() && token.starts_with(kQuote) && token.ends_with(kQuote)) {
    token = token.substr(kQuote.size(), token.size() - 2 * kQuote.size());
  }
  return std::string(token);
}

/// Makes the gates and latches of one cell. Errors give the cause alone.
class CellBuilder {
 public:
  explicit CellBuilder(const LibraryCell& cell) : cell_(cell) {}

  Module run(const std::string& name) {
    add_ports();
    for (const Storage& storage : cell_.storage) name_states(storage);
    for (const Storage& storage : cell_.storage) {
      for (bit_ = 0; bit_ < storage.bank.value_or(1); ++bit_) add_latch(storage);
    }
    for (const auto& [pin, stated] : cell_.pins) {
      const WireId wire = pins_.at(pin);
      if (stated.function.empty() || states_.contains(wire)) continue;
      bit_ = stated.bit;
      module_.drive(wire, evaluate(stated.function));
    }
    add_black_box(name);
    return std::move(module_);
  }

 private:
  using Storage = LibraryCell::Storage;
  using Use = LibraryCell::Pin::Use;

  void add_ports() {
    for (const auto& [pin, stated] : cell_.pins) {
      const WireId wire = pins_[pin] = module_.add_pin(pin);
      names_[pin] = {{wire}};
      module_.wires[wire].is_supply = stated.use == Use::supply;
    }
    for (const auto& [name, group] : cell_.groups) {
      Module::Bus port{name, {}};
      for (const std::string& member : group.members) {
        port.bits.push_back(pins_.at(member));
        names_[name].push_back({pins_.at(member)});
      }
      if (!group.lowest_first) std::ranges::reverse(port.bits);
      module_.ports.push_back(std::move(port));
    }
  }

  /// The outputs that have no function.
  void add_black_box(const std::string& name) {
    Module::BlackBox box{name};
    bool has_inout = false;
    for (const auto& [pin, stated] : cell_.pins) {
      if (!stated.function.empty() || states_.contains(pins_.at(pin))) continue;
      if (stated.use == Use::output) box.results.push_back({pin, pins_.at(pin)});
      if (stated.use == Use::input) box.arguments.push_back({pin, pins_.at(pin)});
      has_inout = has_inout || stated.use == Use::inout;
    }
    if (box.results.empty()) return;
    if (has_inout) throw Error("has no function and an inout pin, which is not supported");
    module_.black_boxes.push_back(std::move(box));
  }

  static std::string indexed(const std::string& name, std::size_t bit) {
    return name + '[' + std::to_string(bit) + ']';
  }

  // The state is the pin that shows it, so that it has the name of the net outside.
  WireId state_wire(const Storage& storage, std::size_t bit) {
    const std::string own = storage.bank ? indexed(storage.state, bit) : storage.state;
    const auto shows_state = [&](const auto& entry) {
      const LibraryCell::Pin& pin = entry.second;
      const auto is = [&](const std::string& name) {
        return pin.function == name || pin.function == '(' + name + ')';
      };
      return is(own) || (is(storage.state) && pin.bit == bit);
    };
    const auto pin = std::ranges::find_if(cell_.pins, shows_state);
    return pin != cell_.pins.end() ? pins_.at(pin->first) : module_.add_wire(own);
  }

  void name_states(const Storage& storage) {
    std::vector<Literal> states;
    std::vector<Literal> complements;
    for (bit_ = 0; bit_ < storage.bank.value_or(1); ++bit_) {
      const Literal state{*states_.insert(state_wire(storage, bit_)).first};
      states.push_back(state);
      complements.push_back(complement_of(storage, state));
      if (!storage.bank) continue;
      names_[indexed(storage.state, bit_)] = {state};
      names_[indexed(storage.complement, bit_)] = {complements.back()};
    }
    names_[storage.state] = std::move(states);
    names_[storage.complement] = std::move(complements);
  }

  // Under clear and preset at once, the second variable need not be the complement of the first.
  // If it then holds or toggles by itself, it is a second state, which we take as unknown.
  Literal complement_of(const Storage& storage, Literal state) {
    const std::string& letter = storage.complement_both;
    const std::string letters = (storage.both.empty() ? "L" : storage.both) + letter;
    if (storage.clear.empty() || storage.preset.empty() || letter.empty() ||
        is_listed(letters, "LH HL NN TT")) {
      return ~state;
    }
    const Literal both =
        module_.add_helper(Kind::and_gate, {evaluate(storage.clear), evaluate(storage.preset)});
    const WireId value = value_in_conflict(is_listed(letter, "L H") ? letter : "X", state.net);
    return {module_.add_choice(both, value, module_.as_wire(~state))};
  }

  void add_latch(const Storage& storage) {
    const WireId state = names_.at(storage.state)[bit_].net;
    Module::Latch latch{state, state, kNoLine, storage.on_edge ? Trigger::rising : Trigger::level};
    if (!storage.next.empty()) latch.next = module_.as_wire(evaluate(storage.next));
    if (!storage.clock.empty()) {
      const Literal clock = evaluate(storage.clock);
      module_.ports.push_back({kControlPort, {clock.net}});
      if (storage.on_edge) latch.clock = clock;
      if (!storage.on_edge) latch.next = module_.add_choice(clock, latch.next, state);
    }
    std::vector<Literal> controls;
    for (const bool value : {true, false}) {
      const std::string& control = value ? storage.preset : storage.clear;
      if (control.empty()) continue;
      controls.push_back(evaluate(control));
      force(latch, controls.back(), module_.add_constant(value));
    }
    if (controls.size() == 2 && is_listed(storage.both, "H N T X")) {
      const Literal both = module_.add_helper(Kind::and_gate, controls);
      force(latch, both, value_in_conflict(storage.both, state));
    }
    module_.latches.push_back(std::move(latch));
  }

  void force(Module::Latch& latch, Literal when, WireId value) {
    latch.next = module_.add_choice(when, value, latch.next);
    if (latch.trigger != Trigger::level) module_.add_asynchronous(latch, when, {value});
  }

  WireId value_in_conflict(const std::string& letter, WireId state) {
    if (is_listed(letter, "N T")) return module_.as_wire({state, letter == "T"});
    const WireId constant = module_.add_constant(letter == "H");
    if (letter == "X") module_.unknowns.push_back(constant);
    return constant;
  }

  Literal evaluate(const std::string& function) {
    function_ = rest_ = function;
    advance();
    const Literal value = parse_chain(0, 0);
    if (!token_.empty()) throw unexpected();
    return value;
  }

  void advance() { token_ = take_function_token(rest_); }

  bool accept(std::string_view symbols) {
    if (!is_listed(token_, symbols)) return false;
    advance();
    return true;
  }

  [[nodiscard]] Error unexpected() const {
    return Error("has the function " + quote(function_) + ", in which " +
                 (token_.empty() ? "the end" : quote(token_)) + " is unexpected");
  }

  // OR binds least. An AND needs no symbol.
  Literal parse_chain(std::size_t strength, unsigned depth) {
    static constexpr std::array<std::pair<Kind, std::string_view>, 3> kOperators{
        {{Kind::or_gate, "| +"}, {Kind::and_gate, "& *"}, {Kind::xor_gate, "^"}}};
    if (strength == kOperators.size()) return parse_factor(depth);
    const bool is_swapped = strength > 0 && !cell_.xor_binds_tighter;
    const auto& [kind, symbols] = kOperators[is_swapped ? kOperators.size() - strength : strength];
    std::vector<Literal> operands;
    do {
      operands.push_back(parse_chain(strength + 1, depth));
    } while (accept(symbols) ||
             (kind == Kind::and_gate && !token_.empty() && !is_listed(token_, "| + ^ )")));
    return operands.size() == 1 ? operands[0] : module_.add_helper(kind, std::move(operands));
  }

  Literal parse_factor(unsigned depth) {
    if (depth > kDeepestNesting) {
      throw Error("has a function that passes the limit of " + std::to_string(kDeepestNesting) +
                  " levels");
    }
    if (accept("! ~")) return ~parse_factor(depth + 1);
    const bool is_group = accept("(");
    Literal value = is_group ? parse_chain(0, depth + 1) : parse_name();
    if (is_group && !accept(")")) throw unexpected();
    while (accept("'")) value = ~value;
    return value;
  }

  Literal parse_name() {
    if (accept("0 CONST0")) return {module_.add_constant(false)};
    if (accept("1 CONST1")) return {module_.add_constant(true)};
    if (!is_function_name(token_)) throw unexpected();
    const auto found = names_.find(unquoted(token_));
    if (found == names_.end())
      throw Error("has no pin " + quote(token_) + ", which its function reads");
    const std::vector<Literal>& bits = found->second;
    if (bits.size() > 1 && bit_ >= bits.size()) throw Error("has too few bits in " + quote(token_));
    advance();
    return bits[bits.size() > 1 ? bit_ : 0];
  }

  const LibraryCell& cell_;
  Module module_;
  std::unordered_map<std::string, WireId> pins_;
  std::unordered_set<WireId> states_;
  std::unordered_map<std::string, std::vector<Literal>> names_;  // What functions can read.
  std::size_t bit_ = 0;  // Which bit of a bus, a bundle or a bank they read.
  std::string_view function_;
  std::string_view rest_;
  std::string_view token_;
};

bool starts_as_genlib(std::string_view text) {
  text = detail::without_byte_order_mark(text);
  const std::string word = to_lower(take_word(text));
  return word.starts_with('#') || is_listed(word, "gate latch");
}

}  // namespace

std::vector<std::string> names_in_function(std::string_view function) {
  std::vector<std::string> names;
  while (!trim(function).empty()) {
    const std::string_view token = take_function_token(function);
    if (is_function_name(token)) names.emplace_back(token);
  }
  return names;
}

void CellLibrary::read(Input& input) {
  constexpr std::size_t kFirstWords = 4096;
  const Phase phase("reading " + input.name());
  LibraryCells found =
      starts_as_genlib(input.peek(kFirstWords)) ? parse_genlib(input) : parse_liberty(input);
  if (found.empty()) throw Error(input.name() + ": the file has no cells in Liberty or genlib");
  for (auto& [name, cell] : found) {
    LibraryCell& known = cells_.try_emplace(name, cell).first->second;
    if (known.pins == cell.pins && known.groups == cell.groups && known.storage == cell.storage)
      continue;
    known.unsupported = "has another definition at " + cell.file + ':' + std::to_string(cell.line);
  }
}

std::optional<Module> CellLibrary::find(const std::string& name) const {
  const auto found = cells_.find(name);
  if (found == cells_.end()) return std::nullopt;
  const LibraryCell& cell = found->second;
  try {
    if (!cell.unsupported.empty()) throw Error(cell.unsupported);
    Module module = CellBuilder(cell).run(name);
    module.name = name;
    module.has_port_order = false;
    return module;
  } catch (const Error& cause) {
    throw error_at_line(cell.file, cell.line, "the cell " + quote(name) + ' ' + cause.what());
  }
}

}  // namespace bddstream::circuit
