#include <algorithm>
#include <unordered_set>
#include <utility>

#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"
#include "libformats/circuit/cell_library.hpp"

namespace bddstream::circuit {
namespace {

/// Timing, layout and naming: they say nothing of the logic.
bool is_blif_annotation(std::string_view directive) {
  return directive.starts_with(".default_") ||
         is_listed(
             directive,
             ".and_gate_delay .area .attr .attrib .clock_event .cname .cycle .delay "
             ".input_arrival .input_drive .input_required .latch_order .max_input_load "
             ".no_merge .output_arrival .output_load .output_required .wire .wire_load_slope");
}

class BlifParser {
 public:
  explicit BlifParser(Input& input) : lines_(input) {}

  std::vector<Module> run() {
    advance();
    while (!words_.empty()) parse_model();
    return std::move(models_);
  }

 private:
  [[nodiscard]] Error error(const std::string& cause) const {
    return error_at_line(lines_.name(), line_, cause);
  }

  // Moves to the next statement, with its continuation lines. No words means the end of the file.
  void advance() {
    statement_.clear();
    while (const auto line = lines_.next()) {
      if (statement_.empty()) line_ = lines_.line();
      const std::string_view text = trim(line->substr(0, line->find('#')));
      statement_ += text;
      if (statement_.size() > LineReader::kLongestLine) {
        throw error("the statement is longer than the limit of 64 MiB");
      }
      if (text.ends_with('\\')) {
        statement_.back() = ' ';
      } else if (!trim(statement_).empty()) {
        break;
      }
    }
    words_ = split_words(statement_);
    directive_ = !words_.empty() && words_[0].starts_with('.') ? to_lower(words_[0]) : "";
  }

  [[nodiscard]] std::span<const std::string_view> arguments() const {
    return std::span(words_).subspan(1);
  }

  WireId wire(std::string_view name) { return scope_.wire(model_, name); }

  void parse_model() {
    model_ = {};
    model_.line = line_;
    scope_ = Scope();
    declared_clocks_.clear();
    enables_.clear();
    if (directive_ == ".model") {
      if (words_.size() > 1) model_.name = words_[1];
      advance();
    } else if (!models_.empty()) {
      throw error("expected .model after .end, found " + quote(words_[0]));
    }
    parse_network();
    define_implicit_nets();
    for (const auto* ports : {&model_.inputs, &model_.outputs}) {
      for (const Module::Terminal& port : *ports) {
        model_.ports.push_back({model_.wires[port.signal].name, {port.signal}});
      }
    }
    if (directive_ == ".exdc") parse_dont_cares();
    if (directive_ == ".end") advance();
    models_.push_back(std::move(model_));
  }

  void parse_network() {
    while (!words_.empty() && directive_ != ".model" && directive_ != ".end" &&
           directive_ != ".exdc") {
      if (directive_ == ".names") {
        parse_cover();
      } else if (is_listed(directive_, ".subckt .gate .mlatch")) {
        parse_instance();
      } else {
        parse_statement();
        advance();
      }
    }
  }

  void parse_statement() {
    if (directive_ == ".inputs" || directive_ == ".outputs") {
      auto& ports = directive_ == ".inputs" ? model_.inputs : model_.outputs;
      for (const std::string_view name : arguments()) ports.push_back({wire(name), line_});
    } else if (directive_ == ".latch") {
      parse_latch();
    } else if (directive_ == ".clock") {
      for (const std::string_view name : arguments()) declared_clocks_.emplace(name);
    } else if (directive_ == ".conn" || directive_ == ".barbuf") {
      if (words_.size() != 3) throw error("expected " + directive_ + " INPUT OUTPUT");
      model_.gates.push_back({wire(words_[2]), Kind::and_gate, false, {{wire(words_[1])}}, line_});
    } else if (directive_ == ".blackbox") {
      model_.black_box = true;
    } else if (directive_.empty()) {
      throw error("expected a directive such as .names, found " + quote(words_[0]));
    } else if (directive_ != ".param" && !is_blif_annotation(directive_)) {
      throw error("the directive " + quote(words_[0]) + " is not supported");
    }
  }

  // 2 is "don't care" and 3 "unknown".
  [[nodiscard]] std::optional<bool> parse_reset_value(std::string_view word) const {
    if (!is_listed(word, "0 1 2 3")) {
      throw error("a latch starts at 0, 1, 2 or 3, not at " + quote(word));
    }
    return word < "2" ? std::optional(word == "1") : std::nullopt;
  }

  void parse_latch() {
    if (words_.size() < 3 || words_.size() > 6) {
      throw error("expected .latch INPUT OUTPUT [TYPE CLOCK] [VALUE]");
    }
    Module::Latch latch{wire(words_[1]), wire(words_[2]), line_};
    if (words_.size() % 2 == 0)
      model_.wires[latch.state].initial = parse_reset_value(words_.back());
    if (words_.size() >= 5) add_control(latch, to_lower(words_[3]), words_[4]);
    model_.latches.push_back(std::move(latch));
  }

  void add_control(Module::Latch& latch, const std::string& type, std::string_view control) {
    if (!is_listed(type, "re fe ah al as")) {
      throw error("a latch's type is re, fe, ah, al or as, not " + quote(type));
    }
    latch.trigger = type == "re"   ? Trigger::rising
                    : type == "fe" ? Trigger::falling
                                   : Trigger::level;
    if (control == "NIL" || type == "as") return;
    const Literal signal{wire(control), type == "al"};
    if (latch.trigger == Trigger::level) {
      latch.next = model_.add_choice(signal, latch.next, latch.state, line_);
      enables_.push_back(signal.net);
    } else {
      latch.clock = signal;
      model_.implied_clocks.push_back(signal.net);
    }
  }

  /// Removes CONTROL [VALUE] from the end of the statement.
  void take_latch_control(Module::Instance& instance) {
    const auto is_pair = [](std::string_view word) {
      return word.find('=') != std::string_view::npos;
    };
    const auto control = std::find_if_not(words_.begin() + 2, words_.end(), is_pair);
    if (control == words_.end() || words_.end() - control > 2) {
      throw error("expected .mlatch CELL PORT=NET... CONTROL [VALUE]");
    }
    instance.is_clocked = *control != "NIL";
    if (instance.is_clocked) {
      instance.connections.push_back({kControlPort, {wire(*control)}});
      model_.implied_clocks.push_back(wire(*control));
    }
    if (control + 1 != words_.end()) instance.initial = parse_reset_value(words_.back());
    words_.erase(control, words_.end());
  }

  /// Reads the annotations after the instance too, since Yosys gives its parameters there.
  void parse_instance() {
    if (words_.size() < 2) throw error("expected " + directive_ + " MODEL PORT=NET...");
    Module::Instance instance{std::string(words_[1]), {}, {}, line_};
    instance.name = instance.module + "_" + std::to_string(model_.instances.size() + 1);
    if (directive_ == ".mlatch") take_latch_control(instance);
    for (const std::string_view pair : arguments().subspan(1)) {
      const std::size_t equals = pair.find('=');
      if (equals == 0 || equals >= pair.size() - 1) {
        throw error("expected PORT=NET, found " + quote(pair));
      }
      instance.connections.push_back(
          {std::string(pair.substr(0, equals)), {wire(pair.substr(equals + 1))}});
    }
    for (advance(); directive_ == ".param" || is_blif_annotation(directive_); advance()) {
      if (directive_ == ".cname" && words_.size() == 2) instance.label = words_[1];
      if (directive_ != ".param" || words_.size() != 3) continue;
      instance.parameters.push_back(
          {std::string(words_[1]), {words_[2].rbegin(), words_[2].rend()}});
    }
    model_.instances.push_back(std::move(instance));
  }

  void parse_cover() {
    if (words_.size() < 2) throw error(".names needs the name of its output");
    const std::uint64_t line = line_;
    std::vector<WireId> fanins;
    for (const std::string_view name : arguments()) fanins.push_back(wire(name));
    const WireId output = fanins.back();
    fanins.pop_back();

    std::vector<CoverRow> cubes;
    char value = '1';
    for (advance(); !words_.empty() && directive_.empty(); advance()) {
      CoverRow row = parse_row(fanins.size());
      if (!cubes.empty() && row.back() != value) {
        throw error("the rows of one .names must all end in 1 or all in 0");
      }
      value = row.back();
      row.pop_back();
      cubes.push_back(std::move(row));
    }
    model_.add_cover(output, fanins, cubes, value == '0', line);
  }

  [[nodiscard]] CoverRow parse_row(std::size_t width) const {
    CoverRow row;
    for (const std::string_view word : words_) row += word;
    if (row.size() != width + 1 || row.find_first_not_of("01-") != CoverRow::npos ||
        row.back() == '-' || words_.back().size() != 1) {
      throw error("expected a row of " + std::to_string(width) +
                  " symbols from 0, 1 and -, then 0 or 1, found " + quote(trim(statement_)));
    }
    return row;
  }

  // Yosys's write_blif -impltf uses three constants without defining them, and a .clock is an input
  // that .inputs need not list.
  void define_implicit_nets() {
    std::vector<bool> driven = model_.driven_wires();
    // The cell that write_blif -true, -false or -undef names has no other port.
    for (const Module::Instance& instance : model_.instances) {
      if (instance.connections.size() == 1) driven[instance.connections[0].bits[0]] = true;
    }
    for (const std::string name : {"$true", "$false", "$undef"}) {
      const auto signal = scope_.find(model_, name);
      if (signal && name == "$undef") model_.unknowns.push_back(*signal);
      if (!signal || driven[*signal]) continue;
      model_.gates.push_back({*signal, Kind::and_gate, name != "$true", {}, model_.line});
    }
    for (const std::string& name : declared_clocks_) {
      if (const auto clock = scope_.find(model_, name)) model_.implied_clocks.push_back(*clock);
    }
    for (const WireId enable : enables_) {
      if (driven[enable] || !declared_clocks_.contains(model_.wires[enable].name)) continue;
      model_.inputs.push_back({enable, model_.line});
      driven[enable] = true;
    }
  }

  // A second network, which shares only its inputs with the first. Its net that has the name
  // of an output, or of a latch's input, tells where that value does not matter.
  void parse_dont_cares() {
    scope_ = Scope(true);
    std::vector<Module::Terminal> inputs = std::exchange(model_.inputs, {});
    std::vector<Module::Terminal> outputs = std::exchange(model_.outputs, {});
    for (const Module::Terminal& input : inputs) scope_.share(model_, input.signal);
    for (const Module::Latch& latch : model_.latches) scope_.share(model_, latch.state);
    const std::size_t first_own_wire = model_.wires.size();

    advance();
    if (directive_ == ".model") advance();
    parse_network();
    if (directive_ == ".exdc") throw error("a model may have only one .exdc");

    std::unordered_set<WireId> attached;
    const auto dont_care_of = [&](WireId value) -> std::optional<WireId> {
      const auto signal = scope_.find(model_, model_.wires[value].name);
      if (!signal || *signal < first_own_wire) return std::nullopt;
      attached.insert(*signal);
      return signal;
    };
    for (Module::Terminal& output : outputs) output.dont_care = dont_care_of(output.signal);
    for (Module::Latch& latch : model_.latches) latch.dont_care = dont_care_of(latch.next);
    for (const Module::Terminal& output : model_.outputs) {
      if (attached.contains(output.signal)) continue;
      throw error_at_line(lines_.name(), output.line,
                          "the .exdc output " + quote(model_.wires[output.signal].name) +
                              " is neither an output nor a latch's input that the model computes");
    }
    model_.inputs = std::move(inputs);
    model_.outputs = std::move(outputs);
  }

  LineReader lines_;
  std::string statement_;
  std::vector<std::string_view> words_;
  std::string directive_;
  std::uint64_t line_ = 1;

  std::vector<Module> models_;
  Module model_;
  Scope scope_;
  std::unordered_set<std::string> declared_clocks_;
  std::vector<WireId> enables_;
};

}  // namespace

Design parse_blif(Input& input) {
  return {input.name(), BlifParser(input).run(), {}, true};
}

}  // namespace bddstream::circuit
