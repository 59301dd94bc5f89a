#include <algorithm>
#include <string>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/hand_over.hpp"
#include "bddstream/writer.hpp"
#include "reader_state.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

using Side = ReadCursor::Side;

namespace {

/// With no table, all that matters of a finished child is whether it is temporary.
constexpr ReadCursor::Definition kSaved{0, 0};

}  // namespace

/// The sink's edges for what it has been given. Those of a table take the place of its entries.
struct Remainder::Given {
  std::vector<bool> places;
  SpillArray<Edge> archived;
};

void limit_tables(std::span<Reader> readers, std::uint64_t max_id, std::size_t bytes_for_an_id) {
  const std::uint64_t usual = table_for_memory(budget::limit());
  const std::uint64_t for_tables = usual * (NodeTable::kBytesPerId + 3 * Reader::kBytesPerId);
  const std::uint64_t for_writer = std::min(max_id, usual) * NodeTable::kBytesPerId;
  std::uint64_t left = (for_tables - for_writer) / bytes_for_an_id;

  // What a reader with a small MaxID cannot use goes to the others, and what is still left is for
  // MaxIDs that rise.
  std::vector<std::pair<std::uint64_t, Reader*>> shares;
  for (Reader& reader : readers) shares.emplace_back(reader.table(), &reader);
  std::ranges::stable_sort(shares, {}, [](const auto& share) { return share.first; });
  for (std::size_t at = 0; at < shares.size(); ++at) {
    left -= shares[at].first = std::min(shares[at].first, left / (shares.size() - at));
  }
  for (const auto& [ids, reader] : shares)
    Remainder::limit_table(*reader, ids + left / shares.size());
}

void Remainder::limit_table(Reader& reader, std::size_t most_ids) {
  if (most_ids != SIZE_MAX) most_ids = std::min(most_ids, tuning::kMostIdsInAWalk());
  reader.state_->may_page = false;
  reader.state_->most_ids = std::min(most_ids, reader.state_->most_ids);
}

bool Remainder::has_grown(const Reader& reader) {
  return reader.table() != reader.state_->tokens.preamble().max_id;
}

Remainder::Remainder(Reader& reader, Sink& sink) : reader_(reader), sink_(sink) {
  reader.require_accepted();
  if (!reader.state_->started) reader.at_.last = ReadCursor::kJustOpened;
  start_ = path();
  run_on_deep_stack([&] {
    Given given{std::vector<bool>(reader.state_->last_place() + 1),
                SpillArray<Edge>(cache_allowance() / 4)};
    given_ = &given;
    give_stack();
    give_table();
    given_ = nullptr;
  });
  reader.nodes_.reset(1);
  reader.at_.nodes = reader.nodes_.data();
  reader.state_->scattered = {};
  if (reader.state_->weights) reader.state_->weights.emplace(share::kPagedTable.bytes());
  read_body();
}

bool Remainder::root_sign() const {
  return reader_.state_->root_sign;
}

Int128 Remainder::root_weight() const {
  return reader_.state_->open_weights.front();
}

bool Remainder::has_child() const {
  return reader_.at_.last != ReadCursor::kJustOpened;
}

/// A bracket that is known to skip its level has its one child for both, and counts as closed.
Path Remainder::path() const {
  Path path{{}, has_child()};
  for (const auto& frame : std::span(reader_.state_->frames).subspan(1, reader_.depth())) {
    if (frame.side == Side::skipped) break;
    path.turns.push_back({frame.level, frame.side != Side::low, frame.side == Side::high_not});
  }
  if (reader_.state_->weights) {
    path.weights = reader_.state_->open_weights;
    path.weights.resize(path.turns.size() + 1);
  }
  return path;
}

void Remainder::give_stack() {
  const auto give = [&](ReadCursor::Definition& child) {
    const Edge f = reader_.holds(child) ? give_place(child.place) : Edge::temporary();
    if (reader_.archive_ == nullptr) sink_.push(f.is_temporary() ? Edge() : f);
    child = f.is_temporary() ? ReadCursor::kTemporary : kSaved;
  };
  for (auto& frame : std::span(reader_.state_->frames).subspan(1, start_.turns.size())) {
    if (frame.side != Side::low) give(frame.low);
  }
  if (has_child()) give(reader_.at_.last);
  for (const Edge child : reader_.state_->archived) sink_.push(give_archived(child));
}

void Remainder::give_table() {
  const auto give = [&](std::uint32_t id, std::uint32_t place) {
    if (reader_.nodes_[place].level() == 0) return;
    if (const Edge f = give_place(place); !f.is_temporary()) sink_.define(id, f);
  };
  for (std::uint32_t id = 1; id <= reader_.state_->direct_ids; ++id) give(id, id);
  for (const auto& [id, place] : reader_.state_->scattered.map()) give(id, place);
}

/// A node that has lost a descendant gives a temporary edge, and its ID counts as undefined.
Edge Remainder::give_place(std::uint32_t place) {
  if (place == 0) return {};
  StoredNode& node = reader_.nodes_[place];
  if (given_->places[place]) return node.archived();
  if (node.level() % tuning::kLevelsBetweenStackChecks == 0) check_stack();
  Edge f = Edge::temporary();
  if (reader_.archive_ != nullptr) {
    // The archive drops a node with equal children, but an ID must keep its level.
    f = give_archived(node.archived());
    if (f.level() != node.level()) f = sink_.add(node.level(), f, f);
  } else if (!node.has_lost(reader_.nodes_[node.low]) &&
             !node.has_lost(reader_.nodes_[node.high >> 1])) {
    const Edge low = give_place(node.low);
    const Edge high = give_place(node.high >> 1) ^ ((node.high & 1) != 0);
    if (!low.is_temporary() && !high.is_temporary()) {
      f = sink_.add(node.level(), low, high);
      if (auto& weights = reader_.state_->weights) sink_.weigh(node.level(), weights->get(place));
    }
  }
  given_->places[place] = true;
  node.set_archived(f);
  return f;
}

Edge Remainder::give_archived(Edge f) {
  if (f.is_constant()) return f;
  if (const Edge known = given_->archived.get(f.index()); known != Edge()) return known ^ f.sign();
  if (f.level() % tuning::kLevelsBetweenStackChecks == 0) check_stack();
  const Cofactors children = reader_.archive_->cofactors(f.regular());
  const Edge low = give_archived(children.low);
  const Edge copy = sink_.add(f.level(), low, give_archived(children.high));
  given_->archived.set(f.index(), copy);
  return copy ^ f.sign();
}

void Remainder::read_body() {
  ReadCursor& at = reader_.at_;
  offset_ = reader_.state_->tokens.batch_offset();
  for (;; ++at.next) {
    if (*at.next == token::kEndOfBatch) pass_steps_on();
    const bool is_usual = (*at.next & 3) != token::kOpen || *at.next <= token::kOpenNot;
    const Token next = is_usual ? *at.next : unusual_token();
    if (token::is_close(next)) {
      close_bracket(next);
    } else if (token::is_mark(next)) {
      return reach_end(next);
    } else {
      begin_child(next);
    }
  }
}

/// Reads past a new MaxID or a weight. Either may reach into the next batch.
Token Remainder::unusual_token() {
  if (steps_.size() >= Batch::kMostTokens) pass_steps_on();
  Token next = token::kPartial;
  try {
    next = reader_.peek();
  } catch (const Stopped&) {
    // A request to stop leaves a partial stream. The request stands, so the caller soon sees it.
    if (stop_requested() == StopReason::none) throw;
  }
  if (!token::is_weight(next)) return next;
  return reader_.read_weight(has_child() || reader_.depth() == 0 ? Reader::Place::high
                                                                 : Reader::Place::low);
}

inline void Remainder::begin_child(Token token) {
  ReadCursor& at = reader_.at_;
  const bool is_root = at.top == reader_.state_->frames.data();
  if (has_child()) {
    if (is_root) throw reader_.error("expected '.' after the last node");
    if (at.top->side != Side::low) throw reader_.error("a node has a third child");
    at.begin_high(token::has_not(token));
  } else if (token::has_not(token)) {
    if (!is_root) throw reader_.error("'~' cannot stand on a 0-child");
    reader_.state_->root_sign = true;
  }
  if (token::is_reference(token)) {
    check_id(token);
    steps_.push_back({token::id(token), at.top->level, 0, 0});
    at.last = kSaved;
  } else {
    if (at.top == at.deepest) reader_.deepen();
    (++at.top)->side = Side::low;
    at.last = ReadCursor::kJustOpened;
  }
}

inline void Remainder::close_bracket(Token token) {
  ReadCursor& at = reader_.at_;
  if (!has_child()) throw reader_.error("expected a node, but found ')'");
  if (at.top == reader_.state_->frames.data())
    throw reader_.error("expected '.' after the last node");
  const std::uint32_t id = token::id(token);
  if (at.top->side == Side::low || at.top->side == Side::skipped) {
    if (id != 0) throw reader_.error("a skipped level cannot be saved under an ID");
    if (at.last != kSaved) throw reader_.error("a level is skipped above a temporary node");
  } else {
    check_id(token);
    if (id != 0 && (at.top->low != kSaved || at.last != kSaved)) reader_.refuse_children();
    steps_.push_back({id, at.top->level, 1, at.top->side == Side::high_not});
    if (reader_.state_->weights) [[unlikely]] {
      sink_.weigh(at.top->level, std::exchange(reader_.state_->open_weights[reader_.depth()], 0));
    }
    at.last = id != 0 ? kSaved : ReadCursor::kTemporary;
  }
  --at.top;
}

inline void Remainder::check_id(Token token) const {
  if (token::id(token) <= reader_.state_->max_id) [[likely]]
    return;
  throw reader_.error("ID " + std::to_string(token::id(token)) + " is above MaxID " +
                      std::to_string(reader_.table()));
}

void Remainder::pass_steps_on() {
  sink_.take(steps_, offset_);
  steps_.clear();
  offset_ = reader_.bytes();
}

void Remainder::reach_end(Token mark) {
  pass_steps_on();
  if (mark == token::kPartial) {
    end_ = path();
    if (*reader_.at_.next == mark) reader_.reach_partial_mark(has_child());
  } else if (!has_child() || reader_.depth() > 0) {
    throw reader_.error(has_child() ? "expected ')', but found '.'"
                                    : "expected a node, but found '.'");
  } else if (!reader_.state_->complete) {
    reader_.finish();
  }
}

}  // namespace bddstream::detail
