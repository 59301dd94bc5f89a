#include "libproblem/test_patterns/fault_miter.hpp"

#include <vector>

#include "libproblem/test_patterns/tuning.hpp"

namespace bddstream::test_patterns {
namespace {

using network::Network;
using network::Node;
using network::Signal;
using sat::ConeEncoder;
using sat::SatSolver;

/// A sound and a faulty circuit, and Larrabee's active path: a chain of nodes on which they differ,
/// from the fault to a root. A plain comparison of the roots would do, but with the path the solver
/// sees at once that an effect has died out, and need not prove the two copies equal from there on.
class TestFormula {
 public:
  TestFormula(const FaultNetwork& circuit, Signal site)
      : circuit_(circuit),
        fault_free_(circuit.network(), solver_),
        faulty_(circuit.network(), solver_) {
    const std::vector<Node> cone = circuit.fanout_cone(site.node());
    solver_.add_clause({fault_free_.literal(site)});
    faulty_.bind(site.node(), -fault_free_.literal(Signal(site.node())));
    for (const Node node : std::span(cone).subspan(1)) add_faulty_gate(node);
    add_active_path(cone);
  }

  TestSearch solve(std::uint64_t conflicts) {
    const SatSolver::Answer answer = solver_.solve({}, conflicts);
    return {answer,
            answer == SatSolver::Answer::satisfiable ? fault_free_.solution() : network::Cube()};
  }

 private:
  void add_faulty_gate(Node node) {
    for (const Signal fanin : circuit_.network().gate(node).fanins()) {
      const Node side = fanin.node();
      if (!faulty_.is_encoded(side)) faulty_.bind(side, fault_free_.literal(Signal(side)));
    }
    faulty_.literal(Signal(node));
  }

  void add_active_path(std::span<const Node> cone) {
    std::vector<int> active(circuit_.network().size());
    std::vector<int> onwards;
    for (std::size_t i = cone.size(); i-- > 0;) {
      const Node node = cone[i];
      const std::span<const Node> readers = circuit_.readers(node);
      const int on_path = active[node] = solver_.new_variable();
      const int sound = fault_free_.literal(Signal(node));
      const int faulty = faulty_.literal(Signal(node));
      solver_.add_clause({-on_path, sound, faulty});
      solver_.add_clause({-on_path, -sound, -faulty});
      onwards = {-on_path};
      for (const Node reader : readers) onwards.push_back(active[reader]);
      if (!circuit_.is_root(node)) solver_.add_clause(onwards);
    }
    solver_.add_clause({active[cone.front()]});
  }

  const FaultNetwork& circuit_;
  SatSolver solver_;
  ConeEncoder fault_free_;
  ConeEncoder faulty_;
};

Signal add_faulty_cone(const FaultNetwork& circuit, Signal site, std::span<const Signal> sound,
                       network::NetworkBuilder& builder) {
  std::vector<Signal> faulty(sound.begin(), sound.end());
  std::vector<Signal> errors;
  for (const Node node : circuit.fanout_cone(site.node())) {
    faulty[node] = node == site.node() ? Signal::constant(site.negated())
                                       : builder.copy(circuit.network().gate(node), faulty);
    if (circuit.is_root(node)) errors.push_back(builder.exclusive_or(sound[node], faulty[node]));
  }
  return builder.disjoin(errors);
}

}  // namespace

TestSearch search_for_test(const FaultNetwork& circuit, std::size_t fault,
                           std::uint64_t conflicts) {
  return TestFormula(circuit, circuit.site(fault)).solve(conflicts);
}

Network fault_miter(const FaultNetwork& circuit, std::span<const std::size_t> faults) {
  const Network& network = circuit.network();
  network::NetworkBuilder builder(network.variables);
  std::vector<Signal> sound = network::identity_images(network.variables);
  for (const network::Gate& gate : network.gates) sound.push_back(builder.copy(gate, sound));
  const std::size_t full = builder.network().size() + tuning::kFaultyGates;
  std::vector<Signal> roots;
  while (roots.size() < faults.size() && builder.network().size() < full) {
    roots.push_back(add_faulty_cone(circuit, circuit.site(faults[roots.size()]), sound, builder));
  }
  return builder.finish(roots);
}

}  // namespace bddstream::test_patterns
