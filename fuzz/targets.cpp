#include "fuzz/targets.hpp"

#include <cmath>
#include <map>
#include <set>
#include <stdexcept>

#include "bddstream/detail/number_streams.hpp"
#include "bddstream/family.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/relay.hpp"
#include "bddstream/weights.hpp"
#include "bddstream/writer.hpp"
#include "libcompile/order/circuit_order.hpp"
#include "libformats/circuit/cell_library.hpp"
#include "libformats/circuit/read.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/convert/multi_terminal.hpp"
#include "libformats/dimacs/dimacs.hpp"
#include "libformats/feature_model/read.hpp"
#include "libformats/formula/formula.hpp"
#include "libformats/graph/draw.hpp"
#include "libformats/graph/names.hpp"
#include "libformats/graph/read.hpp"
#include "libformats/open_psa/read.hpp"
#include "libformats/order_file/order_file.hpp"
#include "libproblem/make_build/stored_network.hpp"
#include "libproblem/reach/checkpoint_index.hpp"
#include "libproblem/test_patterns/test_set.hpp"

namespace bddstream::fuzz {
namespace {

void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

std::string relayed(const std::string& stream, bool binary) {
  Reader reader(Input::from_string(stream), {.accept_cut = true});
  std::string copy;
  Output output = Output::to_string(copy);
  WriterOptions options;
  options.binary = binary;
  relay(reader, output, options);
  output.commit();
  return copy;
}

/// A run of a few bytes can stand for millions of brackets, which would take all of the fuzzer's
/// time.
void refuse_if_long(const std::string& stream) {
  constexpr std::size_t kMostTokens = 10'000;
  Reader reader(Input::from_string(stream), {.accept_cut = true});
  reader.tap([count = std::size_t{0}](std::span<const detail::Token> tokens) mutable {
    if ((count += tokens.size()) > kMostTokens) throw Error("too long to fuzz");
  });
  reader.drain();
}

void read_stream(const std::string& bytes) {
  refuse_if_long(bytes);
  const std::string text = relayed(bytes, false);
  try {
    require(relayed(relayed(text, true), false) == text, "a stream survives the binary form");
  } catch (const Error& error) {
    require(false, error.what());
  }
}

/// The walk and the sweep read a number stream by different means, and must write the same copy.
void read_family(const std::string& bytes) {
  const FunctionManager manager(12, {.threads = 1});
  const Family f = read_graphillion(manager, Input::from_string(bytes));
  std::string copy;
  Output output = Output::to_string(copy);
  write_graphillion(f, output);
  output.commit();
  require(read_graphillion(manager, Input::from_string(copy)) == f,
          "a family is the same after it is written and read");
}

void read_number_stream(const std::string& bytes) {
  read_stream(bytes);
  const auto copy_by = [&](bool always_sweep) {
    std::vector<Reader> alone;
    alone.emplace_back(Input::from_string(bytes));
    detail::StreamSum sum(std::move(alone), {1}, {.always_sweep = always_sweep, .threads = 1});
    std::string copy;
    Output output = Output::to_string(copy);
    Writer writer(output, sum.header());
    writer.finish(sum.run(writer));
    output.commit();
    return copy;
  };
  if (!Reader(Input::from_string(bytes)).drain()) return;
  const std::string walked = copy_by(false);
  require(copy_by(true) == walked, "the walk and the sweep agree on a number stream");
}

template <circuit::Format kFormat>
void read_circuit_as(const std::string& bytes) {
  Input input = Input::from_string(bytes);
  const network::Netlist netlist = circuit::read_circuit(input, {kFormat, ""}).netlist;
  for (network::NetId net = 0; net < netlist.size(); ++net) {
    for (const network::Literal fanin : netlist[net].fanins) {
      require(fanin.net < net, "a gate comes after its fanins");
    }
  }
  for (const network::Port& port : netlist.outputs()) {
    require(port.net < netlist.size(), "an output is a net");
  }
}

void read_library(const std::string& bytes) {
  Input input = Input::from_string(bytes);
  circuit::CellLibrary library;
  library.read(input);
  for (const auto& [name, cell] : library.cells()) {
    const std::optional<circuit::Module> module = library.find(name);
    require(module && module->ports.size() >= cell.pins.size(), "a cell has its pins");
  }
}

void read_fault_tree(const std::string& bytes) {
  Input input = Input::from_string(bytes);
  const open_psa::Model model = open_psa::read_model({&input, 1});
  require(model.chances.size() == model.netlist.input_count(), "each event has a probability");
  for (const auto& [absent, present] : model.chances) {
    require(std::abs((absent + present).to_double() - 1) < 1e-9, "probabilities add up to 1");
  }
}

void read_cnf(const std::string& bytes) {
  Input input = Input::from_string(bytes);
  const dimacs::Cnf cnf = feature_model::read_constraints(input);
  for (const auto* lists : {&cnf.clauses, &cnf.parities, &cnf.products}) {
    for (std::size_t list = 0; list < lists->size(); ++list) {
      for (const std::int64_t literal : (*lists)[list]) {
        require(literal != 0 && std::abs(literal) <= cnf.variables, "a literal names a variable");
      }
    }
  }
}

void read_formula(const std::string& bytes) {
  Input input = Input::from_string(bytes);
  const formula::Formula parsed = formula::parse(input);
  for (network::Node node = 0; node < parsed.network.size(); ++node) {
    for (const network::Signal fanin : parsed.fanins(node)) {
      require(fanin.node() < parsed.network.size(), "an operand is a node");
    }
  }
}

void read_circuit_order(const std::string& bytes) {
  network::Netlist netlist;
  for (const char* name : {"a", "b[0]", "c d", "1"}) netlist.add_input(name);
  require(order::read_order(Input::from_string(bytes), netlist).size() == netlist.size(),
          "an order lists every input");
}

void read_cnf_order(const std::string& bytes) {
  Input file = Input::from_string("c 1 a\nc 2 c d\np cnf 4 1\n1 -2 0\n");
  const dimacs::Cnf cnf = dimacs::read_dimacs(file);
  for (const std::uint32_t variable : dimacs::read_order(Input::from_string(bytes), cnf)) {
    require(variable <= cnf.variables, "an order lists variables");
  }
}

Header named_variables() {
  Header header;
  header.vars = 4;
  header.names = {{1, "a"}, {2, "b[0]"}, {3, "c d"}};
  header.numbers = {{1, 4}, {2, 3}, {3, 2}, {4, 1}};
  return header;
}

template <Weights (*kRead)(Input&, const Header&)>
void read_numbers(const std::string& bytes) {
  Input input = Input::from_string(bytes);
  require(!kRead(input, named_variables()).contains(0), "levels start at 1");
}

void read_stream_order(const std::string& bytes) {
  order_file::read_reordering(Input::from_string(bytes), named_variables());
}

void read_number_formula(const std::string& bytes) {
  Input input = Input::from_string(bytes);
  const formula::Formula parsed = formula::parse_number(input);
  for (const formula::Multiple& multiple : parsed.number->multiples) {
    require(multiple.operation < parsed.operations.size(), "a multiple is of an operation");
  }
}

void read_dump(const std::string& bytes) {
  Input input = Input::from_string(bytes);
  if (convert::has_numeric_leaves(input)) {
    convert::MultiTerminal numbers = convert::read_numeric_dddmp(input);
    return convert::write_dot(numbers, [](std::string_view) {});
  }
  convert::Diagram diagram(std::size_t{1} << 20);
  convert::read_dddmp(input, diagram);
  convert::write_dot(diagram, [](std::string_view) {});
}

void read_network(const std::string& bytes) {
  Input input = Input::from_string(bytes);
  make_build::read_stored_network(input);
}

void read_patterns(const std::string& bytes) {
  constexpr std::size_t kInputs = 3;
  Input input = Input::from_string(bytes);
  for (const network::Pattern& pattern : test_patterns::read_test_set(input, kInputs)) {
    require(pattern.size() == kInputs, "a pattern has a value for each input");
  }
}

void read_checkpoint(const std::string& bytes) {
  Input input = Input::from_string(bytes);
  reach::read_checkpoint_index(input);
}

void read_graph_file(const std::string& bytes) {
  Input input = Input::from_string(bytes);
  const graph_file::GraphFile graph =
      graph_file::read_graph(input, graph_file::Reading::undirected);
  for (const graph_file::Edge& edge : graph.edges) {
    require(std::max(edge.from, edge.to) < graph.vertices.size(), "an edge joins two vertices");
  }
  const std::vector<std::string> names = graph_file::edge_names(graph, true);
  require(std::set(names.begin(), names.end()).size() == graph.edges.size(), "edges' names differ");
  graph_file::draw(graph, std::vector<bool>(names.size(), true));
  graph_file::edge_probabilities(graph, "weight");
}

}  // namespace

Target find_target(std::string_view name) {
  using circuit::Format;
  const std::map<std::string_view, Target> targets = {
      {"text", read_stream},
      {"binary", read_stream},
      {"graphillion", read_family},
      {"numbers", read_number_stream},
      {"bench", read_circuit_as<Format::bench>},
      {"blif", read_circuit_as<Format::blif>},
      {"pla", read_circuit_as<Format::pla>},
      {"aiger", read_circuit_as<Format::aiger>},
      {"verilog", read_circuit_as<Format::verilog>},
      {"liberty", read_library},
      {"genlib", read_library},
      {"open-psa", read_fault_tree},
      {"dimacs", read_cnf},
      {"opb", read_cnf},
      {"uvl", read_cnf},
      {"feature-ide", read_cnf},
      {"sxfm", read_cnf},
      {"formula", read_formula},
      {"number-formula", read_number_formula},
      {"circuit-order", read_circuit_order},
      {"cnf-order", read_cnf_order},
      {"stream-order", read_stream_order},
      {"edge-list", read_graph_file},
      {"dimacs-graph", read_graph_file},
      {"graphml", read_graph_file},
      {"gml", read_graph_file},
      {"dddmp", read_dump},
      {"weights", read_numbers<read_weights>},
      {"costs", read_numbers<read_costs>},
      {"network", read_network},
      {"patterns", read_patterns},
      {"checkpoint", read_checkpoint},
  };
  const auto found = targets.find(name);
  return found != targets.end() ? found->second : nullptr;
}

}  // namespace bddstream::fuzz
