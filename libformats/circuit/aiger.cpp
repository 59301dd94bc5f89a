#include <algorithm>
#include <array>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/circuit/module.hpp"

namespace bddstream::circuit {
namespace {

class AigerParser {
 public:
  explicit AigerParser(Input& input)
      : file_(input.name()),
        binary_(input.peek(3) == "aig"),
        bytes_(binary_ ? input.read_all(kLargestFile) : read_text(input)),
        rest_(bytes_) {}

  Module run() {
    parse_header();
    wires_.resize(std::min<std::uint64_t>(count('m'), bytes_.size() / 2) + 1);
    for (std::uint64_t i = 0; i < count('i'); ++i) {
      const WireId input = defined_wire(binary_ ? 2 * (i + 1) : numbers("an input", 1, 1)[0]);
      module_.inputs.push_back({input, line_});
    }
    for (std::uint64_t i = 0; i < count('l'); ++i) parse_latch(i);
    parse_outputs();
    for (std::uint64_t i = 0; i < count('a'); ++i) parse_and(i);
    parse_symbols();
    name_ports();
    return std::move(module_);
  }

 private:
  /// The header's counts in their order, each by the letter that its symbols have.
  static constexpr std::string_view kSections = "miloabcjf";

  /// An output, a property, or one literal of a justice property.
  struct Root {
    std::string symbol;
    std::string suffix;
    Literal literal;
    std::uint64_t line;
  };

  [[nodiscard]] std::uint64_t count(char section) const { return counts_[kSections.find(section)]; }

  // Lines mean nothing once the binary gates have begun.
  [[nodiscard]] Error error(const std::string& cause) const {
    return past_text_ ? error_at_byte(file_, bytes_.size() - rest_.size(), cause)
                      : error_at_line(file_, line_, cause);
  }

  std::string_view next_line() {
    const std::size_t end = std::min(rest_.find('\n'), rest_.size());
    const std::string_view line = rest_.substr(0, end);
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    ++line_;
    return trim(line);
  }

  std::string_view expect_line(const std::string& what) {
    while (rest_.find('\n') != std::string_view::npos) {
      if (const std::string_view line = next_line(); !line.empty()) return line;
    }
    throw error("the file ends where " + what + " should be");
  }

  std::vector<std::uint64_t> parse_numbers(std::string_view text, const std::string& what,
                                           std::size_t fewest, std::size_t most) const {
    const std::vector<std::string_view> words = split_words(text);
    std::vector<std::uint64_t> values;
    for (const std::string_view word : words) {
      if (const auto value = parse_unsigned(word)) values.push_back(*value);
    }
    if (values.size() != words.size() || values.size() < fewest || values.size() > most) {
      throw error("expected " + what + ", found " + quote(trim(text)));
    }
    return values;
  }

  std::vector<std::uint64_t> numbers(const std::string& what, std::size_t fewest,
                                     std::size_t most) {
    return parse_numbers(expect_line(what), what, fewest, most);
  }

  void parse_header() {
    std::string_view line = expect_line("the header");
    if (take_word(line) != (binary_ ? "aig" : "aag")) {
      throw error("an AIGER file starts with 'aag' or 'aig'");
    }
    std::ranges::copy(parse_numbers(line, "the counts M I L O A [B C J F]", 5, 9), counts_.begin());
    for (const char section : kSections.substr(1)) {
      const std::uint64_t most = section == 'a' ? kMostNets : kMostPorts;
      if (count(section) <= most) continue;
      throw error("the count " + std::to_string(count(section)) + " is over the limit of " +
                  std::to_string(most));
    }
    const std::uint64_t defined = count('i') + count('l') + count('a');
    if (binary_ ? count('m') != defined : count('m') < defined) {
      throw error(std::string("M must be ") + (binary_ ? "" : "at least ") +
                  "I + L + A, which is " + std::to_string(defined));
    }
  }

  Literal literal(std::uint64_t code) {
    throw_if_stop_requested();
    const std::uint64_t variable = code / 2;
    if (variable > count('m')) {
      throw error("the literal " + std::to_string(code) +
                  " is above the header's largest variable");
    }
    std::optional<WireId>& wire =
        variable < wires_.size() ? wires_[variable] : far_wires_[variable];
    if (!wire) {
      wire = variable == 0 ? module_.add_constant(false, line_)
                           : module_.add_wire('n' + std::to_string(variable));
    }
    return {*wire, code % 2 != 0};
  }

  WireId defined_wire(std::uint64_t code) {
    if (code < 2 || code % 2 != 0) {
      throw error("only an even literal above 1 can be defined, not " + std::to_string(code));
    }
    return literal(code).net;
  }

  // Ports are nets, so a complemented or constant one needs a gate of its own.
  WireId port_wire(Literal value, const std::string& name, std::uint64_t line) {
    if (!value.negated && !module_.wires[value.net].hidden) return value.net;
    const WireId wire = module_.add_wire(name);
    module_.gates.push_back({wire, Kind::and_gate, value.negated, {{value.net}}, line});
    return wire;
  }

  void parse_latch(std::uint64_t index) {
    std::vector<std::uint64_t> fields = numbers("a latch", binary_ ? 1 : 2, binary_ ? 2 : 3);
    if (binary_) fields.insert(fields.begin(), 2 * (count('i') + index + 1));
    if (fields.size() == 3 && fields[2] > 1 && fields[2] != fields[0]) {
      throw error("a latch resets to 0, 1 or its own literal");
    }
    const WireId state = defined_wire(fields[0]);
    const std::uint64_t reset = fields.size() == 3 ? fields[2] : 0;
    if (reset <= 1) module_.wires[state].initial = reset == 1;
    module_.latches.push_back({0, state, line_});
    next_states_.push_back(literal(fields[1]));
  }

  void parse_root(char section, std::uint64_t index, std::string suffix = {}) {
    const Literal value = literal(numbers("an output or property", 1, 1)[0]);
    roots_.push_back({section + std::to_string(index), std::move(suffix), value, line_});
  }

  void parse_outputs() {
    for (const char section : {'o', 'b', 'c'}) {
      for (std::uint64_t i = 0; i < count(section); ++i) parse_root(section, i);
    }
    std::vector<std::uint64_t> sizes;
    while (sizes.size() < count('j')) sizes.push_back(numbers("a justice size", 1, 1)[0]);
    for (std::uint64_t i = 0; i < sizes.size(); ++i) {
      for (std::uint64_t k = 0; k < sizes[i]; ++k) {
        parse_root('j', i, '[' + std::to_string(k) + ']');
      }
    }
    for (std::uint64_t i = 0; i < count('f'); ++i) parse_root('f', i);
  }

  // Seven bits a byte, lowest first, give the distance down from `from`.
  std::uint64_t read_step_down(std::uint64_t from) {
    past_text_ = true;
    std::uint64_t delta = 0;
    for (unsigned shift = 0; shift < 35; shift += 7) {
      if (rest_.empty()) throw error("the file ends inside the AND gates");
      const auto byte = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      delta |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80 && delta <= from) return from - delta;
      if (byte < 0x80) break;
    }
    throw error("an AND gate reads a literal below 0");
  }

  void parse_and(std::uint64_t index) {
    std::array<std::uint64_t, 3> fields{2 * (count('i') + count('l') + index + 1)};
    if (binary_) {
      fields[1] = read_step_down(fields[0]);
      fields[2] = read_step_down(fields[1]);
      if (fields[1] == fields[0]) throw error("an AND gate reads itself");
    } else {
      std::ranges::copy(numbers("an AND gate", 3, 3), fields.begin());
    }
    const WireId output = defined_wire(fields[0]);
    std::vector<Literal> fanins{literal(fields[1]), literal(fields[2])};
    module_.gates.push_back({output, Kind::and_gate, false, std::move(fanins), line_});
  }

  void parse_symbols() {
    while (!rest_.empty()) {
      // ABC puts binary extensions right after the 'c' that opens the comment.
      if (rest_[0] == 'c' && (rest_.size() == 1 || !is_digit(rest_[1]))) return;
      const std::string_view line = next_line();
      if (line.empty()) continue;
      if (line == "c") return;
      std::string_view name = line;
      const std::string_view symbol = take_word(name);
      const auto index = parse_unsigned(symbol.substr(1));
      if (std::string_view("ilobcjf").find(symbol[0]) == std::string_view::npos || !index ||
          *index >= count(symbol[0]) || name.empty()) {
        throw error("expected a symbol of a port that the header counts, found " + quote(line));
      }
      if (!symbols_.emplace(symbol[0] + std::to_string(*index), trim(name)).second) {
        throw error(quote(symbol) + " is named twice");
      }
    }
  }

  [[nodiscard]] std::string name_of(const std::string& symbol) const {
    const auto entry = symbols_.find(symbol);
    return entry == symbols_.end() ? symbol : entry->second;
  }

  static Role role_of(char section) {
    if (section == 'o') return Role::output;
    if (section == 'b') return Role::bad_state;
    if (section == 'c') return Role::constraint;
    return section == 'j' ? Role::liveness : Role::fairness;
  }

  void name_ports() {
    for (std::size_t i = 0; i < module_.inputs.size(); ++i) {
      module_.wires[module_.inputs[i].signal].name = name_of('i' + std::to_string(i));
    }
    for (std::size_t i = 0; i < module_.latches.size(); ++i) {
      Module::Latch& latch = module_.latches[i];
      const std::string name = name_of('l' + std::to_string(i));
      module_.wires[latch.state].name = name;
      latch.next = port_wire(next_states_[i], name + ".next", latch.line);
    }
    for (const Root& root : roots_) {
      const std::string name = name_of(root.symbol) + root.suffix;
      const WireId wire = port_wire(root.literal, name, root.line);
      module_.outputs.push_back({wire, root.line, name, {}, role_of(root.symbol[0])});
    }
  }

  const std::string& file_;
  const bool binary_;
  const std::string bytes_;
  std::string_view rest_;
  std::uint64_t line_ = 0;
  bool past_text_ = false;

  std::array<std::uint64_t, kSections.size()> counts_{};
  // By variable. A header's M alone must take no memory, so those past the file's size are apart.
  std::vector<std::optional<WireId>> wires_;
  std::unordered_map<std::uint64_t, std::optional<WireId>> far_wires_;
  std::unordered_map<std::string, std::string> symbols_;
  std::vector<Literal> next_states_;
  std::vector<Root> roots_;
  Module module_;
};

}  // namespace

Design parse_aiger(Input& input) {
  Design design{input.name(), {}};
  design.modules.push_back(AigerParser(input).run());
  return design;
}

}  // namespace bddstream::circuit
