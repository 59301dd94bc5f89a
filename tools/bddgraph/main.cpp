#include <algorithm>
#include <cmath>

#include "bddstream/assignment.hpp"
#include "bddstream/context.hpp"
#include "bddstream/detail/exact.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"
#include "bddstream/variables.hpp"
#include "libformats/graph/draw.hpp"
#include "libformats/graph/names.hpp"
#include "libformats/order_file/order_file.hpp"
#include "libproblem/graphs/diagram.hpp"
#include "libproblem/graphs/family_space.hpp"
#include "libproblem/graphs/measure.hpp"
#include "libsweep/streams/write.hpp"
#include "tools/bddgraph/request.hpp"

namespace bddstream::tools {
namespace {

using graph_file::GraphFile;
using graphs::EdgeId;

const Command kCommand{
    .name = "bddgraph",
    .summary = "count or write the paths, trees and other subgraphs of a graph",
    .usage = {"FAMILY [OPTION]... [GRAPH]", "edges [OPTION]... [GRAPH]", "draw GRAPH [SETS]"},
    .description =
        R"(Writes a family of sets of edges as a stream, with one variable for each edge, or prints
only its size or its probability. GRAPH is an edge list, a DIMACS graph, GraphML or GML. An edge is
named A--B after its ends. Name a vertex by its id, or by a label that is unique.

FAMILY is one of these:
  paths       one simple path, between any two vertices or those given
  cycles      one simple cycle
  trees       one tree
  forests     no cycle
  matchings   no two edges share a vertex
  connected   the terminals are joined, and other edges are free
  partitions  all the edges inside the parts of a division into connected parts

"edges" lists the names of the edges, with a value for each if one is asked for, as bddcount and
bddsat read weights and costs. "draw" writes the graph for Graphviz, once for each line of SETS,
which is the output of bddsat --names.)",
    .examples = {{"bddgraph paths --from a --to z --count net.gml", "count the routes"},
                 {"bddgraph connected --probability 0.99 net.gml", "the network's reliability"},
                 {"bddgraph trees --spanning net.gml | bddsat --sample 1 --names",
                  "a random spanning tree"},
                 {"bddgraph cycles --spanning --count board.txt", "count the Hamiltonian cycles"}},
    .options = {{"from", "VERTEX", "where a path starts"},
                {"to", "VERTEX", "where a path ends"},
                {"terminals", "VERTEX,...", "the vertices to be connected (default: all)"},
                {"parts", "K", "the number of parts of a partition (default: any)"},
                {"spanning", "", "every vertex has an edge of the set"},
                {"min-edges", "N", "take only the sets of at least N edges"},
                {"max-edges", "N", "take only the sets of at most N edges"},
                {"degree", "VERTEX=0,2", "the degrees that a vertex may have; * is all the others"},
                {"count", "", "print the exact number of sets, and build no diagram"},
                {"probability", "P",
                 "print the family's chance if each edge is there with chance P"},
                {"probability-from", "KEY", "the same, with P from an attribute or a column"},
                {"attribute", "KEY", "for edges: list this attribute or column"},
                {"directed", "", "each edge of a list leads from its first vertex to its second"},
                {"undirected", "", "drop directions, and take two opposite edges as one"},
                {"parallel", "", "drop directions, and keep two opposite edges as two"},
                {"labels", "", "name edges by the labels of their ends, where those are unique"},
                {"order", "auto|input|FILE", "the order of the edges (default: auto)"}},
    .keywords = "paths cycles trees forests matchings connected partitions edges draw",
    .ignores = "partial",
};

/// Edge order[i] is at level i + 1.
Header header_of(const Invocation& invocation, const GraphFile& file,
                 std::span<const EdgeId> order) {
  std::vector<std::string> names = graph_file::edge_names(file, invocation.has("labels"));
  Header header;
  header.vars = order.size();
  for (Level level = 1; level <= order.size(); ++level) {
    header.names[level] = std::move(names[order[level - 1]]);
    header.numbers[level] = file.edges[order[level - 1]].number;
  }
  return header;
}

int list_edges(Invocation& invocation, const GraphFile& file) {
  std::vector<std::string> values;
  if (const auto key = invocation.text("attribute")) values = graph_file::edge_values(file, *key);
  for (const mpq_class& chance :
       probabilities_of(invocation, file).value_or(std::vector<mpq_class>())) {
    values.push_back(detail::exact_text(chance));
  }
  const std::vector<std::string> names = graph_file::edge_names(file, invocation.has("labels"));
  for (std::size_t at = 0; at < names.size(); ++at) {
    const std::string value = values.empty() ? "" : '\t' + quote_name(values[at]);
    invocation.output().write(quote_name(names[at]) + value + '\n');
  }
  return kExitDone;
}

int draw_sets(Invocation& invocation, const GraphFile& file, std::optional<Input> sets) {
  if (!sets) {
    invocation.output().write(graph_file::draw(file, std::vector<bool>(file.edges.size())));
    return kExitDone;
  }
  const Header header = header_of(invocation, file, graphs::input_order(graph_of(file)));
  LineReader lines(*sets);
  while (const auto line = lines.next()) {
    std::vector<bool> is_chosen(file.edges.size());
    at_line(lines.name(), lines.line(), [&] {
      const std::string without_cost(line->substr(0, line->find('\t')));
      for (const auto& [level, value] : parse_assignment({without_cost}, header)) {
        if (level > is_chosen.size()) throw Error("there is no edge x" + std::to_string(level));
        is_chosen[level - 1] = value;
      }
    });
    invocation.output().write(graph_file::draw(file, is_chosen));
  }
  if (lines.line() == 0) invocation.notice(sets->name() + " has no set to draw");
  return lines.line() == 0 ? kExitNo : kExitDone;
}

/// One family of one graph.
class FamilyJob {
 public:
  FamilyJob(Invocation& invocation, const std::string& family, const GraphFile& file)
      : invocation_(invocation),
        file_(file),
        graph_(graph_of(file)),
        constraints_(constraints_of(invocation, family, file)),
        store_({.threads = invocation.jobs(0),
                .on_level = [this](std::uint64_t states, std::uint64_t) {
                  states_ += states;
                  widest_ = std::max(widest_, states);
                }}) {
    options_.on_search = [this](const graphs::Forecast& forecast) { announce(forecast); };
    const std::string order = invocation.text("order").value_or("auto");
    if (order != "auto") options_.order = graphs::input_order(graph_);
    if (order != "auto" && order != "input") {
      options_.order = order_file::read_order(invocation.open_input(order),
                                              header_of(invocation, file, *options_.order));
    }
  }

  int run() {
    const Phase phase("searching", [this] { return work_done(); });
    const int status = answer();
    invocation_.detail(work_done());
    return status;
  }

 private:
  [[nodiscard]] std::string work_done() const {
    return std::to_string(states_) + " states, up to " + std::to_string(widest_) + " on a level";
  }

  int answer() {
    if (const auto chances = probabilities_of(invocation_, file_))
      return print_probability(*chances);
    if (!invocation_.has("count")) return write_family();
    const Bounds<mpz_class> count = graphs::count_sets(store_, graph_, constraints_, options_);
    return print(count.stopped, count.lower.get_str(), count.upper.get_str());
  }

  /// A search of some seconds is announced, and one of days comes with a warning.
  void announce(const graphs::Forecast& forecast) {
    constexpr double kLong = 27;
    constexpr double kHopeless = 42;
    const std::string size = "the frontier holds up to " + std::to_string(forecast.frontier) +
                             " vertices, over " + std::to_string(forecast.edges) + " edges";
    if (forecast.log2_states < kLong) return invocation_.detail(size);
    if (forecast.log2_states < kHopeless) return invocation_.notice(size);
    invocation_.notice("warning: " + size + ", which may mean 10^" +
                       std::to_string(std::lround(forecast.log2_states * std::log10(2))) +
                       " states; that is hopeless unless --max-edges or --degree leaves few sets" +
                       (options_.order ? ", but --order auto may do better" : ""));
  }

  /// The order depends on the graph alone, so that the streams of all its families fit together.
  int write_family() {
    const std::vector<EdgeId> order =
        options_.order ? *options_.order : graphs::choose_order(graph_, {});
    announce(graphs::forecast(with_edges(graph_, order), constraints_));
    return invocation_.write_stream(header_of(invocation_, file_, order), [&](Writer& writer) {
      const sweep::Diagram family =
          graphs::build_diagram(store_, graph_, constraints_, order, sweep::Skipped::is_free);
      store_.trim();
      return *sweep::write(family, writer);
    });
  }

  /// Bounds are widened a little, so that they stay true when they are rounded.
  int print_probability(const std::vector<mpq_class>& chances) {
    constexpr double kMargin = 1e-11;
    const Bounds<WideFloat> chance =
        graphs::probability_of(store_, graph_, constraints_, chances, options_);
    const double margin = chance.stopped == StopReason::none ? 0 : kMargin;
    const WideFloat upper = std::min(chance.upper * WideFloat(1 + margin), WideFloat(1.0));
    return print(chance.stopped, (chance.lower * WideFloat(1 - margin)).to_string(),
                 upper.to_string());
  }

  int print(StopReason stopped, const std::string& lower, const std::string& upper) {
    const bool is_exact = stopped == StopReason::none;
    invocation_.output().write((is_exact ? lower : lower + ' ' + upper) + '\n');
    if (is_exact && upper == "0") explain_zero();
    if (!is_exact) invocation_.notice(std::string(Stopped(stopped).what()) + "; these are bounds");
    return is_exact ? kExitDone : kExitPartial;
  }

  /// A graph in several pieces is more often a slip in the file than the answer that was sought.
  void explain_zero() {
    const std::vector<graphs::Vertex> wanted = graphs::vertices_to_join(graph_, constraints_);
    if (wanted.empty()) return;
    const auto distances = distances_from(wanted[0], graph_, incidence_of(graph_));
    const auto apart = std::ranges::find(wanted, graphs::kUnreached,
                                         [&](graphs::Vertex vertex) { return distances[vertex]; });
    if (apart == wanted.end()) return;
    invocation_.notice("the result is 0 because " + quote(file_.vertices[wanted[0]].id) + " and " +
                       quote(file_.vertices[*apart].id) + " lie in different components");
  }

  Invocation& invocation_;
  const GraphFile& file_;
  graphs::Graph graph_;
  graphs::Constraints constraints_;
  sweep::Store store_;
  graphs::MeasureOptions options_;
  std::uint64_t states_ = 0;
  std::uint64_t widest_ = 0;
};

int run(Invocation& invocation) {
  const std::string job = invocation.operands(1).front();
  check_options(invocation, job);
  const std::vector<std::string>& operands =
      job == "draw" ? invocation.operands(2, 3) : invocation.operands(1, 2);
  const bool writes_stream = job != "draw" && job != "edges" && !invocation.has("count") &&
                             !invocation.has("probability") && !invocation.has("probability-from");
  if (writes_stream) invocation.promise_stream();
  std::optional<Input> sets;
  if (operands.size() > 2) sets = invocation.open_input(operands[2]);
  const GraphFile file = read_graph_file(invocation, operands.size() > 1 ? operands[1] : "-");
  invocation.detail(std::to_string(file.vertices.size()) + " vertices and " +
                    std::to_string(file.edges.size()) + " edges in " + file.name);
  if (job == "edges") return list_edges(invocation, file);
  if (job == "draw") return draw_sets(invocation, file, std::move(sets));
  invocation.expect_variables(file.edges.size());
  return FamilyJob(invocation, job, file).run();
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}
