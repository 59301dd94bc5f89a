#include "bddstream/reader.hpp"

#include <cmath>
#include <optional>
#include <unordered_map>
#include <vector>

#include "bddstream/deep_stack.hpp"
#include "bddstream/stop.hpp"
#include "codec/token_reader.hpp"
#include "tuning.hpp"

namespace bddstream {

namespace token = detail::token;
using detail::ReadCursor;
using detail::Token;
using Frame = ReadCursor::Frame;
using Side = ReadCursor::Side;
using Definition = ReadCursor::Definition;

namespace {

/// Steps until the brackets above `base` are closed, or a step needs care.
ReadCursor skim_usual_tokens(ReadCursor at, const Frame* base) {
  const auto descend = [&] {
    while (at.try_open_low()) {
    }
    return at.try_refer_low();
  };
  if (at.last == ReadCursor::kJustOpened && !descend()) return at;
  do {
    if (at.top->side == Side::low && at.try_open_high()) {
      if (!descend()) break;
    } else if ((at.top->side == Side::low && !at.try_refer_high()) || !at.try_close()) {
      break;
    }
  } while (at.top != base);
  return at;
}

}  // namespace

struct Reader::State {
  State(Input input, const ReaderOptions& options)
      : tokens(std::move(input), options.accept_cut, options.read_ahead) {}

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
  std::vector<Edge> archived;  // With an archive, the children that the open nodes have so far.
  std::optional<double> final_coverage;  // Set at the end mark.
  bool started = false;
  bool complete = false;

  /// Our writers give out IDs in order, and those index the table directly. Once another writer
  /// leaps far ahead, further IDs get their places from a map, so memory follows the number in use.
  std::uint32_t direct_ids = 0;
  std::unordered_map<std::uint32_t, std::uint32_t> scattered;
};

Reader::Reader(Input input, const ReaderOptions& options)
    : nodes_(1), state_(std::make_unique<State>(std::move(input), options)) {
  static_assert(sizeof(Node) == kBytesPerId);
  nodes_[0].level_and_flags = kConstantLevel | Node::kShared;
  at_.next = &token::kEndOfBatch;
  at_.top = at_.deepest = state_->frames.data();
  at_.nodes = nodes_.data();
  at_.quick_end = 1;
  at_.next_serial = Node::kFirstSerial;
  at_.last_serial =
      Node::kFirstSerial + std::clamp(options.serials, 1U, Node::kFirstSerial - 1) - 1;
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
  return state_->tokens.name();
}

void Reader::on_wait(std::function<void()> callback) {
  state_->tokens.input().on_wait(std::move(callback));
}

void Reader::tap(std::function<void(std::span<const Token>)> listener) {
  state_->tap = std::move(listener);
}

bool Reader::is_whole_within(std::size_t bytes) {
  return state_->tokens.is_whole_within(bytes);
}

std::uint64_t Reader::nodes() const {
  return wraps_ * (at_.last_serial + 1 - Node::kFirstSerial) +
         (at_.next_serial - Node::kFirstSerial) + temporary_nodes_;
}

std::uint64_t Reader::bytes() const {
  return state_->tokens.bytes();
}

Level Reader::vars() const {
  return std::max(header().vars.value_or(0), at_.deepest->level);
}

std::size_t Reader::depth() const {
  return at_.top - state_->frames.data();
}

double Reader::covered() const {
  if (state_->final_coverage) return *state_->final_coverage;
  double sum = 0;
  for (std::size_t at = 1; at <= depth(); ++at) {
    if (state_->frames[at].side != Side::low) sum += std::ldexp(1.0, -static_cast<int>(at));
  }
  return sum;
}

void Reader::reach_mark(double covered) {
  state_->tokens.expect_end();
  state_->final_coverage = covered;
  if (state_->tap) state_->tap(state_->batch.first(state_->batch.size() - 1));
}

void Reader::reach_partial_mark(bool child_is_done) {
  if (state_->final_coverage) return;
  reach_mark(covered() + (child_is_done ? std::ldexp(1.0, -static_cast<int>(depth())) : 0));
}

Token Reader::peek() {
  if (*at_.next != token::kEndOfBatch) return *at_.next;
  at_.next = &token::kEndOfBatch;
  if (state_->tap) state_->tap(std::exchange(state_->batch, {}));
  state_->batch = state_->tokens.next_batch();
  state_->started = true;
  at_.next = state_->batch.data();
  for (int ahead = 0; ahead < token::kLookAhead; ++ahead) {
    detail::prefetch(at_.nodes, token::id(at_.next[ahead]));
  }
  return *at_.next;
}

Error Reader::error(std::string_view cause) const {
  return state_->tokens.error_at(at_.next, cause);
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
  at_.deepest = &state_->frames.back();
  at_.top = at_.deepest - 1;
}

Edge Reader::child_with_care(bool sign, Place place) {
  if (place == Place::high) at_.begin_high(false);  // The low child counts while the input waits.
  const Token next = peek();
  if (place == Place::low && token::has_not(next)) throw error("'~' cannot stand on a 0-child");
  if (place == Place::high) at_.begin_high(token::has_not(next));
  const Edge child = Edge::constant(sign != token::has_not(next));
  if (token::is_open(next)) {
    if (at_.top == at_.deepest) deepen();
    at_.open();
    return just_opened() ^ child.sign();
  }
  if (token::is_reference(next)) {
    refer_with_care(token::id(next));
  } else if (next == token::kPartial) {
    reach_partial_mark(false);
    throw Stopped(StopReason::partial_input);
  } else if (place == Place::high && next != token::kEnd) {
    skip_level(next);
  } else {
    throw error(std::string("expected a node, but found ") + (next == token::kEnd ? "'.'" : "')'"));
  }
  return ended(child);
}

void Reader::skip_level(Token token) {
  if (token != token::kClose) throw error("a skipped level cannot be saved under an ID");
  if (!at_.holds(at_.last)) throw error("a level is skipped above a temporary node");
  at_.top->side = Side::skipped;
  nodes_[at_.last.place].level_and_flags |= Node::kShared;
}

void Reader::refer_with_care(std::uint32_t id) {
  const std::uint32_t place = state_->place_of(id);
  const auto refuse = [&](const std::string& cause) {
    return error("ID " + std::to_string(id) + cause);
  };
  if (id > table()) throw refuse(" is above MaxID " + std::to_string(table()));
  const Level level = place == 0 && id != 0 ? 0 : nodes_[place].level();
  if (level == 0) throw refuse(" is undefined");
  if (level <= at_.top->level) {
    throw refuse(" is a node of level " + std::to_string(level) +
                 ", which is too high for a child of level " + std::to_string(at_.top->level));
  }
  at_.refer_to(place);
  if (archive_ == nullptr) return;
  const Node& node = nodes_[place];
  state_->archived.push_back(std::bit_cast<Edge>(std::array{node.low, node.high}));
}

void Reader::close_with_care() {
  const Token next = peek();
  if (next == token::kClose || next == token::kPartial) return close_unsaved();
  if (!token::is_close(next)) {
    throw error(next == token::kEnd ? "expected ')', but found '.'" : "a node has a third child");
  }
  const std::uint32_t place = place_to_define(token::id(next));
  at_.nodes = nodes_.data();
  if (!at_.can_define()) refuse_children();
  if (archive_ != nullptr) archive_top_node();
  at_.define(place);
  if (archive_ != nullptr) {
    const auto halves = std::bit_cast<std::array<std::uint32_t, 2>>(last_archived());
    nodes_[place].low = halves[0];
    nodes_[place].high = halves[1];
  }
  if (at_.next_serial > at_.last_serial) wrap_serials();
}

void Reader::close_unsaved() {
  if (*at_.next == token::kPartial) {
    reach_partial_mark(true);
  } else {
    ++at_.next;
    temporary_nodes_ += at_.top->side == Side::skipped ? 0 : 1;
  }
  if (at_.top->side != Side::skipped) {
    if (archive_ != nullptr) archive_top_node();
    at_.last = ReadCursor::kTemporary;
  }
  --at_.top;
}

void Reader::archive_top_node() {
  std::vector<Edge>& children = state_->archived;
  const Edge high = children.back() ^ (at_.top->side == Side::high_not);
  children.pop_back();
  children.back() = archive_->add(at_.top->level, children.back(), high);
}

Edge Reader::last_archived() const {
  return state_->archived.back();
}

std::uint32_t Reader::place_to_define(std::uint32_t id) {
  if (id > table()) {
    throw error("ID " + std::to_string(id) + " is above MaxID " + std::to_string(table()));
  }
  State& state = *state_;
  if (const std::uint32_t place = state.place_of(id); place != 0) return place;
  const std::size_t last_id = std::min<std::uint64_t>(table(), detail::kLargestId);
  if (state.scattered.empty() && id <= 2 * (nodes() - temporary_nodes_) + tuning::kLongestLeap) {
    nodes_.reach(id, last_id + 1);
    state.direct_ids = std::min(nodes_.capacity() - 1, last_id);
    at_.quick_end = archive_ == nullptr ? state.direct_ids + 1 : 0;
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
  throw error(at_.top->low == ReadCursor::kTemporary || at_.last == ReadCursor::kTemporary
                  ? "a node is saved over a temporary child"
                  : "a node is saved over a child whose ID has been given away");
}

void Reader::refuse_lost_child() const {
  throw error("a node is used after the ID of one of its children was given away");
}

/// Renumbers every node by its place. The old serials told which nodes have lost a child, so those
/// are marked first.
void Reader::wrap_serials() {
  const std::uint32_t last_place = state_->direct_ids + state_->scattered.size();
  const auto renumber = [&](Definition& definition) {
    definition = at_.holds(definition) ? Definition{definition.place, definition.place}
                                       : ReadCursor::kTemporary;
  };
  for (Frame* frame = state_->frames.data(); frame <= at_.top; ++frame) renumber(frame->low);
  renumber(at_.last);
  for (std::uint32_t place = 1; place <= last_place && archive_ == nullptr; ++place) {
    Node& node = nodes_[place];
    if (node.has_lost(nodes_[node.low]) || node.has_lost(nodes_[node.high >> 1])) {
      node.level_and_flags |= Node::kBroken;
    }
  }
  for (std::uint32_t place = 1; place <= last_place; ++place) nodes_[place].serial = place;
  at_.next_serial = Node::kFirstSerial;
  ++wraps_;
}

void Reader::skim_to(std::size_t base) {
  while (depth() > base) {
    at_ = skim_usual_tokens(at_, &state_->frames[base]);
    if (depth() == base) return;
    if (at_.last == ReadCursor::kJustOpened) {
      child_with_care(false, Place::low);
    } else if (at_.top->side == Side::low) {
      child_with_care(false, Place::high);
    } else {
      close_with_care();
    }
  }
}

Edge Reader::skim(Edge f) {
  const std::size_t base = depth() - 1;
  try {
    skim_to(base);
  } catch (const Stopped& stopped) {
    if (stopped.reason() != StopReason::partial_input || archive_ != nullptr) throw;
    at_.top = &state_->frames[base];
    at_.last = ReadCursor::kTemporary;
  }
  return ended(f);
}

void Reader::finish() {
  const Token next = peek();
  if (next == token::kPartial) {
    reach_partial_mark(true);
    throw Stopped(StopReason::partial_input);
  }
  if (next != token::kEnd) throw error("expected '.' after the last node");
  reach_mark(1);
  state_->complete = true;
}

bool Reader::drain() {
  if (state_->final_coverage) return state_->complete;
  archive_ = nullptr;
  try {
    if (!state_->started) root();
    skim_to(0);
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
