#include "bddstream/reader.hpp"

#include <cmath>
#include <optional>
#include <unordered_map>
#include <vector>

#include "bddstream/deep_stack.hpp"
#include "bddstream/stop.hpp"
#include "codec/token_reader.hpp"

namespace bddstream {

namespace token = detail::token;
using detail::Token;

struct Reader::State {
  State(Input input, bool accept_cut) : tokens(std::move(input), accept_cut) {}

  /// 0 for an ID that has no place yet.
  [[nodiscard]] std::uint32_t place_of(std::uint32_t id) const {
    if (id <= direct_ids) return id;
    const auto found = scattered.find(id);
    return found == scattered.end() ? 0 : found->second;
  }

  detail::TokenReader tokens;
  std::span<const Token> batch;
  std::vector<Frame> frames{1};
  std::function<void(std::span<const Token>)> tap;
  std::optional<double> final_coverage;  // Set at the end mark.
  bool ended = false;
  bool complete = false;

  /// Our writers give out IDs in order, and those index the table directly. Once another writer
  /// leaps far ahead, further IDs get their places from a map, so memory follows the number in use.
  std::uint32_t direct_ids = 0;
  std::unordered_map<std::uint32_t, std::uint32_t> scattered;
};

Reader::Reader(Input input, const ReaderOptions& options)
    : end_serial_(kFirstSerial + std::clamp(options.serials, 1U, kFirstSerial - 1)),
      nodes_(1),
      state_(std::make_unique<State>(std::move(input), options.accept_cut)) {
  static_assert(sizeof(Node) == kBytesPerId);
  static constexpr std::array kBeforeRoot{token::kOpen, token::kEndOfBatch};
  next_ = &kBeforeRoot[1];
  nodes_[0].level_and_flags = kConstantLevel | kShared;
  top_ = deepest_ = state_->frames.data();
}

Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

const Header& Reader::header() const {
  return state_->tokens.preamble().header;
}

std::uint64_t Reader::table() const {
  return state_->tokens.preamble().max_id;
}

bool Reader::is_binary() const {
  return state_->tokens.preamble().binary;
}

const std::string& Reader::name() const {
  return state_->tokens.window().name();
}

void Reader::on_wait(std::function<void()> callback) {
  state_->tokens.window().input().on_wait(std::move(callback));
}

void Reader::tap(std::function<void(std::span<const Token>)> listener) {
  state_->tap = std::move(listener);
}

bool Reader::is_whole_within(std::size_t bytes) {
  return state_->tokens.is_whole_within(bytes);
}

std::uint64_t Reader::nodes() const {
  return wraps_ * (end_serial_ - kFirstSerial) + (next_serial_ - kFirstSerial) + temporary_nodes_;
}

std::uint64_t Reader::bytes() const {
  return state_->tokens.window().consumed();
}

Level Reader::vars() const {
  return std::max(header().vars.value_or(0), deepest_->level);
}

std::size_t Reader::depth() const {
  return top_ - state_->frames.data();
}

double Reader::covered() const {
  if (state_->final_coverage) return *state_->final_coverage;
  double sum = 0;
  for (std::size_t at = 1; at <= depth(); ++at) {
    if (state_->frames[at].phase != Phase::low) sum += std::ldexp(1.0, -static_cast<int>(at));
  }
  return sum;
}

void Reader::note_partial(bool child_is_done) {
  if (state_->final_coverage) return;
  const double last_child = child_is_done ? std::ldexp(1.0, -static_cast<int>(depth())) : 0;
  state_->final_coverage = covered() + last_child;
  if (state_->tap) state_->tap(state_->batch.first(state_->batch.size() - 1));
  state_->tokens.expect_end();
  state_->ended = true;
}

Token Reader::peek() {
  if (*next_ != token::kEndOfBatch) return *next_;
  if (state_->tap) state_->tap(std::exchange(state_->batch, {}));
  state_->batch = state_->tokens.next_batch();
  next_ = state_->batch.data();
  // References go anywhere in the table. Asking for all of them now lets their misses overlap.
  if (quick_ids_ > kIdsInCache) {
    for (const Token ahead : state_->batch) {
      __builtin_prefetch(&nodes_[std::min(token::id(ahead), quick_ids_)]);
    }
  }
  return *next_;
}

Error Reader::error(std::string_view cause) const {
  return state_->tokens.error_at(next_, cause);
}

void Reader::deepen() {
  const std::size_t above = depth();
  const auto& levels = header().levels;
  if (levels && above == levels->size()) {
    throw error("the brackets go deeper than the header's list of levels");
  }
  if (above == kMaxLevel) {
    throw error("the brackets go deeper than the limit of " + std::to_string(kMaxLevel) +
                " levels");
  }
  check_stack();
  state_->frames.emplace_back().level = levels ? (*levels)[above] : above + 1;
  deepest_ = &state_->frames.back();
  top_ = deepest_ - 1;
}

Edge Reader::child_with_care(bool sign, Place place) {
  const Token next = peek();
  if (place == Place::low && token::has_not(next)) throw error("'~' cannot stand on a 0-child");
  if (token::is_open(next)) {
    if (top_ == deepest_) deepen();
    return open(sign != token::has_not(next));
  }
  if (token::is_reference(next)) return refer_with_care(next, sign != token::has_not(next));
  if (next == token::kPartial) {
    note_partial(false);
    throw Stopped(StopReason::partial_input);
  }
  if (place != Place::high || next == token::kEnd) {
    throw error(std::string("expected a node, but found ") + (next == token::kEnd ? "'.'" : "')'"));
  }
  if (next != token::kClose) throw error("a skipped level cannot be saved under an ID");
  if (!holds(last_ticket_)) throw error("a level is skipped above a temporary node");
  top_->phase = Phase::skipped;
  nodes_[last_ticket_.place].level_and_flags |= kShared;
  return last_;
}

Edge Reader::refer_with_care(Token token, bool sign) {
  const std::uint32_t id = token::id(token);
  const std::uint32_t place = state_->place_of(id);
  const auto refuse = [&](const std::string& cause) {
    return error("ID " + std::to_string(id) + cause);
  };
  if (id > table()) throw refuse(" is above MaxID " + std::to_string(table()));
  const Level level = place == 0 && id != 0 ? 0 : nodes_[place].level();
  if (level == 0) throw refuse(" is undefined");
  if (level <= top_->level) {
    throw refuse(" is a node of level " + std::to_string(level) +
                 ", which is too high for a child of level " + std::to_string(top_->level));
  }
  refer_to(place, sign);
  if (archive_ != nullptr) {
    const Node& node = nodes_[place];
    last_ = std::bit_cast<Edge>(std::array{node.low, node.high}) ^ sign;
  }
  return last_;
}

Edge Reader::close_with_care(bool sign) {
  const Token next = peek();
  if (next == token::kClose || next == token::kPartial) return close_unsaved(sign);
  if (!token::is_close(next)) {
    throw error(next == token::kEnd ? "expected ')', but found '.'" : "a node has a third child");
  }
  const std::uint32_t place = place_to_define(token::id(next));
  if (archive_ == nullptr) {
    define(place, sign);
    return last_;
  }
  const Edge kept = archive_->add(top_->level, top_->low, last_);
  define(place, sign);
  const auto halves = std::bit_cast<std::array<std::uint32_t, 2>>(kept.regular());
  nodes_[place].low = halves[0];
  nodes_[place].high = halves[1];
  return last_ = kept;
}

Edge Reader::close_unsaved(bool sign) {
  if (*next_ == token::kPartial) {
    note_partial(true);
  } else {
    ++next_;
    temporary_nodes_ += top_->phase == Phase::skipped ? 0 : 1;
  }
  if (top_->phase != Phase::skipped) {
    last_ticket_ = kNoTicket;
    last_ = archive_ != nullptr ? archive_->add(top_->level, top_->low, last_)
                                : Edge::temporary() ^ sign;
  }
  --top_;
  return last_;
}

std::uint32_t Reader::place_to_define(std::uint32_t id) {
  constexpr std::uint64_t kLongestLeap = 1 << 16;
  if (id > table()) {
    throw error("ID " + std::to_string(id) + " is above MaxID " + std::to_string(table()));
  }
  State& state = *state_;
  if (const std::uint32_t place = state.place_of(id); place != 0) return place;
  const std::size_t last_id = std::min<std::uint64_t>(table(), detail::kLargestId);
  if (state.scattered.empty() && id <= 2 * (nodes() - temporary_nodes_) + kLongestLeap) {
    nodes_.reach(id, last_id + 1);
    state.direct_ids = std::min(nodes_.capacity() - 1, last_id);
    quick_ids_ = archive_ == nullptr ? state.direct_ids : 0;
    return id;
  }
  const std::uint32_t place = state.direct_ids + state.scattered.size() + 1;
  nodes_.reach(place);
  state.scattered.emplace(id, place);
  return place;
}

Cofactors Reader::archived_cofactors(Edge f) {
  return archive_->cofactors(f);
}

void Reader::refuse_children() const {
  const auto is_temporary = [](Ticket ticket) { return ticket.place == 0 && ticket.serial != 0; };
  throw error(is_temporary(top_->low_ticket) || is_temporary(last_ticket_)
                  ? "a node is saved over a temporary child"
                  : "a node is saved over a child whose ID has been given away");
}

void Reader::refuse_replaced_child() const {
  throw error("a node is used after the ID of one of its children was given away");
}

/// Renumbers every node by its place. The old serials told which nodes have lost a child, so those
/// are marked first.
void Reader::wrap_serials() {
  const std::uint32_t last_place = state_->direct_ids + state_->scattered.size();
  const auto renumber = [&](Ticket& ticket) {
    ticket = holds(ticket) ? Ticket{ticket.place, ticket.place} : kNoTicket;
  };
  for (Frame* frame = state_->frames.data(); frame <= top_; ++frame) renumber(frame->low_ticket);
  renumber(last_ticket_);
  for (std::uint32_t place = 1; place <= last_place && archive_ == nullptr; ++place) {
    Node& node = nodes_[place];
    if (is_replaced(nodes_[node.low], node) || is_replaced(nodes_[node.high >> 1], node)) {
      node.level_and_flags |= kBroken;
    }
  }
  for (std::uint32_t place = 1; place <= last_place; ++place) nodes_[place].serial = place;
  next_serial_ = kFirstSerial;
  ++wraps_;
}

/// `at_child` says that the top bracket has just been opened; otherwise a child has just ended.
void Reader::skim_to(std::size_t base, bool at_child, Edge f) {
  for (std::size_t open = depth() - base; open > 0; at_child = false) {
    if (!at_child && top_->phase != Phase::low) {
      f = close(top_->low);
      --open;
      continue;
    }
    for (f = at_child ? low(f) : high(last_); f.is_unread(); f = low(f)) ++open;
  }
}

Edge Reader::skim(Edge f) {
  const std::size_t base = depth() - 1;
  try {
    skim_to(base, true, f);
  } catch (const Stopped& stopped) {
    if (stopped.reason() != StopReason::partial_input || archive_ != nullptr) throw;
    top_ = &state_->frames[base];
    last_ticket_ = kNoTicket;
    last_ = Edge::temporary() ^ f.sign();
  }
  return last_;
}

void Reader::finish() {
  const Token next = peek();
  if (next == token::kPartial) {
    note_partial(true);
    throw Stopped(StopReason::partial_input);
  }
  if (next != token::kEnd) throw error("expected '.' after the last node");
  state_->tokens.expect_end();
  if (state_->tap) state_->tap(state_->batch.first(state_->batch.size() - 1));
  state_->final_coverage = 1;
  state_->ended = state_->complete = true;
}

bool Reader::drain() {
  if (state_->ended) return state_->complete;
  archive_ = nullptr;
  try {
    const bool at_child = token::is_open(next_[-1]);
    const Edge f = at_child && depth() == 0 ? root() : Edge();
    skim_to(0, at_child, f);
    finish();
  } catch (const Stopped& stopped) {
    if (stopped.reason() != StopReason::partial_input) throw;
  }
  return state_->complete;
}

Edge read_into(Archive& archive, Reader& reader) {
  reader.keep_in(archive);
  Edge root = reader.root();
  if (root.is_unread()) root = reader.skim(root);
  reader.finish();
  return root;
}

}  // namespace bddstream
