#include "tools/bddstream/recognise.hpp"

#include <algorithm>

#include "bddstream/reader.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/text.hpp"
#include "libformats/circuit/cell_library.hpp"
#include "libformats/circuit/read.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/feature_model/read.hpp"
#include "libformats/formula/formula.hpp"
#include "libformats/graph/read.hpp"
#include "libformats/open_psa/read.hpp"
#include "tools/common/report.hpp"

namespace bddstream::tools {
namespace {

constexpr std::size_t kStartBytes = 64 << 10;
constexpr std::size_t kLargestFile = std::size_t{2} << 30;

/// Only the header is read, since a stream may be of any length.
Recognised as_stream(Input& input) {
  const Reader reader(std::move(input));
  const Header& header = reader.header();
  const std::string rest = (header.vars ? " of " + counted(*header.vars, "variable") : "") +
                           (reader.is_binary() ? ", in the binary form" : "");
  if (header.slice) {
    return {"slice " + std::to_string(header.slice->index) + " of " +
                std::to_string(header.slice->count) + " of a stream" + rest,
            {{"bddjoin FILE OTHER-SLICES... -o whole.bdd", "join it with the other slices"},
             {"bddcount FILE", "count the solutions in this slice"}}};
  }
  if (header.denominator) {
    return {"a number stream" + rest,
            {{"bddcount --histogram FILE", "count the assignments that have each value"},
             {"bddsat --max --names --show-cost FILE", "find the greatest value"},
             {"bddstat FILE", "check it, and print its figures"}}};
  }
  return {"a BDD stream" + rest,
          {{"bddcount FILE", "count the solutions"},
           {"bddsat -n 5 --names FILE", "print the first five"},
           {"bddstat FILE", "check it, and print its figures"},
           {"bddconv --to dot FILE -o drawing.dot", "draw it with Graphviz"}}};
}

Recognised as_dump(Input& input) {
  convert::Diagram diagram(cache_allowance() / 2);
  convert::read_dddmp(input, diagram);
  return {
      "a DDDMP file with " + counted(diagram.roots.size(), "function") + " of " +
          counted(diagram.vars(), "variable"),
      {{"bddconv --to dot FILE -o drawing.dot", "draw it with Graphviz"},
       {diagram.roots.size() == 1 ? "bddconv --to text FILE | bddcount" : "bddconv --help",
        diagram.roots.size() == 1 ? "count the solutions" : "see how to pick one as a stream"}}};
}

Recognised as_feature_model(Input& input) {
  const feature_model::Model model = feature_model::read_model(input);
  return {"a feature model with " + counted(model.features.size(), "feature") + " and " +
              counted(model.constraints.roots.size(), "constraint"),
          {{"bddcnf FILE | bddcount", "count the products"},
           {"bddcnf --backbone FILE", "list the core and the dead features"},
           {"bddcnf FILE | bddsat --cover 2 --csv", "make a pairwise test plan"}}};
}

Recognised as_fault_tree(Input& input) {
  const open_psa::Model model = open_psa::read_model({&input, 1}, {.needs_probabilities = false});
  Recognised found{
      "an Open-PSA model with " + counted(model.netlist.outputs().size(), "top event") + " and " +
          counted(model.netlist.input_count(), "basic event"),
      {{"bddfta --cut-sets --list 10 FILE", "count the minimal cut sets, and list ten"}}};
  if (model.has_probabilities) {
    found.advice.insert(found.advice.begin(), {"bddfta FILE", "give the exact probability"});
    found.advice.push_back({"bddfta --importance FILE", "rank the basic events"});
  }
  return found;
}

Recognised as_circuit(Input& input) {
  const network::Netlist netlist = circuit::read_circuit(input).netlist;
  const std::size_t latches = netlist.latches().size();
  const std::string ports = counted(netlist.input_count() - latches, "input") + " and " +
                            counted(netlist.outputs().size() - latches, "output");
  if (latches > 0) {
    return {"a circuit with " + counted(latches, "latch", "latches") + ", " + ports,
            {{"bddreach FILE", "count the states that it can reach"},
             {"bddreach --check FILE", "prove that no bad state is among them"},
             {"bddcec --sequential FILE OTHER", "compare it with another circuit, from reset"}}};
  }
  return {"a combinational circuit with " + ports,
          {{"bddcec FILE OTHER", "compare it with another circuit"},
           {"bddcec --error FILE OTHER", "measure the error of an approximation of it"},
           {"bddbuild FILE -o outputs", "build a stream for each output"},
           {"bddfault FILE", "find a test for each stuck-at fault"}}};
}

Recognised as_cell_library(Input& input) {
  circuit::CellLibrary library;
  library.read(input);
  if (library.cells().empty()) throw Error(input.name() + ": the library has no cells");
  return {"a library of " + counted(library.cells().size(), "cell"),
          {{"bddcec --library FILE DESIGN NETLIST", "check a netlist that was mapped to it"}}};
}

Recognised as_constraints(Input& input) {
  const dimacs::Cnf cnf = dimacs::read_constraints(input);
  const std::size_t others = cnf.parities.size() + cnf.sums.size();
  Recognised found{(cnf.sums.empty() ? "a DIMACS file with " : "an OPB file with ") +
                       counted(cnf.variables, "variable") + " and " +
                       counted(cnf.clauses.size() + others, others == 0 ? "clause" : "constraint"),
                   {{"bddcnf FILE | bddcount", "count the solutions"},
                    {"bddcnf FILE | bddsat --sample 5 --dimacs", "draw five of them uniformly"},
                    {"bddcnf --backbone FILE", "list the variables that have only one value"}}};
  if (cnf.objective) {
    found.advice.push_back(
        {"bddcnf FILE | bddsat --best 5 --costs FILE --show-cost", "list the five best solutions"});
  }
  return found;
}

Recognised as_formula(Input& input) {
  const formula::Formula parsed = formula::parse(input);
  if (parsed.network.roots.empty()) throw Error(input.name() + ": the file has no formula");
  return {"a formula with " + counted(parsed.deepest_level(), "variable"),
          {{"bddexpr -f FILE | bddcount", "count the solutions"},
           {"bddexpr -f FILE | bddsat -n 5 --names", "print the first five"}}};
}

Recognised as_graph(Input& input) {
  const graph_file::GraphFile graph = graph_file::read_graph(input, graph_file::Reading::parallel);
  if (graph.edges.empty()) throw Error(input.name() + ": the graph has no edges");
  return {"a graph with " + counted(graph.vertices.size(), "vertex", "vertices") + " and " +
              counted(graph.edges.size(), "edge"),
          {{"bddgraph connected --probability 0.99 FILE", "the chance that it stays connected"},
           {"bddgraph paths --count --from A --to B FILE", "count the paths between two vertices"},
           {"bddgraph trees --spanning --count FILE", "count the spanning trees"}}};
}

bool is_stream(Input& input) {
  const std::string start(input.peek(kStartBytes));
  try {
    Reader reader(Input::from_string(start), {.accept_cut = start.size() == kStartBytes});
    reader.drain();
    return reader.header() != Header() || reader.nodes() > 0 || start.size() < kStartBytes;
  } catch (const Error&) {
    return false;
  }
}

struct Kind {
  Recognised (*read)(Input&);
  std::string_view extensions;
};

/// The readers that take the least come first, since nearly any table is a list of edges.
constexpr std::array<Kind, 8> kKinds{{{as_constraints, ".cnf .dimacs .opb"},
                                      {as_circuit, ".bench .blif .pla .aag .aig .v .sv"},
                                      {as_cell_library, ".lib .genlib"},
                                      {as_fault_tree, ".opsa"},
                                      {as_feature_model, ".uvl .sxfm"},
                                      {as_formula, ""},
                                      {as_dump, ".dddmp"},
                                      {as_graph, ".gml .graphml .col .edges"}}};

/// The extension counts only in choosing whose complaint to pass on.
Recognised try_each_reader(const std::string& bytes, const std::string& name) {
  const std::string lower = to_lower(name);
  const bool is_fault_tree = bytes.find("<define-") != std::string::npos;
  const bool is_feature_model = bytes.find("<feature") != std::string::npos;
  for (const Kind& kind : kKinds) {
    Input copy = Input::from_string(bytes, name);
    try {
      return kind.read(copy);
    } catch (const Error&) {
      const auto is_its_extension = [&](std::string_view end) { return lower.ends_with(end); };
      if (std::ranges::any_of(split_words(kind.extensions), is_its_extension) ||
          (kind.read == as_fault_tree && is_fault_tree) ||
          (kind.read == as_feature_model && is_feature_model)) {
        throw;
      }
    }
  }
  throw Error(name +
              ": this is none of the files that the commands read: a stream, a formula, "
              "DIMACS, OPB, a feature model, a circuit, a fault tree, a graph or DDDMP");
}

}  // namespace

Recognised recognise(Input input) {
  if (input.peek(1).empty()) throw Error(input.name() + ": the file is empty");
  if (input.name().ends_with(".bdd") || is_stream(input)) return as_stream(input);
  if (feature_model::is_uvl(input)) return as_feature_model(input);
  return try_each_reader(input.read_all(kLargestFile), input.name());
}

}  // namespace bddstream::tools
