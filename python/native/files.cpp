#include "files.hpp"

#include "bddstream/detail/spool.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/writer.hpp"
#include "libcompile/gates/function_evaluation.hpp"
#include "libcompile/order/circuit_order.hpp"
#include "libformats/circuit/read.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/convert/node_list.hpp"
#include "libformats/feature_model/read.hpp"
#include "libnetwork/lower.hpp"
#include "libproblem/constraints/solve/from_cnf.hpp"
#include "libproblem/constraints/solve/solver.hpp"
#include "libproblem/fault_tree/analysis.hpp"

namespace bddstream::python {
namespace {

/// Sifting a larger graph takes longer than it is likely to save.
constexpr std::size_t kLargestSiftedGraph = 1'000'000;

Input spooled_stream(const std::string& name, const Header& header,
                     const std::function<Handle(Writer&)>& drive) {
  return detail::Spool(name,
                       [&](Output& output) {
                         Writer writer(output, header, detail::private_stream_options());
                         writer.finish(drive(writer));
                       })
      .open();
}

Input solutions_of(const dimacs::Cnf& cnf, const std::string& name) {
  solve::Solver solver(
      solve::plan_cnf(cnf, {.ordering = solve::Ordering::automatic, .sift = true}));
  return spooled_stream(name, solver.header(), [&](Writer& writer) {
    return solver.write(writer, detail::private_stream_options().table);
  });
}

/// Builds a network apart, where it can be sifted. `names` are those of its variables.
NamedFunctions build(Session& session, const network::Network& network,
                     const std::vector<std::string>& names, const std::vector<std::string>& roots) {
  FunctionOptions options = session.options;
  options.memory = {.auto_sift = true, .last_sift = kLargestSiftedGraph};
  FunctionManager apart(network.variables, options);
  gates::FunctionEvaluation evaluation(network, apart);
  NamedFunctions built;
  for (const std::string& root : roots) built.emplace_back(root, evaluation.next_root());
  Header header;
  header.vars = network.variables;
  for (sbdd::Var var = 0; var < names.size(); ++var) header.names[apart.level_of(var)] = names[var];
  for (auto& [name, f] : built) f = session.take(f, header);
  return built;
}

void add_roots(const Session& session, const NamedFunctions& roots, convert::Diagram& diagram) {
  diagram.widen(session.header(), "");
  for (const auto& [name, f] : roots) {
    Reader reader = open_stream(f);
    diagram.roots.push_back({name, diagram.read(reader), {}});
  }
}

std::vector<Input> open_all(const std::vector<std::string>& paths) {
  std::vector<Input> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.push_back(Input::open(path));
  return files;
}

}  // namespace

Loaded load_diagram(Session& session, const std::string& path) {
  Input input = Input::open(path);
  if (!convert::is_dddmp(input)) return {{{"", session.read(std::move(input))}}};
  convert::Diagram diagram(cache_allowance() / 2);
  convert::read_dddmp(input, diagram);
  Loaded loaded;
  for (const convert::Root& root : diagram.roots) {
    const auto drive = [&](Writer& writer) { return diagram.store.write(root.function, writer); };
    loaded.functions.emplace_back(root.name,
                                  session.read(spooled_stream(path, diagram.header, drive)));
  }
  return loaded;
}

Loaded load_cnf(Session& session, const std::string& path) {
  Input input = Input::open(path);
  const dimacs::Cnf cnf = feature_model::read_constraints(input);
  return {{{"", session.read(solutions_of(cnf, path))}}, cnf.notices};
}

Loaded load_circuit(Session& session, const std::string& path,
                    const std::vector<std::string>& libraries) {
  circuit::ReadOptions options;
  options.needs_known_values = true;
  std::vector<Input> cells = open_all(libraries);
  if (!cells.empty()) options.library = circuit::read_libraries(cells);
  const auto [netlist, notices, format] = circuit::read_circuit(path, options);
  const order::Order order = order::choose_order(netlist, "auto");
  std::vector<std::string> inputs;
  for (const network::NetId input : order) inputs.push_back(netlist[input].name);
  std::vector<std::string> outputs;
  std::vector<network::NetId> nets;
  for (const network::Port& port : netlist.outputs()) {
    outputs.push_back(port.name);
    nets.push_back(port.net);
  }
  return {build(session, with_order(lower(netlist, nets), order), inputs, outputs), notices};
}

Loaded load_fault_tree(Session& session, const std::vector<std::string>& paths, double mission_time,
                       bool with_probabilities) {
  std::vector<Input> files = open_all(paths);
  const open_psa::Model model = open_psa::read_model(
      files, {.mission_time = mission_time, .needs_probabilities = with_probabilities});
  Loaded loaded{{}, model.notices};
  for (const network::Port& top : model.netlist.outputs()) {
    fault_tree::Analysis analysis(model, top.net, session.options.threads);
    analysis.solve();
    const std::vector<fault_tree::Part> order = analysis.event_order();
    Header header;
    header.vars = 0;
    for (const fault_tree::Part input : order) {
      const network::NetId event = analysis.events()[input];
      header.names[++*header.vars] = model.netlist[event].name;
      if (!with_probabilities) continue;
      loaded.probabilities.emplace_back(model.netlist[event].name,
                                        model.chances[event][1].to_double());
    }
    loaded.functions.emplace_back(top.name, session.take(analysis.function(order), header));
  }
  return loaded;
}

void dump(const Session& session, const NamedFunctions& roots, std::string_view format,
          Output& output) {
  convert::Diagram diagram(cache_allowance() / 2);
  add_roots(session, roots, diagram);
  (format == "dot" ? convert::write_dot : convert::write_dddmp)(
      diagram, [&](std::string_view text) { output.write(text); });
}

// dd reads one member from each line, and wants children first and no complement on a high edge.
void dump_json(const Session& session, const std::vector<std::string>& names,
               const NamedFunctions& roots, const std::optional<std::vector<std::string>>& keys,
               Output& output) {
  convert::Diagram diagram(cache_allowance() / 2);
  add_roots(session, roots, diagram);
  convert::NodeList nodes(diagram);
  const auto reference = [&](Edge f) {
    const auto number = static_cast<std::int64_t>(nodes.number(f) + 1);
    return std::to_string(nodes.value_at_ones(f) ? number : -number);
  };
  const auto child = [&](Edge f) -> std::string {
    if (!f.is_constant()) return reference(f);
    return nodes.value_at_ones(f) ? R"("T")" : R"("F")";
  };
  output.write("{\n\"level_of_var\": {");
  for (sbdd::Var var = 0; var < names.size(); ++var) {
    output.write((var == 0 ? "" : ", ") + names[var] + ": " +
                 std::to_string(session.manager.level_of(var) - 1));
  }
  output.write(keys ? "},\n\"roots\": {" : "},\n\"roots\": [");
  for (std::size_t i = 0; i < roots.size(); ++i) {
    output.write((i == 0 ? "" : ", ") + (keys ? keys->at(i) + ": " : "") +
                 reference(diagram.roots[i].function));
  }
  output.write(keys ? "}" : "]");
  for (std::uint64_t number = 1; number <= nodes.size(); ++number) {
    const Edge f = nodes.node(number);
    const auto [low, high] = diagram.store.cofactors(f ^ !nodes.value_at_ones(f));
    output.write(",\n\"" + std::to_string(number + 1) + "\": [" + std::to_string(f.level() - 1) +
                 ", " + child(low) + ", " + child(high) + ']');
  }
  output.write("\n}\n");
}

std::vector<Function> from_rows(Session& session, const std::vector<sbdd::Var>& order,
                                const std::vector<NodeRow>& rows,
                                const std::vector<std::int64_t>& roots) {
  detail::NodeStore store(cache_allowance() / 2);
  std::vector<Edge> edges{Edge::constant(true)};
  const auto edge = [&](std::int64_t number) {
    return edges.at(std::abs(number) - 1) ^ (number < 0);
  };
  for (const auto& [position, low, high] : rows)
    edges.push_back(store.node(position + 1, edge(low), edge(high)));
  Header header;
  header.vars = order.size();
  std::vector<Function> functions;
  for (const std::int64_t root : roots) {
    Reader reader(spooled_stream("the nodes", header,
                                 [&](Writer& writer) { return store.write(edge(root), writer); }));
    functions.push_back(read(session.manager, reader, order));
  }
  return functions;
}

}  // namespace bddstream::python
