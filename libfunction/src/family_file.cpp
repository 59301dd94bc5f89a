// Graphillion's file format.

#include <algorithm>
#include <string>

#include "bddstream/error.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"
#include "family_core.hpp"
#include "libsweep/storage/builder.hpp"

namespace bddstream {

using detail::FamilyCore;

namespace {

class GraphillionReader {
 public:
  GraphillionReader(Input& input, FamilyCore& core)
      : lines_(input), items_(core.items()), builder_(core.functions->store) {}

  /// The diagram as the file has it, which need not be reduced.
  sweep::Diagram read() {
    std::optional<Edge> root;
    while (const auto line = lines_.next()) {
      poll_();
      rest_ = *line;
      const std::string_view first = next_word();
      if (first.empty()) continue;
      if (first == ".") return finish(root);
      root = !root && (first == "B" || first == "T") ? edge_named(first) : read_node(first);
      if (!next_word().empty()) throw lines_.error("the line has too many words");
    }
    throw lines_.error("the file ends before the full stop that ends a family");
  }

 private:
  static constexpr std::uint64_t kLargestNumber = std::uint64_t{1} << 38;

  std::string_view next_word() { return take_word(rest_); }

  [[nodiscard]] std::uint64_t number_in(std::string_view word) const {
    if (word.empty()) throw lines_.error("a node needs an ID, a variable and two children");
    const auto number = parse_unsigned(word);
    if (number && *number <= kLargestNumber) return *number;
    throw lines_.error(quote(word) + " is not a number from 0 to 2^38");
  }

  Edge edge_named(std::string_view word) {
    if (word == "B" || word == "T") return Edge() ^ (word == "T");
    const Edge node = nodes_.get(number_in(word));
    if (node.is_constant()) throw lines_.error("node " + quote(word) + " is not defined before");
    return node;
  }

  Edge read_node(std::string_view name) {
    const std::uint64_t id = number_in(name);
    const std::uint64_t item = number_in(next_word());
    if (item < 1 || item > items_) {
      throw lines_.error("variable " + std::to_string(item) + " is not among the " +
                         std::to_string(items_) + " of the universe");
    }
    const Edge low = edge_named(next_word());
    const Edge high = edge_named(next_word());
    if (std::min(low.level(), high.level()) <= item) {
      throw lines_.error("a child's variable must be greater than its parent's");
    }
    if (!nodes_.get(id).is_constant()) throw lines_.error(quote(name) + " is defined twice");
    const Edge node = builder_.add(item, low, high);
    nodes_.set(id, node);
    return node;
  }

  sweep::Diagram finish(std::optional<Edge> root) {
    if (!root) throw lines_.error("the file has no nodes");
    for (std::optional line = std::optional(rest_); line; line = lines_.next()) {
      rest_ = *line;
      if (!next_word().empty()) throw lines_.error("text follows the full stop");
    }
    return builder_.finish(*root);
  }

  LineReader lines_;
  std::string_view rest_;
  Level items_;
  sweep::Builder builder_;
  SpillArray<Edge> nodes_{cache_allowance() / 4};  // By ID.
  detail::Poll poll_;
};

}  // namespace

void write_graphillion(const Family& f, Output& output) {
  const sweep::Diagram nodes = FamilyCore::diagram_with_room(f);
  const auto name_of = [&](sweep::Wide edge) -> std::string {
    return edge > 1 ? std::to_string(nodes.file->place_of(edge) + 1) : edge == 1 ? "T" : "B";
  };
  std::uint64_t id = 0;
  for (sweep::LevelIndex level = 1; level < nodes.file->levels(); ++level) {
    throw_if_stop_requested();
    const std::string item = ' ' + std::to_string(nodes.levels[level]) + ' ';
    nodes.file->for_each_node(level, [&](const sweep::Node<sweep::Wide>& node) {
      output.write(std::to_string(++id) + item + name_of(node[0]) + ' ' + name_of(node[1]) + '\n');
    });
  }
  output.write(nodes.is_constant() ? name_of(nodes.root) + "\n.\n" : ".\n");
}

Family read_graphillion(const FunctionManager& manager, Input input) {
  const std::shared_ptr<FamilyCore> core = FamilyCore::of(manager);
  sweep::Store& store = core->functions->store;
  store.plan();
  const sweep::Diagram nodes = GraphillionReader(input, *core).read();
  return core->swept([&] {
    return combine_sets(sweep::SetOperation::union_of, nodes,
                        sweep::Diagram::constant(store, false));
  });
}

}  // namespace bddstream
