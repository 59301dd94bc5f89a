#include "libformats/graph/read.hpp"

#include <algorithm>
#include <set>

#include "bddstream/detail/byte_order_mark.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/graph/formats.hpp"

namespace bddstream::graph_file {
namespace {

constexpr std::size_t kMostLines = 50'000'000;

/// A byte-order mark, the zeros of UTF-16 and white space may come before the first tag.
bool is_xml(Input& input) {
  using namespace std::string_view_literals;
  std::string_view start = detail::without_byte_order_mark(input.peek(1024));
  if (detail::has_utf16_mark(start)) start.remove_prefix(2);
  const std::size_t first = start.find_first_not_of("\0 \t\r\n"sv);
  if (first == std::string_view::npos || start[first] != '<') return false;
  const std::string_view rest = start.substr(first + 1);
  return rest.find_first_of("?!\0"sv) == 0 || rest.find("xmlns") != std::string_view::npos ||
         rest.starts_with("graph");
}

std::vector<Line> read_lines(Input& input) {
  LineReader reader(input);
  std::vector<Line> lines;
  while (const auto text = reader.next()) {
    throw_if_stop_requested();
    if (text->find('\0') != std::string_view::npos) throw reader.error("this is not a text file");
    if (lines.size() == kMostLines) throw reader.error(over_limit(kMostLines, "lines"));
    if (!trim(*text).empty()) lines.push_back({reader.line(), std::string(*text)});
  }
  return lines;
}

/// Formats whose lines could pass for those of an edge list.
void refuse_other_formats(std::span<const Line> lines, const std::string& file) {
  const auto is_comment = [](const Line& line) {
    return line.text.starts_with("//") || line.text.starts_with('#') ||
           (line.text.starts_with('%') && !line.text.starts_with("%%Matrix"));
  };
  const auto first = std::ranges::find_if_not(lines, is_comment);
  if (first == lines.end()) return;
  const std::string text = to_lower(trim(first->text));
  const auto starts = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words,
                               [&](std::string_view word) { return text.starts_with(word); });
  };
  const bool opens_brace = text.find('{') != std::string::npos ||
                           (first + 1 != lines.end() && trim(first[1].text) == "{");
  const char* const format = starts({"%%matrixmarket"})                 ? "a Matrix Market file"
                             : starts({"*vertices", "*network"})        ? "a Pajek file"
                             : starts({"* #variable=", "min:", "max:"}) ? "an OPB file"
                             : starts({"[("})                           ? "a Python list"
                             : starts({"{", "[{", "[["}) || text == "[" ? "a JSON file"
                             : starts({"graph", "digraph", "strict"}) && opens_brace
                                 ? "a Graphviz file"
                                 : nullptr;
  if (format == nullptr) return;
  throw error_at_line(file, first->number,
                      std::string("this is ") + format +
                          "; save the graph as an edge list, GraphML, GML or DIMACS");
}

bool has_every_link_both_ways(const GraphFile& graph) {
  std::set<std::pair<std::uint32_t, std::uint32_t>> arcs;
  for (const Edge& edge : graph.edges) {
    if (edge.from != edge.to) arcs.emplace(edge.from, edge.to);
  }
  return !arcs.empty() && std::ranges::all_of(arcs, [&](auto arc) {
    return arcs.contains({arc.second, arc.first});
  });
}

/// Each edge takes the first later one in the opposite direction as its twin.
void merge_opposite_edges(GraphFile& graph) {
  std::multimap<std::pair<std::uint32_t, std::uint32_t>, std::size_t> unpaired;
  std::vector<Edge> kept;
  for (const Edge& edge : graph.edges) {
    const std::pair opposite(edge.to, edge.from);
    const auto first = unpaired.lower_bound(opposite);
    if (edge.from != edge.to && first != unpaired.end() && first->first == opposite) {
      kept[first->second].twin = edge.number;
      unpaired.erase(first);
    } else {
      unpaired.emplace(std::pair(edge.from, edge.to), kept.size());
      kept.push_back(edge);
    }
  }
  graph.edges = std::move(kept);
}

void settle_direction(GraphFile& graph, Reading reading) {
  const Direction stated = graph.direction;
  if (stated == Direction::mixed && reading != Reading::parallel) {
    throw Error(graph.name +
                ": some edges are directed and some are not; --parallel ignores all directions");
  }
  if (reading == Reading::directed && stated == Direction::undirected) {
    throw Error(graph.name +
                ": the file says that its edges are undirected, so --directed "
                "would only follow the order in which their ends are written");
  }
  if (reading == Reading::as_stated && stated == Direction::unstated &&
      has_every_link_both_ways(graph)) {
    throw Error(graph.name +
                ": every link is listed in both directions, which is ambiguous; give --undirected "
                "if each pair is one link, --directed if they are arcs, or --parallel if they are "
                "two links");
  }
  if (reading == Reading::undirected && stated != Direction::undirected) {
    merge_opposite_edges(graph);
  }
  const bool is_directed = reading == Reading::directed ||
                           (reading == Reading::as_stated && stated == Direction::directed);
  graph.direction = is_directed ? Direction::directed : Direction::undirected;
}

}  // namespace

GraphFile read_graph(Input& input, Reading reading) {
  GraphFile graph{input.name()};
  if (is_xml(input)) {
    read_graphml(input, graph);
  } else if (const std::vector<Line> lines = read_lines(input); is_gml(lines)) {
    read_gml(lines, graph);
  } else if (is_dimacs(lines)) {
    read_dimacs(lines, graph);
  } else {
    refuse_other_formats(lines, graph.name);
    read_edge_list(lines, graph);
  }
  settle_direction(graph, reading);
  return graph;
}

}  // namespace bddstream::graph_file
