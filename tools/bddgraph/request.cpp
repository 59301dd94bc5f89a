#include "tools/bddgraph/request.hpp"

#include <algorithm>
#include <map>

#include "bddstream/context.hpp"
#include "bddstream/detail/cells.hpp"
#include "bddstream/text.hpp"
#include "libformats/graph/names.hpp"
#include "libformats/graph/read.hpp"

namespace bddstream::tools {
namespace {

using graph_file::GraphFile;
using graph_file::VertexNames;
using graphs::NumberSet;
using graphs::Shape;

const std::map<std::string, Shape> kFamilies{
    {"paths", Shape::paths},          {"cycles", Shape::cycles},
    {"trees", Shape::trees},          {"forests", Shape::forests},
    {"matchings", Shape::matchings},  {"connected", Shape::connected},
    {"partitions", Shape::partitions}};

void allow_one_of(const Invocation& invocation, std::initializer_list<std::string> options) {
  std::vector<std::string> given;
  std::ranges::copy_if(options, std::back_inserter(given),
                       [&](const std::string& option) { return invocation.has(option); });
  if (given.size() > 1) {
    throw UsageError("--" + given[0] + " and --" + given[1] + " exclude each other");
  }
}

/// "2", "0,2", "1..3" or "2..".
NumberSet parse_numbers(std::string_view option, std::string_view text) {
  NumberSet numbers = NumberSet::none();
  for (const std::string& item : detail::split_cells(text, ',')) {
    const std::size_t dots = item.find("..");
    const auto least = parse_unsigned(item.substr(0, dots));
    const auto most = dots == std::string::npos ? least
                      : dots + 2 == item.size() ? NumberSet::kUnbounded
                                                : parse_unsigned(item.substr(dots + 2));
    if (!least || !most || *least > *most || *most > NumberSet::kUnbounded) {
      throw UsageError("--" + std::string(option) + ": " + quote(text) +
                       " is not a list of numbers such as 2, 0,2 or 1..3");
    }
    numbers.add(*least, *most);
  }
  return numbers;
}

/// A vertex that is named keeps its own degrees, whatever `*` says of the others.
std::map<graphs::Vertex, NumberSet> degrees_of(const Invocation& invocation,
                                               const GraphFile& file) {
  const VertexNames names(file);
  std::map<graphs::Vertex, NumberSet> degrees;
  std::optional<NumberSet> others;
  for (const std::string& text : invocation.texts("degree")) {
    const std::size_t sign = text.rfind('=');
    if (sign == std::string::npos) {
      throw UsageError("--degree takes VERTEX=DEGREES, such as a=0,2, not " + quote(text));
    }
    const NumberSet allowed = parse_numbers("degree", text.substr(sign + 1));
    const std::string name = text.substr(0, sign);
    if (name == "*") {
      others = others.value_or(NumberSet()) & allowed;
    } else {
      NumberSet& own = degrees[names.find(name)];
      own = own & allowed;
    }
  }
  for (graphs::Vertex vertex = 0; others && vertex < file.vertices.size(); ++vertex) {
    degrees.try_emplace(vertex, *others);
  }
  return degrees;
}

/// The `t` line of a DIMACS file gives the ends unless the command line gives either.
void set_path_ends(const Invocation& invocation, const GraphFile& file,
                   graphs::Constraints& constraints) {
  const VertexNames names(file);
  if (const auto from = invocation.text("from")) constraints.from = names.find(*from);
  if (const auto to = invocation.text("to")) constraints.to = names.find(*to);
  if (file.path_ends && !constraints.from && !constraints.to) {
    std::tie(constraints.from, constraints.to) = *file.path_ends;
  }
  if (constraints.from && constraints.from == constraints.to) {
    const std::string& id = file.vertices[*constraints.from].id;
    throw Error("both ends of the path are " + quote(id) +
                "; for the cycles through a vertex, ask for cycles with --degree VERTEX=2");
  }
}

std::vector<graphs::Vertex> named_terminals(const Invocation& invocation, const GraphFile& file) {
  const VertexNames names(file);
  std::vector<graphs::Vertex> terminals;
  for (const std::string& list : invocation.texts("terminals")) {
    for (const std::string& name : detail::split_cells(list, ',')) {
      terminals.push_back(names.find(name));
    }
  }
  return terminals;
}

}  // namespace

void check_options(const Invocation& invocation, const std::string& job) {
  const bool is_family = kFamilies.contains(job);
  if (!is_family && job != "edges" && job != "draw") {
    throw UsageError(quote(job) +
                     " is none of paths, cycles, trees, forests, matchings, connected, partitions, "
                     "edges and draw");
  }
  const auto allow_if = [&](bool fits, std::initializer_list<std::string> options) {
    for (const std::string& option : options) {
      if (!fits && invocation.has(option)) {
        throw UsageError(("--" + option).append(" does not go with ").append(job));
      }
    }
  };
  allow_if(job == "paths", {"from", "to"});
  allow_if(job == "connected", {"terminals"});
  allow_if(job == "partitions", {"parts"});
  allow_if(job == "edges", {"attribute"});
  allow_if(job != "draw", {"probability", "probability-from"});
  allow_if(job == "paths" || job == "cycles" || !is_family, {"directed"});
  allow_if(is_family, {"spanning", "min-edges", "max-edges", "degree", "count", "order"});
  allow_one_of(invocation, {"count", "probability", "probability-from", "attribute"});
  allow_one_of(invocation, {"directed", "undirected", "parallel"});
}

GraphFile read_graph_file(Invocation& invocation, const std::string& path) {
  using graph_file::Reading;
  const Reading reading = invocation.has("directed")     ? Reading::directed
                          : invocation.has("undirected") ? Reading::undirected
                          : invocation.has("parallel")   ? Reading::parallel
                                                         : Reading::as_stated;
  Input input = invocation.open_input(path);
  const Phase phase("reading", [&] { return input.name(); });
  return graph_file::read_graph(input, reading);
}

graphs::Graph graph_of(const GraphFile& file) {
  graphs::Graph graph{static_cast<graphs::Vertex>(file.vertices.size())};
  for (const graph_file::Edge& edge : file.edges) graph.edges.push_back({edge.from, edge.to});
  graph.is_directed = file.direction == graph_file::Direction::directed;
  return graph;
}

graphs::Constraints constraints_of(const Invocation& invocation, const std::string& family,
                                   const GraphFile& file) {
  graphs::Constraints constraints{kFamilies.at(family)};
  const bool is_path = constraints.shape == Shape::paths;
  if (file.direction == graph_file::Direction::directed && !is_path &&
      constraints.shape != Shape::cycles) {
    throw Error(file.name +
                ": the graph is directed, and only paths and cycles follow directions; "
                "--undirected or --parallel drops them");
  }
  if (is_path) set_path_ends(invocation, file, constraints);
  if (invocation.has("terminals")) constraints.terminals = named_terminals(invocation, file);
  if (const auto parts = invocation.text("parts"))
    constraints.parts = parse_numbers("parts", *parts);
  constraints.is_spanning = invocation.has("spanning");
  const std::uint32_t longest =
      is_path && file.longest_path ? *file.longest_path : NumberSet::kUnbounded;
  constraints.edge_counts =
      NumberSet(invocation.number("min-edges", 0, NumberSet::kUnbounded).value_or(0),
                invocation.number("max-edges", 0, NumberSet::kUnbounded).value_or(longest));
  constraints.degrees = degrees_of(invocation, file);
  return constraints;
}

std::optional<std::vector<mpq_class>> probabilities_of(const Invocation& invocation,
                                                       const GraphFile& file) {
  if (const auto key = invocation.text("probability-from")) {
    return graph_file::edge_probabilities(file, *key);
  }
  const auto text = invocation.text("probability");
  if (!text) return std::nullopt;
  try {
    return std::vector(file.edges.size(), graph_file::parse_probability(*text));
  } catch (const Error& cause) {
    throw UsageError(std::string("--probability: ") + cause.what());
  }
}

}  // namespace bddstream::tools
