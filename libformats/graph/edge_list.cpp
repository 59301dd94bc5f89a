#include <algorithm>
#include <array>
#include <set>

#include "bddstream/detail/cells.hpp"
#include "bddstream/detail/decimal.hpp"
#include "bddstream/text.hpp"
#include "libformats/graph/rows.hpp"

namespace bddstream::graph_file {
namespace {

/// Titles are looked for in so many rows.
constexpr std::size_t kMostTitleRows = 20;

/// "From_Node Id" becomes "fromnodeid".
std::string plain_title(std::string_view title) {
  std::string plain = to_lower(title);
  std::erase_if(plain, [](char c) { return !is_digit(c) && (c < 'a' || c > 'z'); });
  return plain;
}

/// Whether two titles are the same but for a word for the first end and one for the second, at the
/// front or at the back: "from" and "to", "src_ip" and "dst_ip", "Node 1" and "Node 2".
bool titles_ends(std::string_view first, std::string_view second) {
  constexpr std::array<std::array<std::string_view, 2>, 15> kWords{{{"from", "to"},
                                                                    {"source", "target"},
                                                                    {"source", "destination"},
                                                                    {"source", "dest"},
                                                                    {"source", "sink"},
                                                                    {"src", "dst"},
                                                                    {"src", "dest"},
                                                                    {"src", "tgt"},
                                                                    {"start", "end"},
                                                                    {"origin", "destination"},
                                                                    {"tail", "head"},
                                                                    {"parent", "child"},
                                                                    {"a", "b"},
                                                                    {"1", "2"},
                                                                    {"a", "z"}}};
  return std::ranges::any_of(kWords, [&](const auto& words) {
    const auto [one, two] = words;
    const bool in_front = first.starts_with(one) && second.starts_with(two) &&
                          first.substr(one.size()) == second.substr(two.size());
    const bool at_back =
        first.ends_with(one) && second.ends_with(two) &&
        first.substr(0, first.size() - one.size()) == second.substr(0, second.size() - two.size());
    // One letter or digit marks an end only after a word, since "a b" and "n1 n2" are edges.
    return one.size() > 1 ? in_front || at_back : at_back && first.size() > 3;
  });
}

bool is_whole_number(std::string_view text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  return parse_unsigned(text.substr(0, point)) &&
         text.find_first_not_of('0', point + 1) == std::string_view::npos;
}

bool is_zero(std::string_view text) {
  return text.starts_with('0') && text.find_first_not_of("0.e+") == std::string_view::npos;
}

bool is_arrow(std::string_view word) {
  return word == "--" || word == "->" || word == "<-" || word == "<->";
}

class EdgeListReader {
 public:
  EdgeListReader(Table table, GraphFile& graph)
      : table_(std::move(table)), rows_(table_.rows), graph_(graph) {}

  void read() {
    if (!take_known_titles()) {
      take_other_titles();
      refuse_column_of_edges();
    }
    if (rows_.empty()) throw Error(graph_.name + ": the file has no edges");
    const bool has_titles = !titles_.cells.empty();
    if (!has_titles) {
      refuse_matrix();
      refuse_doubtful_first_row();
    }
    refuse_other_arrows();
    if (table_.separator == ' ') refuse_uneven_rows();
    if (!has_titles && table_.last_comment.cells.size() == rows_[0].cells.size()) {
      titles_ = table_.last_comment;
    }
    if (table_.separator == ' ' && titles_.cells.empty()) refuse_third_word();
    type_column_ = std::ranges::find(titles_.cells, "type", plain_title) - titles_.cells.begin();
    are_ids_whole_ = std::ranges::all_of(rows_, [&](const Row& row) {
      return is_whole_number(row[ends_[0]]) && is_whole_number(row[ends_[1]]);
    });
    for (const Row& row : rows_) {
      if (!has_titles || row.cells != titles_.cells) add(row);
    }
  }

 private:
  [[nodiscard]] Error error(const Row& row, const std::string& cause) const {
    return error_at_line(graph_.name, row.line, cause);
  }

  /// Whether a row below `row` has this name as an end. A repeated row of titles does not count.
  [[nodiscard]] bool is_used_below(const Row& row, std::string_view name,
                                   std::array<std::size_t, 2> ends) const {
    return !name.empty() &&
           std::any_of(&row + 1, rows_.data() + rows_.size(), [&](const Row& other) {
             return (other[ends[0]] == name || other[ends[1]] == name) && other.cells != row.cells;
           });
  }

  [[nodiscard]] bool is_apart(const Row& row, std::array<std::size_t, 2> ends) const {
    return !is_used_below(row, row[ends[0]], ends) && !is_used_below(row, row[ends[1]], ends);
  }

  /// The columns of the two ends, if the row has the usual titles for them.
  [[nodiscard]] std::optional<std::array<std::size_t, 2>> titled_ends(const Row& row) const {
    constexpr std::size_t kMostColumns = 64;
    std::vector<std::string> titles;
    for (const std::string& cell : row.cells) {
      if (detail::looks_numeric(cell) || titles.size() == kMostColumns) return std::nullopt;
      titles.push_back(plain_title(cell));
    }
    for (std::size_t from = 0; from < titles.size(); ++from) {
      for (std::size_t to = 0; to < titles.size(); ++to) {
        if (titles_ends(titles[from], titles[to]) && is_apart(row, {from, to})) return {{from, to}};
      }
    }
    return std::nullopt;
  }

  /// Only headings may stand above the titles. An edge there shows that the row is an edge too.
  bool take_known_titles() {
    for (std::size_t at = 0; at < std::min(rows_.size(), kMostTitleRows); ++at) {
      if (const auto ends = titled_ends(rows_[at])) {
        if (is_like_other_names(rows_[at], *ends)) return false;
        ends_ = *ends;
        titles_ = rows_[at];
        rows_ = rows_.subspan(at + 1);
        return true;
      }
      const bool is_full = rows_[at].cells.size() == rows_.back().cells.size();
      if (is_full && (!is_apart(rows_[at], ends_) || is_numeric(rows_[at]))) break;
    }
    return false;
  }

  /// "node1 node2" is an edge if the last row is "node3 node4".
  [[nodiscard]] bool is_like_other_names(const Row& row, std::array<std::size_t, 2> ends) const {
    const std::string_view name = row[ends[0]];
    return &row != &rows_.back() && rows_.back().cells != row.cells &&
           rows_.back()[ends[0]].starts_with(name.substr(0, name.size() - 1));
  }

  [[nodiscard]] bool is_numeric(const Row& row) const {
    return detail::looks_numeric(row[ends_[0]]) && detail::looks_numeric(row[ends_[1]]);
  }

  /// A row of titles has no vertex of another row, and has text where the last row has a number. A
  /// heading has no such vertex either, and has another shape.
  void take_other_titles() {
    for (std::size_t taken = 0; taken < kMostTitleRows && rows_.size() > 1; ++taken) {
      const Row& row = rows_[0];
      const Row& last = rows_.back();
      if (detail::looks_numeric(row[0]) || detail::looks_numeric(row[1])) return;
      if (!is_apart(row, ends_)) return;
      bool is_title = false;
      for (std::size_t column = 0; column < last.cells.size(); ++column) {
        is_title |= detail::looks_numeric(last[column]) && !row[column].empty() &&
                    !detail::looks_numeric(row[column]);
      }
      const bool is_heading = row.cells.size() == 1 ||
                              (table_.separator == ' ' && row.cells.size() > last.cells.size() &&
                               !detail::looks_numeric(row[last.cells.size()]));
      if (!is_title && !is_heading) return;
      titles_ = is_heading ? Row{} : row;
      rows_ = rows_.subspan(1);
    }
  }

  /// The first two columns are taken for the ends, which is wrong if the first names the edges.
  void refuse_column_of_edges() const {
    constexpr std::array kTitles{"id", "index", "edge", "edgeid", "link", "linkid"};
    if (titles_.cells.size() < 3 || std::ranges::count(kTitles, plain_title(titles_[0])) == 0)
      return;
    throw error(titles_, quote(titles_[0]) +
                             " does not look like an end of an edge; title the ends from and to");
  }

  /// A square of numbers with zeros on its diagonal.
  void refuse_matrix() const {
    if (rows_.size() < 3) return;
    for (std::size_t at = 0; at < rows_.size(); ++at) {
      const Row& row = rows_[at];
      if (row.cells.size() != rows_.size() || !is_numeric(row) || !is_zero(row[at])) return;
    }
    throw error(rows_[0],
                "this looks like an adjacency matrix; write one edge on each line, or if these "
                "are edges, put the titles \"from to\" above them");
  }

  /// They would pass for a vertex or for a further column.
  void refuse_other_arrows() const {
    for (const Row& row : rows_) {
      const bool is_chain = !row.arrow.empty() && is_arrow(row[2]);
      if (is_chain || (table_.separator == ' ' && is_arrow(row[ends_[1]]))) {
        throw error(row, "write one edge on each line, as \"a -- b\" or \"a -> b\"");
      }
    }
  }

  /// After two names, a word may be the rest of a name, a further neighbour, or the second end
  /// after the type of the link. Only a title shows that it is an attribute.
  void refuse_third_word() const {
    for (const Row& row : rows_) {
      if (row[2].empty() || detail::looks_numeric(row[2])) continue;
      if (is_numeric(row) || !row.arrow.empty()) continue;
      throw error(row, quote(row[2]) +
                           " may be a vertex or an attribute; quote names that have spaces, or put "
                           "titles such as \"from to kind\" above the columns");
    }
  }

  /// Some files begin with the numbers of vertices and edges, and titles may be any words.
  void refuse_doubtful_first_row() const {
    const Row& first = rows_[0];
    const auto vertices = parse_unsigned(first[0]);
    const auto edges = parse_unsigned(first[1]);
    const auto is_within = [&](const Row& row) {
      return std::max(parse_unsigned(row[0]).value_or(UINT64_MAX),
                      parse_unsigned(row[1]).value_or(UINT64_MAX)) <= *vertices;
    };
    const bool is_telling = rows_.size() > 2 || rows_.back().cells.size() > 2;
    if (vertices && edges == rows_.size() - 1 && is_telling && first.cells.size() == 2 &&
        std::ranges::all_of(rows_.subspan(1), is_within)) {
      throw error(first,
                  "this line may be the numbers of vertices and edges; if it is, put # "
                  "before it, and if it is an edge, put the titles \"from to\" above it");
    }
    const bool are_words = table_.separator != ' ' && !is_numeric(first) &&
                           std::min(first[0].size(), first[1].size()) > 2;
    const bool is_u_v = plain_title(first[0]) == "u" && plain_title(first[1]) == "v";
    if ((are_words || is_u_v) && rows_.size() > 2 && is_apart(first, ends_)) {
      throw error(first, "no other row has " + quote(first[0]) + " or " + quote(first[1]) +
                             ", so they may be titles or an edge; title the columns from and to");
    }
  }

  /// With white space between the cells, further words may be the rest of a name or more
  /// neighbours.
  void refuse_uneven_rows() const {
    const auto [shortest, longest] =
        std::ranges::minmax_element(rows_, {}, [](const Row& row) { return row.cells.size(); });
    const std::size_t least = shortest->cells.size();
    if (least == longest->cells.size() || least < 2) return;
    std::set<std::string_view> names;
    for (const Row& row : rows_) names.insert({row[ends_[0]], row[ends_[1]]});
    const bool are_weights = std::ranges::all_of(rows_, [&](const Row& row) {
      return row.cells.size() == least || detail::looks_numeric(row[least]);
    });
    const bool has_no_name = std::ranges::any_of(rows_, [&](const Row& row) {
      return row.cells.size() > least && !names.contains(row[least]);
    });
    if (are_weights && has_no_name) return;
    throw error(*longest, "this line has " + std::to_string(longest->cells.size()) +
                              " words and line " + std::to_string(shortest->line) + " has " +
                              std::to_string(least) +
                              "; write one edge on each line, and quote names that have spaces");
  }

  std::uint32_t add_vertex(const Row& row, std::size_t column) {
    const std::string_view name = row[column];
    if (name.empty())
      throw error(row, "an edge needs two vertices, separated as in the other rows");
    if (starts_with_spreadsheet_error(name)) {
      throw error(row, quote(name) + " is a spreadsheet's error, and not a vertex");
    }
    return graph_.add_vertex(are_ids_whole_ ? name.substr(0, name.find('.')) : name, row.line);
  }

  /// Gephi says it in a column.
  [[nodiscard]] Direction direction_of(const Row& row) const {
    const bool is_typed =
        type_column_ < titles_.cells.size() && to_lower(row[type_column_]) == "directed";
    return is_typed || row.arrow == "->" ? Direction::directed : Direction::unstated;
  }

  void add(const Row& row) {
    const std::uint32_t from = add_vertex(row, ends_[0]);
    const std::uint32_t to = add_vertex(row, ends_[1]);
    const std::uint32_t number = graph_.add_edge(from, to, direction_of(row), row.line);
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (column == ends_[0] || column == ends_[1] || row[column].empty()) continue;
      column_attribute(column).values[number] = row[column];
    }
    add_dictionary(row.dictionary, number);
  }

  /// A column goes by its title and by its number. One with no title is also "weight" if it is the
  /// third.
  Attribute& column_attribute(std::size_t column) {
    const std::string number = std::to_string(table_.columns[column] + 1);
    Attribute& attribute = graph_.attribute(number);
    if (attribute.names.size() == 1 && (!titles_[column].empty() || column == 2)) {
      attribute.names.emplace_back(titles_[column].empty() ? "weight" : titles_[column]);
    }
    return attribute;
  }

  void add_dictionary(std::string text, std::uint32_t number) {
    std::ranges::replace(text, '\'', '"');
    for (const std::string& entry : detail::split_cells(text, ',')) {
      const std::size_t colon = entry.find(':');
      if (colon == std::string::npos) continue;
      graph_.attribute(entry.substr(0, colon)).values[number] =
          detail::split_cells(entry.substr(colon + 1), ',')[0];
    }
  }

  Table table_;
  std::span<const Row> rows_;  // Those below the titles.
  GraphFile& graph_;
  Row titles_;
  std::size_t type_column_ = 0;            // Past the titles if there is none.
  bool are_ids_whole_ = false;             // Then 12.0, as a data frame may write it, is vertex 12.
  std::array<std::size_t, 2> ends_{0, 1};  // The columns of an edge's two ends.
};

}  // namespace

void read_edge_list(std::span<const Line> lines, GraphFile& graph) {
  EdgeListReader(split_rows(lines), graph).read();
}

}  // namespace bddstream::graph_file
