#include <algorithm>
#include <utility>

#include "bddstream/line_reader.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/circuit/cell_library.hpp"

namespace bddstream::circuit {
namespace {

/// GATE NAME AREA OUTPUT=FUNCTION; and then its PIN lines. A LATCH also has SEQ and CONTROL.
class GenlibParser {
 public:
  explicit GenlibParser(Input& input) : lines_(input) {}

  LibraryCells run() {
    while (has_more()) {
      const std::string keyword = word();
      if (const std::string lower = to_lower(keyword); is_listed(lower, "gate latch")) {
        parse_cell(lower == "latch");
      } else if (cell_ == nullptr || !parse_detail(lower)) {
        throw lines_.error("expected GATE, LATCH or a line of one, found " + quote(keyword));
      }
    }
    return std::move(cells_);
  }

 private:
  static constexpr unsigned kDelayFigures = 6;

  bool has_more() {
    while ((rest_ = trim(rest_)).empty()) {
      throw_if_stop_requested();
      const auto line = lines_.next();
      if (!line) return false;
      rest_ = line->substr(0, line->find('#'));
    }
    return true;
  }

  std::string word() {
    if (!has_more()) throw lines_.error("the file ends inside a cell");
    std::string text(take_word(rest_));
    std::erase(text, '"');
    return text;
  }

  void skip_figures(unsigned count) {
    while (count-- > 0) {
      const std::string figure = word();
      if (figure.find_first_of("0123456789.-+") != 0)
        throw lines_.error("expected a number, found " + quote(figure));
    }
  }

  /// The output and its function.
  std::pair<std::string, std::string> parse_equation() {
    const std::uint64_t line = lines_.line();
    std::string text;
    for (std::size_t end = std::string_view::npos; end == std::string_view::npos;) {
      if (!has_more() || text.size() > LineReader::kLongestLine) {
        throw error_at_line(lines_.name(), line, "the cell's function does not end with ';'");
      }
      end = rest_.find(';');
      text.append(rest_.substr(0, end)).append(" ");
      rest_.remove_prefix(end == std::string_view::npos ? rest_.size() : end + 1);
    }
    const std::vector<std::string_view> output =
        split_words(std::string_view(text).substr(0, text.find('=')));
    if (output.size() != 1 || std::ranges::count(text, '=') != 1) {
      throw error_at_line(lines_.name(), line,
                          "expected OUTPUT=FUNCTION; found " + quote(trim(text)));
    }
    return {std::string(output[0]), std::string(trim(text.substr(text.find('=') + 1)))};
  }

  void parse_cell(bool is_latch) {
    const std::uint64_t line = lines_.line();
    const std::string name = word();
    skip_figures(1);
    auto [output, function] = parse_equation();
    if (cells_.size() == kMostCells) throw lines_.error(over_limit(kMostCells, "cells"));
    // A cell with two outputs is given once for each.
    if (name != name_ || is_latch || cell_->pins.contains(output)) {
      cell_ = &cells_.emplace(name, LibraryCell{lines_.name(), line})->second;
    }
    name_ = name;
    cell_->xor_binds_tighter = false;
    for (const std::string& input : names_in_function(function)) cell_->pins.try_emplace(input);
    if (is_latch) {
      cell_->storage.push_back({"ANY", {}, true, std::exchange(function, "ANY")});
      cell_->unsupported = "lacks its SEQ line";
    }
    cell_->pins[output].function = function;
  }

  bool parse_detail(const std::string& keyword) {
    if (keyword == "pin") {
      if (const std::string name = word(); name != "*") cell_->pins.try_emplace(name);
      word();
      skip_figures(kDelayFigures);
      return true;
    }
    if (cell_->storage.empty() || !is_listed(keyword, "seq control constraint")) return false;
    const std::string pin = word();
    if (keyword == "seq") {
      parse_type(pin);
    } else if (keyword == "control") {
      cell_->pins.try_emplace(pin);
      cell_->storage[0].clock += pin;
    }
    skip_figures(keyword == "seq" ? 0 : keyword == "control" ? kDelayFigures : 2);
    return true;
  }

  // SEQ OUTPUT STATE TYPE, where STATE is what the function calls the present value.
  void parse_type(const std::string& output) {
    LibraryCell::Storage& storage = cell_->storage[0];
    storage.state = word();
    const std::string type = to_lower(word());
    if (!is_listed(type, "rising_edge falling_edge active_high active_low asynch")) {
      throw lines_.error("expected a type of latch such as RISING_EDGE, found " + quote(type));
    }
    storage.on_edge = type.ends_with("edge");
    if (is_listed(type, "falling_edge active_low")) storage.clock.insert(0, "!");
    cell_->pins.erase(storage.state);
    cell_->pins[output].function = storage.state;
    cell_->unsupported.clear();
  }

  LineReader lines_;
  std::string_view rest_;
  LibraryCells cells_;
  std::optional<std::string> name_;
  LibraryCell* cell_ = nullptr;  // The last one.
};

}  // namespace

LibraryCells parse_genlib(Input& input) {
  return GenlibParser(input).run();
}

}  // namespace bddstream::circuit
