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

/// Until IDs are filled in, a reference holds its node's place plus 1.
bool is_open_reference(Token token) {
  return token::is_reference(token) && token::id(token) != 0;
}

/// The depth-first walk. `Nodes` tells whether a node is met for the first time, and keeps the IDs.
/// Those are looked up a batch at a time, so that the waits for them overlap.
///
///     uint32_t place_of(Word edge);
///     bool take(Word edge, uint32_t place, Node<Word>& node);
///     void define(uint32_t place, uint32_t id);
///     void look_up(std::span<Token> tokens);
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
    if (edge <= 1) return put(token::reference(0, edge != 0));
    const std::uint32_t place = nodes_.place_of(edge);
    Node<Word> node;
    if (nodes_.take(edge, place, node)) return visit_new(edge, node, above, covered);
    put(token::reference(place + 1, (edge & 1) != 0));
  }

  void visit_new(Word edge, Node<Word> node, std::uint32_t above, double covered) {
    const std::uint32_t depth = depths_[rows_.row_of(edge)];
    if (depth / 256 != above / 256) check_stack();
    reached_ = covered;
    put(token::open((edge & 1) != 0));
    for (std::uint32_t skipped = above + 1; skipped < depth; ++skipped) put(token::kOpen);
    visit(node[0], depth, covered);
    visit(node[1], depth, covered + shares_[std::min<std::size_t>(depth, shares_.size() - 1)]);
    nodes_.define(nodes_.place_of(edge), ++last_id_);
    put(token::close(last_id_));
    for (std::uint32_t skipped = above + 1; skipped < depth; ++skipped) put(token::kClose);
  }

  [[gnu::always_inline]] void put(Token token) {
    if (count_ == tokens_.size()) [[unlikely]]
      flush();
    tokens_[count_++] = token;
  }

  void flush() {
    const auto tokens = std::span(tokens_).first(std::exchange(count_, 0));
    nodes_.look_up(tokens);
    sink_.put(tokens, covered_);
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

/// All nodes in memory. One that has been written makes way for its ID, and a bit that stays in the
/// processor's cache tells which have.
template <class Word>
class ResidentNodes {
 public:
  explicit ResidentNodes(const Rows& rows)
      : nodes_(area_of<Node<Word>>(rows.store().shared_area(), rows.size())),
        taken_(rows.size() / 64 + 1) {
    rows.load(0, nodes_);
    for (const std::uint32_t row : rows.row_of_page()) {
      page_offsets_.push_back(rows.first_id(row) - rows.first_place(row));
    }
  }

  [[nodiscard]] std::uint32_t place_of(Word edge) const {
    return (edge >> 1) - page_offsets_[Rows::page_of(edge)];
  }

  bool take(Word /*edge*/, std::uint32_t place, Node<Word>& node) {
    const std::uint64_t bit = std::uint64_t{1} << place % 64;
    if ((taken_[place / 64] & bit) != 0) return false;
    taken_[place / 64] |= bit;
    node = nodes_[place];
    for (const Word child : node) __builtin_prefetch(&nodes_[place_of(child)]);
    return true;
  }

  void define(std::uint32_t place, std::uint32_t id) { nodes_[place][0] = id; }

  void look_up(std::span<Token> tokens) const {
    for (Token& token : tokens) {
      const std::uint32_t mask = -static_cast<std::uint32_t>(is_open_reference(token));
      const std::uint32_t id = nodes_.empty() ? 0 : nodes_[(token::id(token) - 1) & mask][0];
      token = (token & (~mask | 1)) | (id << 2 & mask);
    }
  }

 private:
  std::span<Node<Word>> nodes_;
  PageArray<std::uint64_t> taken_;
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

  [[nodiscard]] std::uint32_t place_of(Word edge) const { return rows_.place_of(edge); }

  bool take(Word edge, std::uint32_t /*place*/, Node<Word>& node) {
    Scanner<Visit>& visits = next_visits_[rows_.row_of(edge)];
    if (visits.done() || visits.peek().id != edge >> 1) return false;
    node = visits.next().node;
    return true;
  }

  void define(std::uint32_t place, std::uint32_t id) { ids_->write(place, id); }

  /// It only asks.
  void look_up(std::span<const Token> tokens) {
    for (const Token token : tokens) {
      if (is_open_reference(token)) ids_->read(token::id(token) - 1);
    }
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
        if (is_open_reference(token)) token = token::reference(ids.next(), token::has_not(token));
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
