#include <algorithm>
#include <array>
#include <utility>

#include "bddstream/align.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/text.hpp"
#include "bddstream/writer.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/convert/multi_terminal.hpp"
#include "libformats/convert/node_list.hpp"
#include "libproblem/make_build/sources.hpp"
#include "tools/bddconv/numbers.hpp"
#include "tools/bddconv/rewrite.hpp"
#include "tools/bddconv/roots.hpp"
#include "tools/common/command.hpp"
#include "tools/common/query.hpp"
#include "tools/common/sweeping.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddconv",
    .summary = "convert streams and DDDMP files to other forms",
    .usage = {"--to FORMAT [OPTION]... [FILE]..."},
    .description =
        R"(Each FILE is a stream, a DDDMP file, or a folder that bddbuild made. The output
formats DDDMP, DOT, PLA and BLIF hold all the functions. A stream or a CNF file holds only one,
which --root picks.

A number stream converts to and from DDDMP with numeric terminals, which CUDD calls an ADD, and is
drawn with its values as leaves.

A conversion between text and binary keeps the header, the table size and every token. With
--table or --plain, the stream is written again from its function.)",
    .examples = {{"bddconv --to binary f.bdd -o f.bin", "the same stream, smaller and faster"},
                 {"bddconv --to text model.dddmp | bddcount", "count a BDD that CUDD saved"},
                 {"bddconv --to dot f.bdd | dot -Tsvg > f.svg", "a picture"},
                 {"bddconv --to blif build-folder -o out.blif", "all outputs as one netlist"}},
    .options = {{"to", "text|binary|dddmp|dot|pla|blif|cnf", "the format to write"},
                {"plain", "", "write a stream with no header, exactly in the paper's form"},
                {"root", "NAME", "take only this function, by name or by position from 1"},
                {"list", "", "print the position and name of each function, and convert nothing"},
                {"name", "NAME", "what to call the next function (default: its file's stem)"},
                {"dont-care", "FILE", "a stream of the next function's don't cares, for a PLA"}},
};

std::string format_of(const Invocation& invocation) {
  constexpr std::array kFormats{"text", "binary", "dddmp", "dot", "pla", "blif", "cnf"};
  if (invocation.has("list")) return "list";
  const auto given = invocation.text("to");
  std::string format = to_lower(given.value_or(invocation.has("binary")  ? "binary"
                                               : invocation.has("plain") ? "text"
                                                                         : ""));
  if (std::ranges::find(kFormats, format) == kFormats.end()) {
    throw UsageError("--to needs one of text, binary, dddmp, dot, pla, blif and cnf");
  }
  const auto check = [&](const char* option, bool suits) {
    if (suits || !invocation.has(option)) return;
    throw UsageError(std::string("--") + option + " does not go with --to " + format);
  };
  check("binary", format == "binary");
  check("plain", format == "binary" || format == "text");
  check("dont-care", format == "pla");
  return format;
}

class Conversion {
 public:
  explicit Conversion(Invocation& invocation)
      : invocation_(invocation), format_(format_of(invocation)), root_(invocation.text("root")) {
    for (const std::string& path : invocation.operands()) {
      for (auto& source : make_build::sources_at(path)) sources_.push_back(std::move(source));
    }
    if (sources_.empty()) sources_ = make_build::sources_at("-");
  }

  int run() {
    if (to_stream() && invocation_.output().is_terminal() && format_ == "binary") {
      throw Error("binary output is not written to a terminal; redirect it, or use -o FILE");
    }
    if (to_stream()) invocation_.promise_stream();
    invocation_.doubt_kind(true);
    for (const make_build::Source& source : sources_) {
      Input input = invocation_.open_input(source.path);
      if (convert::is_dddmp(input)) {
        is_numeric(convert::has_numeric_leaves(input), input.name())
            ? numbers_->add_dddmp(input, source.name)
            : add_dddmp(input, source.name);
        continue;
      }
      Reader reader = invocation_.open_stream(std::move(input));
      if (to_stream() && sources_.size() == 1 && !root_)
        return pass_on(invocation_, std::move(reader), form());
      is_numeric(reader.header().denominator.has_value(), reader.name())
          ? numbers_->add_stream(std::move(reader), source.name)
          : add_stream(std::move(reader), source);
    }
    if (numbers_) return numbers_->write();
    apply_names_and_dont_cares();
    if (root_) keep_only_root(diagram().roots, *root_);
    return to_stream() ? write_as_stream() : write_as_text();
  }

 private:
  [[nodiscard]] bool to_stream() const { return format_ == "text" || format_ == "binary"; }

  /// The first input decides which kind of conversion this is.
  bool is_numeric(bool has_numbers, const std::string& name) {
    invocation_.doubt_kind(false);
    if (has_numbers && diagram_) {
      throw Error(name + ": it has numbers for values, so it must come before the Boolean inputs");
    }
    if (has_numbers && !numbers_) numbers_.emplace(invocation_, format_);
    return numbers_.has_value();
  }

  [[nodiscard]] StreamForm form() const { return {.binary = format_ == "binary"}; }

  convert::Diagram& diagram() {
    if (!diagram_) {
      // A further input may have to be reordered, which needs memory of its own.
      diagram_.emplace(sources_.size() > 1 ? cache_allowance() / 2 : cache_allowance());
      diagram_->reorder = detail::reorder_with(function_options(invocation_));
    }
    return *diagram_;
  }

  Edge read_stream(Reader reader) {
    may_be_built_ |= reader.header().levels && !reader.header().names.empty();
    const Phase phase = reading(reader);
    return diagram().read(reader);
  }

  void add_stream(Reader reader, const make_build::Source& source) {
    convert::Root root{source.name, read_stream(std::move(reader)), {}};
    if (format_ == "pla" && !source.dont_care_path.empty()) {
      root.dont_care = read_stream(invocation_.open_stream(source.dont_care_path));
    }
    diagram().roots.push_back(std::move(root));
  }

  void add_dddmp(Input& input, const std::string& name) {
    auto& roots = diagram().roots;
    const std::size_t first = roots.size();
    convert::read_dddmp(input, diagram());
    name_after_file(roots, first, name);
  }

  void apply_names_and_dont_cares() {
    auto& roots = diagram().roots;
    apply_names(invocation_, roots);
    const auto paths = invocation_.texts("dont-care");
    for (std::size_t i = 0; i < paths.size(); ++i) {
      roots[i].dont_care = read_stream(invocation_.open_stream(paths[i]));
    }
  }

  int write_as_stream() {
    expect_one_root(diagram().roots.size(), "a stream");
    const Header header = invocation_.has("plain") ? Header{} : stream_header();
    return write_anew(invocation_, header, form(), [&](Writer& writer) {
      return diagram().store.write(diagram().roots.front().function, writer);
    });
  }

  /// Lists the levels in use if a node might get no ID.
  Header stream_header() {
    Header header = diagram().header;
    const convert::NodeList nodes(diagram());
    const std::vector<Level> used(nodes.levels().begin(), nodes.levels().upper_bound(kMaxLevel));
    if (nodes.size() > invocation_.writer_options().table && !used.empty() &&
        used.back() > used.size()) {
      header.levels = used;
    }
    return header;
  }

  /// A build's streams do not say where their variables stood in the circuit, but its folder does.
  void number_as_in_circuit() {
    Header& header = diagram().header;
    for (const std::string& path : invocation_.operands()) {
      if (header.numbers.empty()) header.numbers = make_build::source_numbers_at(path, header);
    }
    if (format_ == "pla" && may_be_built_ && header.numbers.empty()) {
      invocation_.notice(
          "the columns are in the BDD's order; for a circuit's own, name the stream in its build "
          "folder (DIR/out/N.bdd), and build an old folder again");
    }
  }

  int write_as_text() {
    const bool complete = diagram().store.complete();
    number_as_in_circuit();
    return write_text(invocation_, format_, complete, [&](const auto& out) { write_format(out); });
  }

  void write_format(const convert::TextSink& out) {
    if (format_ == "dot") return convert::write_dot(diagram(), out);
    if (format_ == "blif") return convert::write_blif(diagram(), out);
    if (format_ == "dddmp") return convert::write_dddmp(diagram(), out);
    if (format_ == "cnf") {
      expect_one_root(diagram().roots.size(), "a CNF");
      convert::write_cnf(diagram(), out);
    } else if (format_ == "list") {
      list_roots(diagram().roots, out);
    } else if (const std::size_t as_paths = convert::write_pla(diagram(), out); as_paths > 0) {
      invocation_.notice(std::to_string(as_paths) +
                         " of the covers did not fit the memory, and were written as paths");
    }
  }

  Invocation& invocation_;
  std::string format_;
  std::optional<std::string> root_;
  std::vector<make_build::Source> sources_;
  std::optional<convert::Diagram> diagram_;
  std::optional<NumberConversion> numbers_;
  bool may_be_built_ = false;  // An input has names and a list of levels, as bddbuild's do.
};

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, [](Invocation& call) { return Conversion(call).run(); });
}
