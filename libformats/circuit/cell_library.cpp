#include "libformats/circuit/cell_library.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include "bddstream/context.hpp"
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

/// Makes the gates and latches of one cell. Errors give the cause alone.
class CellBuilder {
 public:
  Module run(const LibraryCell& cell) {
    for (const auto& [pin, function] : cell.pins) names_[pin] = {module_.add_pin(pin)};
    std::vector<WireId> states;
    states.reserve(cell.storage.size());
    for (const auto& storage : cell.storage) states.push_back(name_state(storage, cell));
    for (const auto& [pin, function] : cell.pins) {
      const WireId wire = names_[pin].net;
      if (function.empty() || std::ranges::count(states, wire) > 0) continue;
      module_.drive(wire, evaluate(function), kNoLine);
    }
    for (std::size_t i = 0; i < states.size(); ++i) add_latch(cell.storage[i], states[i]);
    return std::move(module_);
  }

 private:
  // The state is the pin that shows it, so that it has the name of the net outside.
  WireId name_state(const LibraryCell::Storage& storage, const LibraryCell& cell) {
    const auto shows_state = [&](const auto& pin) {
      return pin.second == storage.state || pin.second == '(' + storage.state + ')';
    };
    const auto pin = std::ranges::find_if(cell.pins, shows_state);
    const Literal state =
        pin != cell.pins.end() ? names_[pin->first] : Literal{module_.add_wire(storage.state)};
    names_[storage.state] = state;
    names_[storage.complement] = ~state;
    return state.net;
  }

  void add_latch(const LibraryCell::Storage& storage, WireId state) {
    Module::Latch latch{state, state, kNoLine, storage.on_edge ? Trigger::rising : Trigger::level};
    if (!storage.next.empty()) latch.next = module_.as_wire(evaluate(storage.next), kNoLine);
    if (!storage.clock.empty()) {
      const Literal clock = evaluate(storage.clock);
      module_.ports.push_back({kControlPort, {clock.net}});
      if (storage.on_edge) latch.clock = clock;
      if (!storage.on_edge) latch.next = module_.add_choice(clock, latch.next, state, kNoLine);
    }
    for (const bool value : {true, false}) {
      const std::string& control = value ? storage.preset : storage.clear;
      if (control.empty()) continue;
      latch.asynchronous.push_back(evaluate(control));
      const WireId constant = module_.add_constant(value, kNoLine);
      latch.next = module_.add_choice(latch.asynchronous.back(), constant, latch.next, kNoLine);
    }
    if (latch.asynchronous.size() == 2 && is_listed(storage.both, "H N T X")) {
      const Literal both = module_.add_helper(Kind::and_gate, latch.asynchronous, kNoLine);
      latch.next =
          module_.add_choice(both, value_in_conflict(storage.both, state), latch.next, kNoLine);
    }
    module_.latches.push_back(std::move(latch));
  }

  WireId value_in_conflict(const std::string& letter, WireId state) {
    if (is_listed(letter, "N T")) return module_.as_wire({state, letter == "T"}, kNoLine);
    const WireId constant = module_.add_constant(letter == "H", kNoLine);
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

  // From the weakest: OR, AND (also with no symbol), XOR.
  Literal parse_chain(std::size_t strength, unsigned depth) {
    static constexpr std::array<std::pair<Kind, std::string_view>, 3> kOperators{
        {{Kind::or_gate, "| +"}, {Kind::and_gate, "& *"}, {Kind::xor_gate, "^"}}};
    if (strength == kOperators.size()) return parse_factor(depth);
    const auto& [kind, symbols] = kOperators[strength];
    std::vector<Literal> operands;
    do {
      operands.push_back(parse_chain(strength + 1, depth));
    } while (accept(symbols) ||
             (kind == Kind::and_gate && !token_.empty() && !is_listed(token_, "| + )")));
    return operands.size() == 1 ? operands[0]
                                : module_.add_helper(kind, std::move(operands), kNoLine);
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
    if (accept("0 CONST0")) return {module_.add_constant(false, kNoLine)};
    if (accept("1 CONST1")) return {module_.add_constant(true, kNoLine)};
    if (!is_function_name(token_)) throw unexpected();
    const auto found = names_.find(std::string(token_));
    if (found == names_.end())
      throw Error("has no pin " + quote(token_) + ", which its function reads");
    advance();
    return found->second;
  }

  Module module_;
  std::unordered_map<std::string, Literal> names_;
  std::string_view function_;
  std::string_view rest_;
  std::string_view token_;
};

bool starts_as_genlib(std::string_view text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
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
    if (known.pins == cell.pins && known.storage == cell.storage) continue;
    known.unsupported = "has another definition at " + cell.file + ':' + std::to_string(cell.line);
  }
}

std::optional<Module> CellLibrary::find(const std::string& name) const {
  const auto found = cells_.find(name);
  if (found == cells_.end()) return std::nullopt;
  const LibraryCell& cell = found->second;
  try {
    if (!cell.unsupported.empty()) throw Error(cell.unsupported);
    Module module = CellBuilder().run(cell);
    module.name = name;
    module.has_port_order = false;
    return module;
  } catch (const Error& cause) {
    throw error_at_line(cell.file, cell.line, "the cell " + quote(name) + ' ' + cause.what());
  }
}

}  // namespace bddstream::circuit
