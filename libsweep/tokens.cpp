#include "tokens.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/deep_stack.hpp"
#include "range_queries.hpp"

namespace bddstream::sweep {

namespace {

using detail::Token;
namespace token = detail::token;

/// The depth-first walk. `Nodes` tells whether a node is met for the first time, and keeps the IDs:
///
///     bool take(Word edge, Node<Word>& node);
///     void define(Word edge, uint32_t id);
///     uint32_t id_of(Word edge);
template <class Word, class Nodes>
class Speller {
 public:
  Speller(const Rows& rows, std::span<const std::uint32_t> depths, Nodes& nodes,
          const TokenSink& sink)
      : rows_(rows), depths_(depths), nodes_(nodes), sink_(sink) {
    for (std::size_t depth = 0; depth + 1 < shares_.size(); ++depth) {
      shares_[depth] = std::ldexp(1.0, -static_cast<int>(depth));
    }
  }

  void spell(std::span<const Subtree> subtrees) {
    for (std::size_t at = 0; at < subtrees.size(); ++at) {
      sink_.begin(at);
      covered_ = 0;
      run_on_deep_stack([&] { visit(subtrees[at].edge & ~Wide{1}, subtrees[at].depth, 0); });
      flush();
      sink_.end();
    }
  }

 private:
  [[gnu::always_inline]] void visit(Word edge, std::uint32_t above, double covered) {
    Node<Word> node;
    if (edge > 1 && nodes_.take(edge, node)) return visit_new(edge, node, above, covered);
    put(token::reference(edge > 1 ? nodes_.id_of(edge) : 0, (edge & 1) != 0));
  }

  void visit_new(Word edge, Node<Word> node, std::uint32_t above, double covered) {
    const std::uint32_t depth = depths_[rows_.row_of(edge)];
    if (depth / 256 != above / 256) check_stack();
    reached_ = covered;
    put(token::open((edge & 1) != 0));
    for (std::uint32_t skipped = above + 1; skipped < depth; ++skipped) put(token::kOpen);
    visit(node[0], depth, covered);
    visit(node[1], depth, covered + shares_[std::min<std::size_t>(depth, shares_.size() - 1)]);
    nodes_.define(edge, ++last_id_);
    put(token::close(last_id_));
    for (std::uint32_t skipped = above + 1; skipped < depth; ++skipped) put(token::kClose);
  }

  [[gnu::always_inline]] void put(Token token) {
    if (count_ == tokens_.size()) [[unlikely]]
      flush();
    tokens_[count_++] = token;
  }

  void flush() {
    sink_.put(std::span(tokens_).first(std::exchange(count_, 0)), covered_);
    covered_ = reached_;
  }

  const Rows& rows_;
  std::span<const std::uint32_t> depths_;
  Nodes& nodes_;
  const TokenSink& sink_;
  std::array<double, 256> shares_{};  // By depth. The last stands for all below, and is 0.
  double covered_ = 0;                // Before the waiting tokens.
  double reached_ = 0;                // Before the last node that was opened.
  std::uint32_t last_id_ = 0;
  std::size_t count_ = 0;
  std::array<Token, 2048> tokens_;
};

/// All nodes in memory. One that has been written makes way for its ID.
template <class Word>
class ResidentNodes {
 public:
  explicit ResidentNodes(const Rows& rows)
      : rows_(rows), nodes_(area_of<Node<Word>>(rows.store().shared_area(), rows.size())) {
    rows.load(0, nodes_);
    for (std::uint32_t row : rows.row_of_page()) {
      page_offsets_.push_back(rows.first_id(row) - rows.first_place(row));
    }
  }

  bool take(Word edge, Node<Word>& node) {
    node = at(edge);
    if (node[0] == kWritten) return false;
    __builtin_prefetch(&at(node[1]));
    return true;
  }
  void define(Word edge, std::uint32_t id) { at(edge) = {kWritten, id}; }
  std::uint32_t id_of(Word edge) { return at(edge)[1]; }

 private:
  /// No low edge is complemented.
  static constexpr Word kWritten = 1;

  Node<Word>& at(Word edge) { return nodes_[(edge >> 1) - page_offsets_[Rows::page_of(edge)]]; }

  const Rows& rows_;
  std::span<Node<Word>> nodes_;
  std::vector<Word> page_offsets_;
};

/// The same with no random access. Each row is first put in the order in which the walk will meet
/// it, so a node is new exactly if it is its row's next. IDs are only known afterwards.
///
/// That order comes from a pass down the cuts. A cut lists the edges that cross it, from left to
/// right. The first edge to each node of the row below it makes way for the node's two children,
/// and any further edges to that node drop out.
template <class Word>
class OrderedNodes {
 public:
  OrderedNodes(const Rows& rows, std::span<const Subtree> subtrees)
      : rows_(rows), store_(rows.store()), visits_(store_, Use::cold), cut_(store_) {
    for (const Subtree& subtree : subtrees) add_to_cut(subtree.edge);
    std::vector<std::uint64_t> ends(rows.count() + 1);
    std::uint32_t row = rows.count();
    const Phase phase("ordering nodes", [&] { return std::to_string(row) + " levels to go"; });
    while (--row > 0) {
      cross(row);
      ends[row] = visits_.size();
    }
    const std::size_t spare_bytes = store_.tape_bytes() / 4 / rows.count();
    for (row = 0; row < rows.count(); ++row) {
      next_visits_.emplace_back(visits_, row == 0 ? 0 : ends[row + 1], ends[row], spare_bytes);
    }
    ids_.emplace(store_, rows.size());
  }

  bool take(Word edge, Node<Word>& node) {
    Scanner<Visit>& visits = next_visits_[rows_.row_of(edge)];
    if (visits.done() || visits.peek().id != edge >> 1) return false;
    node = visits.next().node;
    return true;
  }
  void define(Word edge, std::uint32_t id) { ids_->write(rows_.place_of(edge), id); }
  /// A stand-in.
  std::uint32_t id_of(Word edge) {
    ids_->read(rows_.place_of(edge));
    return 1;
  }

  /// After the walk: the IDs that were asked for.
  DeferredArray<std::uint32_t, std::uint32_t>& resolve() {
    next_visits_.clear();
    visits_ = Tape<Visit>(store_);
    ids_->resolve();
    return *ids_;
  }

 private:
  struct Visit {
    Word id;
    Node<Word> node;
  };

  /// Edges that pass many levels would pile up, so a repeat is left out where it is noticed.
  void add_to_cut(Word edge) {
    const Word id = edge >> 1;
    if (id != 0 && std::exchange(recent_[id % recent_.size()], id) != id) cut_.push(id);
  }

  void cross(std::uint32_t row) {
    const Word first_id = rows_.first_id(row);
    RangeQueries<Read<Word>, Node<Word>> nodes(
        store_, store_.claim_all_areas() / sizeof(Node<Word>), rows_.width(row));
    for (Scanner<Word> cut(cut_, 0, cut_.size()); !cut.done();) {
      for (const Word id : cut.next_batch()) {
        if (id >= first_id) nodes.add({id - first_id});
      }
    }
    nodes.carry_out([&](std::uint64_t first, std::size_t count, Tape<Read<Word>> reads,
                        Tape<Node<Word>>& answers) {
      const auto part = area_of<Node<Word>>(store_.shared_area(), count);
      rows_.load(rows_.first_place(row) + first, part);
      drain(std::move(reads),
            [&](Read<Word> read) { answers.push(std::exchange(part[read.index - first], {})); });
    });
    std::ranges::fill(recent_, 0);
    drain(std::exchange(cut_, Tape<Word>(store_)), [&](Word id) {
      if (id < first_id) return add_to_cut(2 * id);
      const Node<Word> node = nodes.next_answer();
      if (node[0] == node[1]) return;
      visits_.push({id, node});
      add_to_cut(node[0]);
      add_to_cut(node[1]);
    });
  }

  const Rows& rows_;
  Store& store_;
  Tape<Visit> visits_;
  Tape<Word> cut_;
  std::array<Word, tuning::kRecentNodes> recent_{};
  std::vector<Scanner<Visit>> next_visits_;  // By row.
  std::optional<DeferredArray<std::uint32_t, std::uint32_t>> ids_;
};

/// Keeps tokens until their IDs are known.
class Recording {
 public:
  explicit Recording(Store& store) : tokens_(store, Use::cold), batches_(store) {}

  TokenSink sink() {
    return {[](std::size_t) {},
            [this](std::span<Token> tokens, double covered) {
              tokens_.append(tokens);
              batches_.push({tokens.size(), covered});
            },
            [this] { batches_.push({}); }};
  }

  void play(DeferredArray<std::uint32_t, std::uint32_t>& ids, const TokenSink& sink) {
    Scanner<Token> recorded(tokens_);
    std::vector<Token> tokens;
    std::size_t subtree = 0;
    drain(std::move(batches_), [&](const Batch& batch) {
      if (tokens.empty()) sink.begin(subtree++);
      tokens.resize(batch.tokens);
      if (tokens.empty()) return sink.end();
      for (Token& token : tokens) {
        token = recorded.next();
        if ((token | 1) == token::reference(1, true))
          token = token::reference(ids.next(), (token & 1) != 0);
      }
      sink.put(tokens, batch.covered);
    });
  }

 private:
  /// An empty one ends a subtree.
  struct Batch {
    std::size_t tokens;
    double covered;
  };

  Tape<Token> tokens_;
  Tape<Batch> batches_;
};

template <class Word>
void spell_out_as(const Rows& rows, std::span<const std::uint32_t> depths,
                  std::span<const Subtree> subtrees, const TokenSink& sink) {
  if (rows.size() * sizeof(Node<Word>) <= rows.store().claim_all_areas()) {
    ResidentNodes<Word> nodes(rows);
    return Speller<Word, ResidentNodes<Word>>(rows, depths, nodes, sink).spell(subtrees);
  }
  const auto nodes = std::make_unique<OrderedNodes<Word>>(rows, subtrees);
  Recording recording(rows.store());
  {
    const Phase phase("numbering nodes");
    const TokenSink recorder = recording.sink();
    Speller<Word, OrderedNodes<Word>>(rows, depths, *nodes, recorder).spell(subtrees);
  }
  recording.play(nodes->resolve(), sink);
}

}  // namespace

void spell_out(const Diagram& f, std::span<const std::uint32_t> depths,
               std::span<const Subtree> subtrees, const TokenSink& sink) {
  assert(f.size() <= detail::kLargestId);
  f.store().plan();
  f.rows->needs_wide_edges() ? spell_out_as<Wide>(*f.rows, depths, subtrees, sink)
                             : spell_out_as<Narrow>(*f.rows, depths, subtrees, sink);
}

}  // namespace bddstream::sweep
