#include <utility>

#include "bddstream/line_reader.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/circuit/module.hpp"

namespace bddstream::circuit {
namespace {

struct PlaRow {
  CoverRow symbols;  ///< The inputs, then '1', '0', '-' or '~' for each output.
  std::uint64_t line = 0;
  Literal product = {};
};

using PlaRows = std::vector<const PlaRow*>;

PlaRows rows_with(const PlaRows& rows, std::size_t column, std::string_view symbols) {
  PlaRows chosen;
  for (const PlaRow* row : rows) {
    if (symbols.find(row->symbols[column]) != std::string_view::npos) chosen.push_back(row);
  }
  return chosen;
}

/// A row of each list that share a point. Splitting column by column never meets a pair twice, and
/// takes linear time on the usual case, a table of minterms.
std::optional<std::pair<const PlaRow*, const PlaRow*>> find_overlap(PlaRows on, PlaRows off,
                                                                    std::size_t inputs) {
  struct Task {
    PlaRows on, off;
    std::size_t column;
  };
  std::vector<Task> tasks;
  const auto add = [&](Task task) {
    if (!task.on.empty() && !task.off.empty()) tasks.push_back(std::move(task));
  };
  add({std::move(on), std::move(off), 0});
  while (!tasks.empty()) {
    throw_if_stop_requested();
    const Task task = std::move(tasks.back());
    tasks.pop_back();
    const std::size_t at = task.column;
    if (at == inputs) return std::pair(task.on[0], task.off[0]);
    add({rows_with(task.on, at, "0"), rows_with(task.off, at, "0-"), at + 1});
    add({rows_with(task.on, at, "1"), rows_with(task.off, at, "1-"), at + 1});
    add({rows_with(task.on, at, "-"), task.off, at + 1});
  }
  return std::nullopt;
}

class PlaParser {
 public:
  explicit PlaParser(Input& input) : lines_(input) {}

  Design run() {
    while (const auto line = lines_.next()) {
      const std::string_view text = trim(line->substr(0, line->find('#')));
      if (text.starts_with('.')) {
        parse_directive(split_words(text));
      } else if (!text.empty()) {
        parse_text(text);
      }
      if (ended_) break;
    }
    expect_whole_row();
    if (!inputs_.count || !outputs_.count) throw lines_.error("the file lacks .i or .o");
    Design design{lines_.name(), {}};
    check_row_count(design);
    check_names(inputs_, design);
    check_names(outputs_, design);
    design.modules.push_back(build());
    return design;
  }

 private:
  struct Columns {
    std::optional<std::size_t> count;
    std::vector<std::string> names;
    std::uint64_t line = 0;  ///< Of the names.
  };

  void parse_directive(const std::vector<std::string_view>& words) {
    expect_whole_row();
    open_list_ = nullptr;
    const std::string directive = to_lower(words[0]);
    if (directive == ".i" || directive == ".o") {
      auto& count = (directive == ".i" ? inputs_ : outputs_).count;
      if (count) throw lines_.error(directive + " is given twice");
      count = parse_count(words, kMostPorts);
    } else if (directive == ".ilb" || directive == ".ob") {
      Columns& columns = directive == ".ilb" ? inputs_ : outputs_;
      add_names(columns, std::span(words).subspan(1));
      columns.line = lines_.line();
      open_list_ = &columns;
    } else if (directive == ".p") {
      declared_rows_ = parse_count(words, kMostNets);
    } else if (directive == ".type") {
      type_ = words.size() == 2 ? to_lower(words[1]) : "";
      if (!is_listed(type_, "f r fd fr dr fdr esop")) {
        throw lines_.error(".type must be f, r, fd, fr, dr, fdr or esop");
      }
    } else if (directive == ".e" || directive == ".end") {
      ended_ = true;
    } else if (!is_listed(directive, ".phase .pair .model .name")) {
      throw lines_.error("the directive " + quote(words[0]) + " is not supported");
    }
  }

  static void add_names(Columns& columns, std::span<const std::string_view> words) {
    if (!words.empty() && words.back() == "\\") words = words.first(words.size() - 1);
    columns.names.insert(columns.names.end(), words.begin(), words.end());
  }

  [[nodiscard]] std::size_t parse_count(const std::vector<std::string_view>& words,
                                        std::uint64_t most) const {
    const auto count = words.size() == 2 ? parse_unsigned(words[1]) : std::nullopt;
    if (count && *count <= most) return *count;
    throw lines_.error(std::string(words[0]) + " needs one number, up to the limit of " +
                       std::to_string(most));
  }

  [[nodiscard]] std::size_t width() const { return *inputs_.count + *outputs_.count; }

  void expect_whole_row() const {
    if (row_.symbols.empty()) return;
    throw error_at_line(lines_.name(), row_.line,
                        "the cube has " + std::to_string(row_.symbols.size()) +
                            " symbols, but .i and .o add up to " + std::to_string(width()));
  }

  // Espresso takes what stands before .i and .o as a title, and reads names across lines. A list
  // may also be short, so the first line that can be a cube ends it.
  void parse_text(std::string_view text) {
    const bool is_cube = text.find_first_not_of("01234-~| \t") == std::string_view::npos;
    if (!is_cube && open_list_ != nullptr &&
        open_list_->names.size() < open_list_->count.value_or(kMostPorts)) {
      add_names(*open_list_, split_words(text));
    } else if (is_cube || inputs_.count || outputs_.count) {
      open_list_ = nullptr;
      parse_symbols(text);
    }
  }

  // A cube may wrap over lines, but the next one starts a new line. This keeps one wrong row from
  // silently shifting all the rest.
  void parse_symbols(std::string_view text) {
    if (!inputs_.count || !outputs_.count) {
      throw lines_.error("expected .i and .o before " + quote(text));
    }
    if (row_.symbols.empty()) row_.line = lines_.line();
    for (const char c : text) {
      if (is_space(c) || c == '|') continue;
      const bool is_input = row_.symbols.size() < *inputs_.count;
      const std::size_t at = std::string_view(is_input ? "01-2" : "01-2~34").find(c);
      if (at == std::string_view::npos) {
        throw lines_.error(quote({&c, 1}) + " is not a symbol of a cube's " +
                           (is_input ? "inputs (0, 1, -)" : "outputs (0, 1, -, ~)"));
      }
      row_.symbols += "01--~~1"[at];
    }
    if (row_.symbols.size() > width()) expect_whole_row();
    if (row_.symbols.size() == width()) rows_.push_back(std::exchange(row_, {}));
  }

  void check_row_count(Design& design) const {
    if (!declared_rows_ || *declared_rows_ == rows_.size()) return;
    const std::string cause = ".p says " + std::to_string(*declared_rows_) +
                              " cubes, but there are " + std::to_string(rows_.size());
    if (!ended_ && rows_.size() < *declared_rows_) throw lines_.error(cause + "; is the file cut?");
    design.notices.push_back(design.file + ": " + cause);
  }

  void check_names(const Columns& columns, Design& design) const {
    if (columns.names.empty() || columns.names.size() == *columns.count) return;
    const std::string cause = std::to_string(columns.names.size()) + " names are given for " +
                              std::to_string(*columns.count) + " columns";
    if (columns.names.size() > *columns.count)
      throw error_at_line(design.file, columns.line, cause);
    design.notices.push_back(design.file + ": " + cause +
                             "; the last columns are named by position");
  }

  std::vector<WireId> add_ports(const Columns& columns, const std::string& prefix) {
    std::vector<WireId> signals;
    for (std::size_t i = 0; i < *columns.count; ++i) {
      signals.push_back(module_.add_wire(i < columns.names.size() ? columns.names[i]
                                                                  : prefix + std::to_string(i)));
    }
    return signals;
  }

  Module build() {
    const std::vector<WireId> inputs = add_ports(inputs_, "i");
    for (const WireId input : inputs) module_.inputs.push_back({input, 1});
    PlaRows rows;
    for (PlaRow& row : rows_) {
      const std::string_view cube = std::string_view(row.symbols).substr(0, inputs.size());
      row.product = module_.add_cube(inputs, cube, row.line);
      rows.push_back(&row);
    }
    std::size_t column = inputs.size();
    for (const WireId output : add_ports(outputs_, "o")) add_output(output, rows, column++);
    return std::move(module_);
  }

  static std::vector<Literal> products(const PlaRows& rows) {
    std::vector<Literal> literals;
    for (const PlaRow* row : rows) literals.push_back(row->product);
    return literals;
  }

  // The letters of the type say which sets the file lists: f the on-set, r the off-set and d the
  // don't cares. What is not listed belongs to the off-set, or failing that to the missing one.
  void add_output(WireId output, const PlaRows& rows, std::size_t column) {
    throw_if_stop_requested();
    const auto lists = [&](char set) { return type_.find(set) != std::string::npos; };
    const PlaRows on = rows_with(rows, column, "1");
    const PlaRows off = rows_with(rows, column, lists('r') ? "0" : "");
    std::vector<Literal> dont_cares = products(rows_with(rows, column, lists('d') ? "-" : ""));

    Module::Gate gate{output, type_ == "esop" ? Kind::xor_gate : Kind::or_gate, false, products(on),
                      1};
    if (lists('r') && lists('f')) {
      check_disjoint(on, off, output);
      const Literal is_off = module_.add_helper(Kind::or_gate, products(off), 1);
      dont_cares.push_back(module_.add_helper(Kind::and_gate, {{output, true}, ~is_off}, 1));
    } else if (lists('r')) {
      gate.inverted = true;
      gate.fanins = products(rows_with(rows, column, lists('d') ? "0-" : "0"));
    }
    module_.gates.push_back(std::move(gate));
    Module::Terminal& port = module_.outputs.emplace_back(Module::Terminal{output, 1});
    if (dont_cares.empty()) return;
    port.dont_care = module_.add_helper(Kind::or_gate, std::move(dont_cares), 1).net;
  }

  void check_disjoint(const PlaRows& on, const PlaRows& off, WireId output) const {
    const auto overlap = find_overlap(on, off, *inputs_.count);
    if (!overlap) return;
    throw error_at_line(lines_.name(), overlap->second->line,
                        "this cube makes " + quote(module_.wires[output].name) +
                            " 0 where the cube on line " + std::to_string(overlap->first->line) +
                            " makes it 1");
  }

  LineReader lines_;
  Columns inputs_;
  Columns outputs_;
  Columns* open_list_ = nullptr;  // Whose names may go on in the next line.
  std::string type_ = "fd";
  std::optional<std::size_t> declared_rows_;
  bool ended_ = false;
  PlaRow row_;
  std::vector<PlaRow> rows_;
  Module module_;
};

}  // namespace

Design parse_pla(Input& input) {
  return PlaParser(input).run();
}

}  // namespace bddstream::circuit
