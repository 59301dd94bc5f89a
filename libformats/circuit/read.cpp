#include "libformats/circuit/read.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/byte_order_mark.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"
#include "libformats/circuit/cell_library.hpp"

namespace bddstream::circuit {
namespace {

struct FormatEntry {
  Format format;
  std::string_view name;
  std::string_view extensions;
  Design (*parse)(Input&);
};

constexpr std::array<FormatEntry, 5> kFormats{{
    {Format::bench, "bench", ".bench", parse_bench},
    {Format::blif, "blif", ".blif .eblif", parse_blif},
    {Format::pla, "pla", ".pla .esop", parse_pla},
    {Format::aiger, "aiger", ".aag .aig", parse_aiger},
    {Format::verilog, "verilog", ".v .vg .sv", parse_verilog},
}};

/// A PLA may start with lines of title.
bool has_pla_counts(std::string_view text) {
  const std::vector<std::string_view> words = split_words(text);
  return std::ranges::count(words, ".i") > 0 && std::ranges::count(words, ".o") > 0;
}

/// What the first line that is neither blank nor a '#' comment shows.
std::optional<Format> format_by_content(std::string_view text) {
  std::optional<Format> guess;
  text = detail::without_byte_order_mark(text);
  while (!(text = trim(text)).empty()) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    if (line.starts_with('#')) continue;
    const std::string word = to_lower(line.substr(0, line.find_first_of(" \t(=")));
    if (trim(line.substr(word.size())).starts_with('=') && !word.starts_with('/')) {
      return Format::bench;
    }
    if (word == ".model") {
      guess = Format::blif;  // Some PLA files have this line too.
      continue;
    }
    if (is_listed(word, ".i .o .p .ilb .ob .type .phase .mv .name")) return Format::pla;
    if (word.starts_with('.')) return Format::blif;
    if (is_listed(line.substr(0, 2), "// /* (*") || line[0] == '`') return Format::verilog;
    if (is_listed(word, "module primitive")) return Format::verilog;
    if (is_listed(word, "aag aig")) return Format::aiger;
    if (is_listed(word, "input output")) return Format::bench;
    return has_pla_counts(text) ? Format::pla : guess;
  }
  return guess;
}

std::optional<Format> format_by_extension(std::string_view path) {
  const std::string lower = to_lower(path);
  std::string_view name = lower;
  if (name.ends_with(".gz") || name.ends_with(".zst")) name = name.substr(0, name.rfind('.'));
  const std::string_view extension = name.substr(std::min(name.rfind('.'), name.size()));
  for (const FormatEntry& entry : kFormats) {
    if (is_listed(extension, entry.extensions)) return entry.format;
  }
  return std::nullopt;
}

Format detect_format(Input& input) {
  constexpr std::size_t kLongestPreamble = std::size_t{256} << 10;
  if (const auto format = format_by_content(input.peek(kLongestPreamble))) return *format;
  if (const auto format = format_by_extension(input.name())) return *format;
  LineReader lines(input);
  lines.next();  // A wrong encoding has a better message.
  throw lines.error("this is not a circuit in BENCH, BLIF, PLA, AIGER or Verilog; see --format");
}

}  // namespace

Format parse_format(std::string_view name) {
  const auto* entry = std::ranges::find(kFormats, to_lower(name), &FormatEntry::name);
  if (entry != kFormats.end()) return entry->format;
  throw Error("unknown format " + quote(name) + "; use bench, blif, pla, aiger or verilog");
}

std::shared_ptr<const CellLibrary> read_libraries(std::span<Input> inputs) {
  auto library = std::make_shared<CellLibrary>();
  for (Input& input : inputs) library->read(input);
  return library;
}

Circuit read_circuit(Input& input, const ReadOptions& options) {
  const Phase phase("reading " + input.name());
  if (input.peek(1).empty()) throw Error(input.name() + ": the file is empty");
  const Format format = options.format ? *options.format : detect_format(input);
  Design design = std::ranges::find(kFormats, format, &FormatEntry::format)->parse(input);
  if (design.modules.empty()) throw error_at_line(design.file, 1, "the file holds no circuit");

  Module top = flatten(design, options);
  design.modules.clear();
  if (options.is_sequential) {
    top.outputs.insert(top.outputs.end(), top.properties.begin(), top.properties.end());
  }
  // AIGER alone counts its outputs, so only there can we tell an empty circuit from a cut file.
  if (format != Format::aiger && top.outputs.empty() && top.latches.empty()) {
    throw error_at_line(design.file, top.line, "the circuit has no outputs");
  }
  if (top.unread_initial && options.models_latches()) {
    throw error_at_line(design.file, *top.unread_initial,
                        "this initial block gives start values after a statement that is not a "
                        "plain assignment, which is not supported; synthesise the file first");
  }
  resolve_registers(top, options);
  Circuit circuit = elaborate(std::move(top), design.file, options);
  if (const std::size_t count = circuit.netlist.latches().size();
      count > 0 && !options.is_sequential) {
    design.notices.push_back(
        design.file + ": cut " + std::to_string(count) + (count == 1 ? " latch" : " latches") +
        ": each state is an input, and its next value is the output STATE.next");
  }
  circuit.notices.insert(circuit.notices.begin(), design.notices.begin(), design.notices.end());
  circuit.format = format;
  return circuit;
}

Circuit read_circuit(const std::string& path, const ReadOptions& options) {
  Input input = Input::open(path);
  return read_circuit(input, options);
}

}  // namespace bddstream::circuit
