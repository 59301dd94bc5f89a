#include "libproblem/make_build/build_input.hpp"

#include "bddstream/error.hpp"
#include "libnetwork/lower.hpp"
#include "libproblem/make_build/layout.hpp"

namespace bddstream::make_build {
namespace {

network::Netlist with_outputs(const network::Netlist& netlist,
                              std::span<const network::NetId> nets) {
  network::Netlist result;
  for (const network::Net& input : netlist.inputs()) result.add_input(input.name);
  for (const network::Net& gate : netlist.gates()) result.add(gate);
  for (const network::NetId net : nets) result.add_output({}, net);
  return result;
}

}  // namespace

BuildInput make_build_input(network::Netlist netlist, const Selection& selection,
                            const std::string& order, std::uint64_t seed) {
  if (netlist.input_count() > kMaxLevel) {
    throw Error("a stream has at most " + std::to_string(kMaxLevel) +
                " variables, and the circuit has " + std::to_string(netlist.input_count()) +
                " inputs");
  }
  BuildInput input;
  input.results = select_results(netlist, selection);
  std::vector<network::NetId> nets;
  for (const Result& result : input.results) nets.push_back(result.net);
  input.network = network::lower(netlist, nets, select_fixed_inputs(netlist, selection));
  input.input_names = input_names(netlist);
  if (!selection.outputs.empty() || !selection.nets.empty()) {
    netlist = with_outputs(netlist, nets);  // The order should suit what is built.
  }
  input.order = order::choose_order(netlist, order, seed);
  return input;
}

StoredNetwork stored_network_of(const BuildInput& input, const order::Order& order) {
  StoredNetwork stored = {with_order(input.network, order), {}};
  stored.header.vars = input.network.variables;
  for (Level level = 1; level <= order.size(); ++level) {
    stored.header.names[level] = input.input_names[order[level - 1]];
    stored.header.numbers[level] = order[level - 1] + 1;
  }
  return stored;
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

}  // namespace bddstream::make_build
