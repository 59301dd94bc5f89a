#include <algorithm>
#include <utility>

#include "bddstream/text.hpp"
#include "libformats/graph/formats.hpp"

// The graphs of the DIMACS challenges on colouring and on shortest paths, with the two lines that
// the International Competition on Graph Counting Algorithms adds: "l LENGTH" and "t FROM TO".
namespace bddstream::graph_file {
namespace {

using Words = std::vector<std::string_view>;

bool is_dimacs_comment(std::string_view first_word) {
  return first_word == "c" || first_word == "C" || first_word.find_first_of("#%") == 0;
}

class DimacsReader {
 public:
  explicit DimacsReader(GraphFile& graph) : graph_(graph) {}

  void read(std::span<const Line> lines) {
    for (const Line& line : lines) {
      line_ = line.number;
      const Words words = split_words(line.text);
      if (!is_dimacs_comment(words[0])) read_line(to_lower(words[0]), words);
    }
    // Files that list each edge both ways declare either number, and some that do not declare both.
    const std::uint64_t found = graph_.edges.size();
    if (found != declared_ && found != 2 * declared_ && 2 * found != declared_) {
      throw error("the file has " + std::to_string(found) + " edges, but its p line declares " +
                  std::to_string(declared_));
    }
  }

 private:
  [[nodiscard]] Error error(const std::string& cause) const {
    return error_at_line(graph_.name, line_, cause);
  }

  [[nodiscard]] std::uint64_t number(const Words& words, std::size_t at) const {
    if (at >= words.size()) throw error("this " + quote(words[0]) + " line is too short");
    if (const auto value = parse_unsigned(words[at])) return *value;
    throw error(quote(words[at]) + " is not a whole number");
  }

  [[nodiscard]] std::uint32_t vertex(const Words& words, std::size_t at) const {
    const std::uint64_t value = number(words, at);
    if (value >= 1 && value <= graph_.vertices.size()) return value - 1;
    throw error("there is no vertex " + std::to_string(value) + "; the p line declares 1 to " +
                std::to_string(graph_.vertices.size()));
  }

  void read_line(const std::string& kind, const Words& words) {
    if (kind == "p") return read_problem(words);
    if (!has_problem_) throw error("a line such as \"p edge VERTICES EDGES\" must come first");
    if (kind == "e" || kind == "a") return read_edge(kind == "a", words);
    if (kind == "l") {
      graph_.longest_path = std::min<std::uint64_t>(number(words, 1), kMostEdges);
    } else if (kind == "t") {
      if (words.size() > 3 || graph_.path_ends) throw error("a path has only two ends");
      graph_.path_ends = {vertex(words, 1), vertex(words, 2)};
    } else if (!is_listed(kind, "n v d x")) {
      throw error("a line of a DIMACS graph starts with c, p, e, a, n, l or t, not " +
                  quote(words[0]));
    }
  }

  void read_problem(const Words& words) {
    if (std::exchange(has_problem_, true)) throw error("this is a second p line");
    const std::uint64_t vertices = number(words, 2);
    declared_ = number(words, 3);
    if (to_lower(words[1]).ends_with("cnf")) throw error("this is a CNF file, which bddcnf reads");
    if (vertices > kMostVertices || declared_ > 2 * kMostEdges) {
      throw error(over_limit(kMostEdges, "vertices or edges"));
    }
    for (std::uint64_t id = 1; id <= vertices; ++id) graph_.add_vertex(std::to_string(id), line_);
  }

  void read_edge(bool is_arc, const Words& words) {
    const std::uint32_t from = vertex(words, 1);
    const Direction own = is_arc ? Direction::directed : Direction::unstated;
    const std::uint32_t edge = graph_.add_edge(from, vertex(words, 2), own, line_);
    if (words.size() > 3) graph_.attribute("weight").values[edge] = words[3];
  }

  GraphFile& graph_;
  std::uint64_t line_ = 0;
  bool has_problem_ = false;
  std::uint64_t declared_ = 0;
};

}  // namespace

/// An edge list may have vertices named c, e or p. So the first other line must be a whole problem
/// line, or else every line must look like a DIMACS edge, and the problem line is missing.
bool is_dimacs(std::span<const Line> lines) {
  std::size_t edges = 0;
  for (const Line& line : lines) {
    const Words words = split_words(line.text);
    if (is_dimacs_comment(words[0])) continue;
    const std::string kind = to_lower(words[0]);
    if (kind == "p" && words.size() >= 4) {
      return words[1].size() > 1 && !parse_unsigned(words[1]) && parse_unsigned(words[2]) &&
             parse_unsigned(words[3]);
    }
    if (kind != "e" || words.size() < 3 || !parse_unsigned(words[1]) || !parse_unsigned(words[2])) {
      return false;
    }
    ++edges;
  }
  return edges > 1;
}

void read_dimacs(std::span<const Line> lines, GraphFile& graph) {
  DimacsReader(graph).read(lines);
}

}  // namespace bddstream::graph_file
