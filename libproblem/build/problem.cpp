#include "libproblem/build/problem.hpp"

#include "bddstream/error.hpp"
#include "libproblem/build/layout.hpp"
#include "libproblem/build/lower.hpp"

namespace bddstream::build {
namespace {

circuit::Netlist with_outputs(const circuit::Netlist& netlist,
                              std::span<const circuit::NetId> nets) {
  circuit::Netlist result;
  for (const circuit::Net& net : netlist.nets()) {
    net.kind == circuit::Kind::input ? result.add_input(net.name) : result.add(net);
  }
  for (const circuit::NetId net : nets) result.add_output({}, net);
  return result;
}

}  // namespace

Problem make_problem(circuit::Netlist netlist, const Selection& selection, const std::string& order,
                     std::uint64_t seed) {
  if (netlist.input_count() > kMaxLevel) {
    throw Error("a stream has at most " + std::to_string(kMaxLevel) +
                " variables, and the circuit has " + std::to_string(netlist.input_count()) +
                " inputs");
  }
  Problem problem;
  problem.results = select_results(netlist, selection);
  std::vector<circuit::NetId> nets;
  for (const Result& result : problem.results) nets.push_back(result.net);
  problem.network = lower(netlist, nets, select_fixed_inputs(netlist, selection));
  for (const circuit::NetId input : input_order(netlist)) {
    problem.input_names.push_back(netlist[input].name);
  }
  if (!selection.outputs.empty() || !selection.nets.empty()) {
    netlist = with_outputs(netlist, nets);  // The order should suit what is built.
  }
  problem.order = choose_order(netlist, order, seed);
  return problem;
}

Design design_of(const Problem& problem, const Order& order) {
  Design design = {with_order(problem.network, order), {}};
  design.header.vars = problem.network.variables;
  for (Level level = 1; level <= order.size(); ++level) {
    design.header.names[level] = problem.input_names[order[level - 1]];
  }
  return design;
}

std::string tsv_field(const std::string& name) {
  std::string field;
  for (const char c : name) {
    field += c == '\t' ? "\\t" : c == '\n' ? "\\n" : c == '\r' ? "\\r" : std::string(1, c);
  }
  return field;
}

std::map<std::string, std::string> index_files(const std::vector<Result>& results) {
  constexpr std::array kFileOfKind = {layout::kOutputs, layout::kDontCares, layout::kNets};
  std::map<std::string, std::string> files = {{layout::kOutputs, ""}};
  for (std::size_t root = 0; root < results.size(); ++root) {
    const Result& result = results[root];
    files[kFileOfKind[static_cast<std::size_t>(result.kind)]] += std::to_string(result.position) +
                                                                 '\t' + tsv_field(result.name) +
                                                                 '\t' + layout::result(root) + '\n';
  }
  return files;
}

}  // namespace bddstream::build
