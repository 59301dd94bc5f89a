#include "libproblem/constraints/solve/named_order.hpp"

#include <algorithm>
#include <array>

#include "libcompile/order/circuit_order.hpp"
#include "libproblem/constraints/solve/constraint_graph.hpp"
#include "libproblem/constraints/solve/parts.hpp"

namespace bddstream::solve {
namespace {

constexpr std::array<std::string_view, 7> kOrderNames{"input",   "force", "mincut", "auto",
                                                      "reverse", "dfs",   "weight"};

network::Netlist netlist_of(const Problem& problem) {
  network::Netlist netlist;
  for (Var var = 0; var < problem.variables(); ++var) netlist.add_input({});
  const detail::Lists<Var> scopes = problem.scopes();
  for (std::size_t i = 0; i < scopes.size(); ++i) {
    std::vector<network::Literal> fanins;
    for (const Var var : scopes[i]) fanins.push_back({var});
    netlist.add_output({}, netlist.add_gate(network::Kind::or_gate, std::move(fanins)));
  }
  return netlist;
}

}  // namespace

std::optional<Ordering> ordering_named(std::string_view name) {
  const auto* const found = std::ranges::find(kOrderNames, name);
  if (found == kOrderNames.end()) return std::nullopt;
  return static_cast<Ordering>(found - kOrderNames.begin());
}

std::string_view name_of(Ordering ordering) {
  return kOrderNames.at(static_cast<std::size_t>(ordering));
}

order::Order named_order(const Problem& problem, Ordering ordering) {
  order::Order input = order::identity_order(problem.variables());
  if (ordering == Ordering::input) return input;
  if (ordering == Ordering::reverse) return order::reversed(input);
  if (ordering == Ordering::depth_first) return order::depth_first_order(netlist_of(problem));
  if (ordering == Ordering::weight) return order::weight_order(netlist_of(problem));
  const order::Hypergraph graph = scope_graph(problem);
  if (graph.edges.size() == 0) return input;
  const order::Order force = force_order(graph, separate_parts(problem, input));
  return separate_parts(problem, ordering == Ordering::force ? force : min_cut_order(graph, force));
}

}  // namespace bddstream::solve
