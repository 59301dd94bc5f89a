#pragma once

#include <optional>

#include "bddstream/archive.hpp"
#include "bddstream/detail/copier.hpp"
#include "libsweep/queries/stream_evaluation.hpp"

namespace bddstream::sweep {

/// A whole stream that can be walked at random, with a value for each of its nodes. The start of
/// the stream is copied to an archive as it flows, so that a stopped run has an answer. What does
/// not fit there is sorted into levels.
template <class Table>
class Annotated {
 public:
  using Value = typename Table::Value;

  /// Takes about `memory`. No edge leads to a node of a `given` variable.
  Annotated(Reader& reader, Table& table, std::optional<Level> wanted_vars, std::size_t memory,
            detail::Given given = {})
      : table_(table), given_(std::move(given)), archive_(memory / 2) {
    detail::Copier copier(memory / 4, [&](Level level, Edge low, Edge high) {
      const Edge f = archive_.add(level, low, high);
      table.store(f, table.join(level, value(low), value(high)));
      return f;
    });
    const auto is_outgrown = [&, most = std::min(memory / 4, tuning::kMostFoldedBytes())] {
      return ids_in_use(reader) * (Reader::kBytesPerId + sizeof(Edge)) + table.long_bytes() +
                 archive_.size() * (sizeof(Cofactors) + Table::kBytesForANode) >
             most;
    };
    roots = evaluate_stream(reader, copier, wanted_vars, given_, store_, is_outgrown,
                            [&](const Diagram& f, auto edges) { return take_rest(f, edges); });
    store_.trim();
  }

  Value value(Edge f) { return is_in_rest(f) ? values_->value_of(to_rest(f)) : table_.load(f); }

  Cofactors cofactors(Edge f) {
    if (!is_in_rest(f)) return archive_.cofactors(f);
    const auto [low, high] = rest_.file->children(to_rest(f));
    return {from_rest(low), from_rest(high)};
  }

  Bounds<Edge> roots;

 private:
  /// An edge into the rest has the node's ID plus this for its index.
  static constexpr std::uint64_t kRest = std::uint64_t{1} << 39;

  static bool is_in_rest(Edge f) { return f.index() >= kRest; }
  static Wide to_rest(Edge f) { return (f.index() - kRest) << 1 | (f.sign() ? 1 : 0); }

  [[nodiscard]] Edge from_rest(Wide edge) const {
    while (const auto fixed = given_[rest_.level_of(edge)])
      edge = rest_.file->children(edge)[*fixed];
    const Edge regular =
        edge <= 1 ? Edge() : Edge::stored(rest_.level_of(edge), kRest + (edge >> 1));
    return regular ^ ((edge & 1) != 0);
  }

  std::vector<Edge> take_rest(const Diagram& f, std::span<const Wide> subtrees) {
    rest_ = f;
    values_.emplace(f, table_, given_);
    values_->keep_values();
    values_->run({});
    std::vector<Edge> edges;
    for (const Wide edge : subtrees) edges.push_back(from_rest(edge));
    return edges;
  }

  Table& table_;
  detail::Given given_;
  Archive archive_;
  Store store_{{.threads = 1}};
  Diagram rest_;
  std::optional<LevelEvaluation<Table>> values_;
};

}  // namespace bddstream::sweep
