// The calls behind bddstream.graphset. Large whole numbers go by their text, in hexadecimal.

#include "bddstream/detail/family_methods.hpp"
#include "calls.hpp"
#include "libproblem/graphs/diagram.hpp"
#include "libproblem/graphs/measure.hpp"

namespace bddstream::python {
namespace {

using FamilyNode = Held<Family>;
using Operand = const Family&;
using Costs = std::vector<double>;
using Pairs = std::vector<std::pair<std::uint32_t, std::uint32_t>>;
using End = std::optional<graphs::Vertex>;

constexpr int kBase = 16;

graphs::Graph graph_of(const Pairs& edges) {
  graphs::Graph graph;
  for (const auto& [from, to] : edges) {
    graph.edges.push_back({from, to});
    graph.vertices = std::max({graph.vertices, from + 1, to + 1});
  }
  return graph;
}

graphs::NumberSet numbers_in(const std::optional<Pairs>& ranges) {
  if (!ranges) return {};
  graphs::NumberSet numbers = graphs::NumberSet::none();
  for (const auto& [least, most] : *ranges) numbers.add(least, most);
  return numbers;
}

graphs::Constraints constraints_of(const std::string& shape, End from, End to,
                                   std::vector<std::vector<graphs::Vertex>> groups, bool is_acyclic,
                                   bool is_spanning, const std::optional<Pairs>& parts,
                                   const std::optional<Pairs>& edge_counts,
                                   const std::map<graphs::Vertex, Pairs>& degrees,
                                   const std::vector<std::tuple<Costs, double, double>>& linear) {
  using graphs::Shape;
  const std::map<std::string, Shape> shapes{{"any", Shape::any},
                                            {"paths", Shape::paths},
                                            {"cycles", Shape::cycles},
                                            {"trees", Shape::trees},
                                            {"matchings", Shape::matchings},
                                            {"groups", Shape::groups},
                                            {"partitions", Shape::partitions}};
  graphs::Constraints constraints{.shape = shapes.at(shape),
                                  .from = from,
                                  .to = to,
                                  .parts = numbers_in(parts),
                                  .groups = std::move(groups),
                                  .is_acyclic = is_acyclic,
                                  .is_spanning = is_spanning,
                                  .edge_counts = numbers_in(edge_counts)};
  for (const auto& [vertex, ranges] : degrees) constraints.degrees[vertex] = numbers_in(ranges);
  for (const auto& [terms, least, most] : linear)
    constraints.linear.push_back({terms, least, most});
  return constraints;
}

FamilyNode subgraphs(const Shared& session, const Pairs& edges,
                     const graphs::Constraints& constraints) {
  const graphs::Graph graph = graph_of(edges);
  return make(session, [&] {
    return detail::swept_family(session->manager, [&](sweep::Store& store) {
      return build_diagram(store, graph, constraints, input_order(graph), sweep::Skipped::is_zero);
    });
  });
}

double reliability(Session& session, const Pairs& edges, const Costs& chances,
                   const std::vector<graphs::Vertex>& terminals) {
  return run_deep(session, [&] {
    sweep::Store store({.threads = session.options.threads});
    const std::vector<mpq_class> exact(chances.begin(), chances.end());
    const Bounds<WideFloat> found = probability_of(
        store, graph_of(edges), {.shape = graphs::Shape::connected, .terminals = terminals}, exact);
    if (found.stopped != StopReason::none) throw Stopped(found.stopped);
    return found.lower.to_double();
  });
}

void bind_family_algebra(py::class_<FamilyNode>& family) {
  using Unary = Family (*)(Operand);
  using Binary = Family (*)(Operand, Operand);
  const std::pair<const char*, Binary> binary[] = {
      {"unite", [](Operand f, Operand g) { return f | g; }},
      {"intersect", [](Operand f, Operand g) { return f & g; }},
      {"subtract", [](Operand f, Operand g) { return f - g; }},
      {"differ", [](Operand f, Operand g) { return f ^ g; }},
      {"join", join},
      {"meet", meet},
      {"quotient", quotient},
      {"remainder", remainder},
      {"supersets", supersets},
      {"non_supersets", non_supersets},
      {"subsets", subsets},
      {"non_subsets", non_subsets}};
  for (const auto& [name, operation] : binary) family.def(name, method(operation));
  const std::pair<const char*, Unary> unary[] = {{"invert", [](Operand f) { return ~f; }},
                                                 {"minimal", minimal},
                                                 {"maximal", maximal},
                                                 {"hitting_sets", hitting_sets},
                                                 {"complement_each", complement_each}};
  for (const auto& [name, operation] : unary) family.def(name, method(operation));
  family.def("including", method(including))
      .def("excluding", method(excluding))
      .def("add_to_each", method(add_to_each))
      .def("remove_from_each", method(remove_from_each))
      .def("flip_in_each", method(flip_in_each))
      .def("with_size", method(with_size))
      .def("cost_at_most", method([](Operand f, const Costs& costs, double bound) {
             return cost_at_most(f, costs, bound);
           }))
      .def("cost_at_least", method([](Operand f, const Costs& costs, double bound) {
             return cost_at_least(f, costs, bound);
           }));
}

void bind_family_queries(py::class_<FamilyNode>& family) {
  family.def("has_sets", method([](Operand f) { return f.has_sets(); }))
      .def("contains", method([](Operand f, const ItemSet& set) { return f.contains(set); }))
      .def("count", method([](Operand f) { return count(f).get_str(kBase); }))
      .def("node_count", method([](Operand f) { return node_count(f); }))
      .def("probability", method([](Operand f, const Costs& chances) {
             return probability(f, chances).to_double();
           }))
      .def("equals", method([](Operand f, Operand g) { return f == g; }))
      .def("all_sets", method(all_sets))
      .def("cheapest_sets",
           method([](Operand f, const Costs& costs) { return cheapest_sets(f, costs); }))
      .def("index", method([](Operand f) { return std::optional(SetIndex(f)); }))
      .def("dump",
           [](const FamilyNode& u, const std::string& path) {
             write_file(*u.session, path, [&](Output& output) { write_graphillion(u.f, output); });
           })
      .def("write_stream", [](const FamilyNode& u, const std::string& path, bool binary) {
        write_file(*u.session, path,
                   [&](Output& output) { u.session->write(to_function(u.f), output, binary); });
      });
}

void bind_family_members(py::module_& module) {
  py::class_<Held<SetSequence>>(module, "SetSequence")
      .def("take", [](Held<SetSequence>& sequence, std::size_t most) {
        std::vector<ItemSet> sets;  // They outlast an interruption, after which the work goes on.
        run(*sequence.session, [&] {
          while (sets.size() < most) {
            std::optional<ItemSet> set = sequence.f();
            if (!set) break;
            sets.push_back(*std::move(set));
          }
        });
        return sets;
      });
  using Index = std::optional<SetIndex>;
  py::class_<Held<Index>>(module, "SetIndex")
      .def("at", method([](const Index& index, const std::string& rank) {
             return index.value().at(mpz_class(rank, kBase));
           }));
}

}  // namespace

void bind_families(py::module_& module) {
  py::class_<FamilyNode> family(module, "Family");
  bind_family_members(module);
  bind_family_algebra(family);
  bind_family_queries(family);
  py::class_<graphs::Constraints>(module, "Constraints").def(py::init(&constraints_of));
  module
      .def("family",
           [](const Shared& s, const std::vector<ItemSet>& sets) {
             return make(s, [&] { return Family(s->manager, sets); });
           })
      .def("load_family",
           [](const Shared& s, const std::string& path) {
             return make(s, [&] { return read_graphillion(s->manager, Input::open(path)); });
           })
      .def("edge_order",
           [](Session& s, const Pairs& edges) {
             return run_deep(s, [&] { return choose_order(graph_of(edges), {}); });
           })
      .def("subgraphs", subgraphs)
      .def("reliability", reliability);
}

}  // namespace bddstream::python
